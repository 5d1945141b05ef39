// The parts of the element method: meshes, exponents, PMLs, the weak form and the steps.

#include "base/hash.h"
#include "elements/domain/guided.h"
#include "elements/response/sampler.h"
#include "elements/solver/stepper.h"
#include "numerics/polynomials.h"
#include "support/materials.h"
#include "support/scenes.h"

namespace Polariton::Testing
{
namespace
{
using namespace Elements;

/// All that comes before a mesh.
struct Planned
{
  explicit Planned(const Settings &settings)
    : problem(
        Parameters::Access::create_input(parameters_of(settings + Settings{"Spectrum/At=600 nm"})),
        {},
        fits,
        log)
    , symmetry(problem)
    , owner(sound_plan(
        problem, symmetry, problem.frequencies, symmetry.kind == Symmetry::Kind::prisms ? 2 : 3))
  {
  }

  Log log;
  FitStore fits;
  Problem problem;
  Symmetry symmetry;
  std::unique_ptr<const Plan> owner;
  const Plan &plan = *owner;
};

Vector
noise(const Index n)
{
  Vector values(n);
  for (Index i = 0; i < n; ++i)
    values[i] = uniform_from(i);
  return values;
}

const Settings coated_strip =
  host("vacuum, interband, magnetic", {"Thicknesses=20 nm"}) +
  body("Rectangle a", "brine, dye", {"Size=30 nm, 50 nm", "Coatings=4 nm"});
const std::vector<Settings> one_of_each_kind = {
  coated_strip, coated_strip + wave("s", "20 deg"),
  host("vacuum, Au") + body("Sphere a", "relaxor", {"Radii=30 nm", "Centres=-20 nm, 0 nm, 0 nm"}),
  host("vacuum", {"Period=100 nm, 100 nm"}) +
    body("Cylinder a", "dye", {"Radii=30 nm", "Extent=0 nm, 30 nm"})};

TEST(Elements, StepsEqualADirectComplexSolve)
{
  // Where |q| < 1, the transform of the steps converges quickly whatever rings.
  const ParallelContext alone = {MPI_COMM_SELF};
  for (const Settings &settings : one_of_each_kind)
    {
      const Planned scene(settings);
      const Space space(scene.plan, 2);
      const Unknowns unknowns(space, scene.symmetry.classes(1).at(0));
      const CondensedSystem condensed(unknowns);
      const double s0 = scene.plan.domain.centre();
      const Complex q = std::polar(0.6, 1.4);
      const Vector load = noise(unknowns.size);

      Factor<double> real(condensed, alone, 0);
      real.factorise(s0);
      Stepper stepper(unknowns, real, s0, alone);
      ComplexVector sum = ComplexVector::Zero(unknowns.size);
      for (int n = 0; n < 60; ++n)
        sum += std::pow(q, n) * square(1. + q) *
               stepper.step(n == 0 ? load : Vector::Zero(unknowns.size));

      Factor<Complex> complex(condensed, alone, 0);
      complex.factorise(s0 * (1. - q) / (1. + q));
      EXPECT_LT((sum - complex.solve(load)).norm(), 1e-7 * sum.norm()) << settings.back();
    }
}

TEST(Elements, AnyFieldIsTangentiallyContinuous)
{
  // The edge functions of curved cells, on both sides of each inner edge.
  const Planned scene(coated_strip + wave("p", "20 deg"));
  const Space space(scene.plan, 4);
  const Unknowns unknowns(space, scene.symmetry.classes(0).at(0));
  const ComplexVector field = noise(unknowns.size);
  std::map<std::pair<unsigned int, unsigned int>, double> traces;
  int n_compared = 0;
  for (std::size_t c = 0; c < space.cells.size(); ++c)
    for (int side = 0; side < 4 && !space.cells[c].is_pml; ++side)
      {
        const PlaneSpace::Cell &cell = *space.cells[c].plane;
        const Matrix values = unknowns.values_of(c, field, unknowns.phases(0));
        const int along = 1 - side / 2;
        const unsigned int from = cell.vertices[(side % 2) << (side / 2)];
        const unsigned int to = cell.vertices[(side % 2) << (side / 2) | 1 << along];
        const Cardinals lengthwise(cell.basis->abscissae[0], from < to ? 0.3 : 0.7);
        const Cardinals crosswise(cell.basis->abscissae[0], side % 2);
        double trace = 0;
        for (Index q = 0; q < 25; ++q)
          {
            const std::array<Index, 2> index = {{q % 5, q / 5}};
            const Complex tangent = map_of(cell, {cell.basis->abscissae[0][index[0]],
                                                  cell.basis->abscissae[1][index[1]]})[1 + along];
            trace += (from < to ? 1 : -1) * lengthwise.values[index[along]] *
                     crosswise.values[index[1 - along]] *
                     dot(tangent, {values(q, 0), values(25 + q, 0)});
          }
        if (const auto [other, is_first] = traces.emplace(std::minmax(from, to), trace); !is_first)
          {
            EXPECT_NEAR(trace, other->second, 1e-6);
            ++n_compared;
          }
      }
  EXPECT_GT(n_compared, 200);
}

TEST(Elements, CornersHaveTheKnownExponents)
{
  const auto with_epsilon = [](const double epsilon) {
    Material material;
    material.permittivity = epsilon;
    return material;
  };
  const Material vacuum;
  EXPECT_NEAR(least_exponent({{pi / 2, nullptr}, {1.5 * pi, &vacuum}}, 1, false), 2. / 3, 1e-6);

  // For a right angle, cos(πλ/2) = |ε - 1| / (2 |ε + 1|). From ε = -3 to -1/3, λ is imaginary.
  for (const double epsilon : {4., -20., -3.5, -2., -0.5})
    {
      const Material material = with_epsilon(epsilon);
      const double cosine = std::abs((epsilon - 1) / (epsilon + 1)) / 2;
      EXPECT_NEAR(least_exponent({{pi / 2, &material}, {1.5 * pi, &vacuum}}, 1, false),
                  2 / pi * std::acos(std::min(cosine, 1.)), 1e-5);
    }
}

TEST(Elements, FindThePlasmonOfAFaceAndTheBackwardOneOfAFilm)
{
  const Material vacuum;
  const Material silver = material_called("silver");
  const double omega = 3 * Units::eV;
  const std::vector<Complex> modes = plasmons_of({{&vacuum, &silver}, {0}, {}}, omega, 1);
  ASSERT_EQ(modes.size(), 1U);
  EXPECT_LT(
    std::abs(modes[0] / omega - std::sqrt(silver.epsilon(omega) / (silver.epsilon(omega) + 1.))),
    1e-6);

  const std::vector<Complex> of_film =
    plasmons_of({{&vacuum, &silver, &vacuum}, {0, 10}, {}}, 3.75 * Units::eV, 1);
  EXPECT_TRUE(std::any_of(of_film.begin(), of_film.end(),
                          [](const Complex beta) { return beta.real() < -3 * beta.imag(); }));
}

TEST(Elements, AFilmWithBackwardModesGivesTheSameRateInAnyDomain)
{
  const Settings scene = host("vacuum, silver, vacuum", {"Thicknesses=10 nm"}) +
                         dipole("-10 nm, 0 nm", "1, 0, 0") + band("3.7 eV", "3.76 eV", 4);
  EXPECT_LT(solve(scene).distance_to(solve(scene + Settings{"Geometry/Bodies/Padding=150 nm"})),
            1e-3);
}

/// Up to four shapes on a coarse lattice of places, so that many touch, coincide or nearly do.
Settings
random_scene(const int seed)
{
  std::uint64_t key = 1000 * static_cast<std::uint64_t>(seed);
  const auto pick = [&](const int n) { return static_cast<int>(scramble(key++) % n); };
  const auto length = [&](const int lowest, const int highest) {
    const int tens = lowest + pick(highest - lowest + 1);
    return exactly(10 * tens + std::array<double, 8>{{0.3, -0.3, 3.7}}[pick(8)]) + " nm";
  };
  const auto two = [&](const int lowest, const int highest) {
    const std::string first = length(lowest, highest);
    return first + ", " + length(lowest, highest);
  };
  const auto material = [&] {
    return std::array<std::string, 4>{{"glass", "Au", "vacuum", "silver"}}[pick(4)];
  };

  const bool has_prisms = seed % 5 == 0;
  Settings settings =
    seed % 3 == 0 ? host("vacuum") : host("vacuum, dye, Au", {"Thicknesses=" + length(1, 2)});
  if (pick(3) == 0)
    settings.push_back("Geometry/Bodies/Period=" + (has_prisms ? two(8, 14) : length(6, 14)));
  for (int number = pick(4); number >= 0; --number)
    {
      const int shape = pick(4);
      Settings keys = {"Centres=" + two(-3, 3),
                       "Rotation=" + std::to_string(pick(2) == 0 ? 0 : 15 * pick(12)) + " deg"};
      keys.push_back(shape == 0   ? "Radii=" + length(1, 4)
                     : shape == 1 ? "Semi-axes=" + two(1, 5)
                     : shape == 2 ? "Size=" + two(2, 8)
                                  : "Points=0 nm, -30 nm; " + two(1, 4) + "; -30 nm, 20 nm");
      if (shape > 1 && pick(2) == 0)
        keys.emplace_back("Corner radius=4 nm");
      if (has_prisms)
        keys.emplace_back("Extent=-20 nm, 0 nm");
      std::string materials = material();
      if (pick(4) == 0)
        {
          keys.emplace_back(pick(2) == 0 ? "Coatings=0.5 nm" : "Coatings=10 nm");
          materials += ", dye";
        }
      settings =
        settings +
        body(std::array<std::string, 4>{{"Cylinder", "Ellipse", "Rectangle", "Polygon"}}[shape] +
               " b" + std::to_string(number),
             materials, keys);
    }
  return settings;
}

void
expect_valid_cells_or_a_refusal(const int first_seed, const int n_scenes)
{
  int n_refused = 0;
  for (int seed = first_seed; seed < first_seed + n_scenes; ++seed)
    try
      {
        SCOPED_TRACE(join(random_scene(seed), "' '"));
        const Planned scene(random_scene(seed));
        const Space space(scene.plan, 3);

        // The cells tile the domain, and each has the materials that are at its centre.
        const Drawing &drawing = scene.plan.domain.drawing;
        double area = 0;

        for (const PlaneSpace::Cell &cell : space.plane.cells)
          if (cell.quad->patch != nullptr)
            {
              for (const PlaneSpace::Point &point : cell.points)
                area += point.weight;
              ASSERT_EQ(drawing.region_at(cell.quad->at({0.5, 0.5})), cell.quad->region);
            }
        EXPECT_NEAR(area / (drawing.box.size().real() * drawing.box.size().imag()), 1, 1e-8);
      }
    catch (const MeshFailure &failure)
      {
        std::cout << "Refused, since " << failure.what() << " " << failure.place.value_or(0)
                  << ": '" << join(random_scene(seed), "' '") << "'\n";
        ++n_refused;
      }
  EXPECT_LE(n_refused, n_scenes / 100);
}

TEST(Elements, RandomScenesGiveValidCellsOrARefusal)
{
  expect_valid_cells_or_a_refusal(0, 100);
}

TEST(LongElements, RandomScenesGiveValidCellsOrARefusal)
{
  expect_valid_cells_or_a_refusal(100, 200);
}
} // namespace
} // namespace Polariton::Testing
