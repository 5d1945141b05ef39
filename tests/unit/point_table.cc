#include "shape/point_table.h"

#include "support/scenes.h"

#include <boost/algorithm/string/replace.hpp>

namespace Polariton::Testing
{
namespace
{
/// Three points, each in a row of this form, in which X and Y stand for the coordinates.
PointTable
table_of(const std::string &head, const std::string &form, const std::string &decimal = ".")
{
  std::string text = head;
  for (const std::string whole : {"1", "2", "3"})
    text += boost::replace_all_copy(boost::replace_all_copy(form, "X", whole + decimal + "5"), "Y",
                                    "-" + whole + "0") +
            "\n";
  return PointTable(scratch_file("points.csv", text));
}

const std::vector<Complex> points = {{1.5, -10}, {2.5, -20}, {3.5, -30}};

TEST(PointTables, FindTheirColumnsAndUnits)
{
  for (const auto &[head, form, unit] : std::vector<std::array<std::string, 3>>{
         {"", "X Y", ""},
         {"A traced outline, 40 points\n\n40\n", "X,Y", ""},
         {"x,y,label\n", "X,Y,edge", ""},
         {"Position Y,Position X\n", "Y,X", ""},
         {"PosY [µm]\tPosX [µm]\n", "Y\tX", "µm"},
         {"index;y_nm;x_nm;error x\n", "7;Y;X;0.1", "nm"},
         {"Position X (um) Position Y (um)\n", "X Y", "um"},
         {"# y x\n", "Y X", ""},
         {"% made by a tool\n% x/nm y/nm\n", "X Y # a remark", "nm"},
         {"Sample 3, 2024\n1, 2\n\"Y\",\"X\"\nmicrons,microns\n", "Y,X", "um"},
         {"z,y\n", "Y,X", ""},
         {",x,y\n", "0,X,Y", ""}})
    {
      const PointTable table = table_of(head, form);
      EXPECT_EQ(table.points, points) << head;
      EXPECT_EQ(table.unit, unit) << head;
      EXPECT_EQ(table.doubt, "") << head;
    }
  EXPECT_EQ(table_of("x;y\n", "X;Y", ",").points, points);
  EXPECT_EQ(table_of("x (nm),y (um)\n", "X,Y").points[0], Complex(1.5, -1e4));
  EXPECT_TRUE(mentions(table_of("y,x\n", "Y,X").format, "column 2, 'x', as the first"));
  EXPECT_TRUE(mentions(table_of("height,width\n", "X,Y").doubt, "does not name x and y"));
}

TEST(PointTables, RefuseARowThatCannotBeRead)
{
  for (const std::string header : {"x,y\n", "\n"})
    for (const std::string row :
         {"NaN,0", "n/a,0", ",0", "0,", "one,0", "#DIV/0!,0", "0,#N/A", "NaN,NaN"})
      EXPECT_TRUE(
        mentions(input_error([&] { table_of(header + row + "\n", "X,Y"); }), "points.csv:2: "))
        << header << row;
  EXPECT_TRUE(mentions(input_error([] { table_of("", "1,X,Y"); }), "no header says which"));
  EXPECT_TRUE(mentions(input_error([] { table_of("r,theta\n", "X,Y"); }), "polar"));
  EXPECT_TRUE(mentions(input_error([] { table_of("x;y\n1,000;2\n", "X;Y"); }), "ambiguous"));
}

TEST(PointTables, TheUnitOfTheHeaderIsTheDefaultScale)
{
  std::string rows = "x (um),y (um)\n";
  for (int i = 0; i < 64; ++i)
    rows +=
      exactly(0.03 * std::cos(pi * i / 32)) + "," + exactly(0.03 * std::sin(pi * i / 32)) + "\n";
  const Settings light = host("vacuum") + Settings{"Spectrum/At=600 nm"};
  const Settings curve =
    light + body("Curve a", "Au", {"Points file=" + scratch_file("um.csv", rows)});
  const Outcome plain = solve(curve);
  EXPECT_LT(plain.distance_to(solve(light + body("Cylinder a", "Au", {"Radii=30 nm"}))), 1e-3);
  EXPECT_TRUE(plain.warnings.empty());
  EXPECT_TRUE(solve(curve + body("Curve a", "Au", {"Scale=1 nm"})).warns_of("says um, but Scale"));
}
} // namespace
} // namespace Polariton::Testing
