#ifndef polariton_base_band_h
#define polariton_base_band_h

#include <vector>

namespace Polariton::internal
{
/// An interval of angular frequencies.
struct Band
{
  /// Up to rounding.
  bool
  holds(const double omega) const
  {
    return omega >= lowest * (1 - 1e-9) && omega <= highest * (1 + 1e-9);
  }

  /// The ends of @p n_intervals equal parts.
  std::vector<double>
  samples(const int n_intervals) const
  {
    std::vector<double> frequencies(n_intervals + 1);
    for (int i = 0; i <= n_intervals; ++i)
      frequencies[i] = lowest + (highest - lowest) * i / n_intervals;
    return frequencies;
  }

  double lowest;
  double highest;
};
} // namespace Polariton::internal

#endif
