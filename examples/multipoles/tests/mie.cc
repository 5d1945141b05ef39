// Each multipole against its closed form.

#include <polariton/simulation.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace
{
using Polariton::Units::pi;
using Complex = std::complex<double>;

const std::string directory = MULTIPOLES_DIRECTORY;

/// Whether a column follows a function of the wavenumber, to a share of the column's peak.
template <int dim>
bool
agrees(const Polariton::Simulation<dim> &simulation,
       const std::string &column,
       const std::function<double(double)> &exact,
       const double tolerance)
{
  const std::vector<double> wavelengths = simulation.column("multipoles", "wavelength_nm");
  const std::vector<double> found = simulation.column("multipoles", column);
  double error = 0;
  double peak = 0;
  for (std::size_t row = 0; row < found.size(); ++row)
    {
      const double right = exact(2 * pi / wavelengths[row]);
      error = std::isnan(found[row]) ? INFINITY : std::max(error, std::abs(found[row] - right));
      peak = std::max(peak, right);
    }
  std::cout << column << " is off by " << error / peak << " of its peak.\n";
  return error < tolerance * peak;
}

/// The term of Mie's series for the wire of wire.prm.
double
mie_width(const int m, const bool is_p, const double k)
{
  constexpr double index = 3;
  constexpr double radius = 80;
  const auto hankel = [](const int order, const double x) {
    return Complex(std::cyl_bessel_j(order, x), std::cyl_neumann(order, x));
  };
  const auto slope = [&](const double x) { return m / x * hankel(m, x) - hankel(m + 1, x); };
  const double x = k * radius;
  const Complex outgoing = hankel(m, index * x).real() * slope(x) -
                           (is_p ? 1 / index : index) * slope(index * x).real() * hankel(m, x);
  return (m == 0 ? 4 : 8) / k * std::norm(outgoing.real() / outgoing);
}

int
failures_of_wire(const std::string &polarization)
{
  Polariton::Simulation<2> wire(Polariton::Parameters()
                                  .read(directory + "/wire.prm")
                                  .set("Spectrum/From", "500 nm")
                                  .set("Spectrum/Points", "13")
                                  .set("Source/Plane wave/Angle", "25 deg")
                                  .set("Source/Plane wave/Polarization", polarization));
  wire.run();
  int failures = 0;
  for (const int m : {0, 1, 2})
    failures += !agrees(
      wire, polarization + "_" + std::to_string(m) + "_nm",
      [&](const double k) { return mie_width(m, polarization == "p", k); }, 5e-4);
  return failures;
}

/// The term of Mie's series for a sphere of the same radius and index.
double
mie_area(const unsigned int l, const bool is_electric, const double k)
{
  constexpr double index = 3;
  constexpr double radius = 80;
  const auto riccati = [](const unsigned int order, const double x) {
    return x * Complex(std::sph_bessel(order, x), std::sph_neumann(order, x));
  };
  const auto slope = [&](const double x) { return riccati(l - 1, x) - l / x * riccati(l, x); };
  const double x = k * radius;
  const Complex outgoing =
    riccati(l, index * x).real() * slope(x) -
    (is_electric ? 1 / index : index) * slope(index * x).real() * riccati(l, x);
  return 2 * pi * (2 * l + 1) / (k * k) * std::norm(outgoing.real() / outgoing);
}

int
failures_of_sphere()
{
  Polariton::Simulation<3> sphere(
    Polariton::Parameters()
      .set("Additional shared libraries", directory + "/libmultipoles.so")
      .set("Material dielectric/Refractive index", "3")
      .set("Geometry/Model name", "sphere")
      .set("Geometry/Sphere/Materials", "dielectric")
      .set("Geometry/Sphere/Radii", "80 nm")
      .set("Scheme/Accuracy", "1e-6") // of the spectrum: the field near the sphere is rougher
      .set("Spectrum/At", "400 nm, 450 nm, 500 nm, 600 nm")
      .set("Observables/Names", "multipoles")
      .set("Observables/Multipoles/Centre", "0 nm, 0 nm, 0 nm")
      .set("Observables/Multipoles/Radius", "120 nm")
      .set("Observables/Multipoles/Orders", "2"));
  sphere.run();
  int failures = 0;
  for (const unsigned int l : {1, 2})
    for (const std::string kind : {"electric", "magnetic"})
      failures += !agrees(
        sphere, kind + "_" + std::to_string(l) + "_nm2",
        [&](const double k) { return mie_area(l, kind == "electric", k); }, 2e-4);
  return failures;
}

/// A point dipole, expanded about a centre that lies 50 nm to its side.
int
failures_of_dipole()
{
  Polariton::Simulation<3> dipole(
    Polariton::Parameters()
      .set("Additional shared libraries", directory + "/libmultipoles.so")
      .set("Geometry/Model name", "box")
      .set("Geometry/Box/Size", "600 nm")
      .set("Scheme/Spacing", "25 nm")
      .set("Scheme/Absorber reflection", "1e-3")
      .set("Source/Model name", "dipole")
      .set("Source/Dipole/Direction", "4, -3, 5")
      .set("Spectrum/At", "500 nm, 700 nm")
      .set("Observables/Names", "multipoles")
      .set("Observables/Multipoles/Centre", "30 nm, 40 nm, 0 nm")
      .set("Observables/Multipoles/Radius", "200 nm")
      .set("Observables/Multipoles/Orders", "2"));
  dipole.run();
  int failures = 0;
  for (const unsigned int l : {1, 2})
    for (const std::string kind : {"electric", "magnetic"})
      failures += !agrees(
        dipole, kind + "_" + std::to_string(l) + "_nm2",
        [&](const double k) {
          const double x = 50 * k;
          const double radial = kind == "magnetic"
                                  ? std::sph_bessel(l, x)
                                  : (l + 1) * std::sph_bessel(l, x) / x - std::sph_bessel(l + 1, x);
          return std::pow(k, 4) / (8 * pi) * (2 * l + 1) * radial * radial;
        },
        5e-3);
  return failures;
}
} // namespace

int
main(int argc, char **argv)
try
  {
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    return failures_of_wire("p") + failures_of_wire("s") + failures_of_sphere() +
           failures_of_dipole();
  }
catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
