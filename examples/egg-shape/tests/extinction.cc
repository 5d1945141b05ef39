// Without its taper the egg is a cylinder. With it, reciprocity still makes it extinguish the same
// from both ends, though it absorbs differently.

#include <polariton/simulation.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace
{
Polariton::Simulation<2>
solved(const Polariton::Parameters &parameters)
{
  Polariton::Simulation<2> simulation(parameters);
  simulation.run();
  return simulation;
}

const char *
compare(const Polariton::Simulation<2> &a,
        const Polariton::Simulation<2> &b,
        const std::string &column)
{
  const std::vector<double> first = a.column("spectrum", column);
  const std::vector<double> second = b.column("spectrum", column);
  const auto is_close = [](const double x, const double y) { return std::abs(x / y - 1) < 1e-3; };
  return std::equal(first.begin(), first.end(), second.begin(), is_close) ? "the same"
                                                                          : "different";
}
} // namespace

int
main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const auto egg = [] { return Polariton::Parameters().read(EGG_FILE); };

  const auto round = solved(egg().set("Geometry/Egg/Taper", "0"));
  const auto cylinder = solved(Polariton::Parameters()
                                 .set("Geometry/Model name", "cylinder")
                                 .set("Geometry/Cylinder/Materials", "Au")
                                 .set("Geometry/Cylinder/Radii", "50 nm")
                                 .set("Scheme/Spacing", "4 nm")
                                 .set("Spectrum/From", "450 nm")
                                 .set("Spectrum/To", "650 nm")
                                 .set("Spectrum/Points", "41"));
  std::cout << "extinction of a round egg and a cylinder: "
            << compare(round, cylinder, "extinction_nm") << '\n';

  const auto blunt_end = solved(egg());
  const auto tip = solved(egg().set("Source/Plane wave/Angle", "180 deg"));
  std::cout << "extinction from the two ends: " << compare(blunt_end, tip, "extinction_nm") << '\n'
            << "absorption from the two ends: " << compare(blunt_end, tip, "absorption_nm") << '\n';
}
