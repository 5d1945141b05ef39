#ifndef polariton_base_band_h
#define polariton_base_band_h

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

  double lowest;
  double highest;
};
} // namespace Polariton::internal

#endif
