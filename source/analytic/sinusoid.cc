#include "analytic/sinusoid.h"

#include "numerics/dense.h"

namespace Polariton::internal
{
double
sinusoid_reflectance(const Material &cover,
                     const Material *const substrate,
                     const double period,
                     const double depth,
                     const double omega,
                     const double ky,
                     const Polarization polarization)
{
  const bool is_p = polarization == Polarization::p;
  const double grating = 2 * pi / period;
  const int highest =
    14 + static_cast<int>(2 * std::sqrt(std::abs(wavenumber_square(cover, omega))) / grating);
  const int n = 2 * highest + 1;
  const int n_rows = substrate != nullptr ? 2 * n : n;
  const auto normal_wavenumber = [&](const Material &material, const int m) {
    return outgoing_root(wavenumber_square(material, omega) - square(ky + m * grating));
  };

  // The Fourier coefficients along the face of a plane wave's value, then those of its flux.
  const auto trace = [&](const Material &material, const Complex kx, const int m) {
    const Complex weight = is_p ? material.epsilon(omega) : material.permeability;
    std::vector<Complex> column(2 * static_cast<std::size_t>(n));
    for (int point = 0; point < 2 * n; ++point)
      {
        const double u = pi * point / n;
        const Complex value = std::exp(imaginary_unit * kx * depth / 2. * std::cos(u));
        const Complex flux =
          value * (kx + (ky + m * grating) * grating * depth / 2 * std::sin(u)) / (weight * omega);
        for (int row = 0; row < n; ++row)
          {
            const Complex phase = std::polar(1., (m + highest - row) * u);
            column[row] += value * phase;
            column[n + row] += flux * phase;
          }
      }
    if (substrate == nullptr && is_p)
      column.erase(column.begin(), column.begin() + n);
    column.resize(n_rows);
    return column;
  };

  std::vector<Complex> matrix(static_cast<std::size_t>(n_rows) * n_rows);
  for (int j = 0; j < n_rows; ++j)
    {
      const int m = j % n - highest;
      const std::vector<Complex> column =
        j < n ? trace(cover, -normal_wavenumber(cover, m), m)
              : trace(*substrate, normal_wavenumber(*substrate, m), m);
      for (int row = 0; row < n_rows; ++row)
        matrix[row * n_rows + j] = column[row];
    }

  const std::vector<Complex> amplitudes =
    solve_dense(matrix, trace(cover, normal_wavenumber(cover, 0), 0));
  double power = 0;
  for (int j = 0; j < n; ++j)
    power += std::norm(amplitudes[j]) * normal_wavenumber(cover, j - highest).real();
  return power / normal_wavenumber(cover, 0).real();
}
} // namespace Polariton::internal
