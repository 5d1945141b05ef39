#ifndef polariton_differences_kernel_panels_h
#define polariton_differences_kernel_panels_h

#include "differences/kernel/aligned.h"

#include <array>
#include <cstdint>
#include <map>

namespace Polariton::internal::Kernel
{
/**
 * A sparse matrix whose neighbouring rows have mostly the same columns, as the conditions at one
 * node of an interface do. A panel holds `lanes` rows densely on those columns, so that a product
 * needs one index and one SIMD operation for each. The columns alternate between two numberings.
 */
class Panels
{
public:
  using Column = std::array<std::uint32_t, 2>;
  using Panel = std::map<Column, std::array<double, lanes>>;

  /// Append the panel of the rows from @p first_row on.
  void
  add(std::size_t first_row, const Panel &panel);

  /**
   * Add the product with @p x to @p y, which must have room for whole panels. They take turns, so
   * if the two are the same, each sees what those before it have added.
   */
  void
  add_product(int numbering, const double *x, double *y) const;

private:
  /// A panel has so many partial sums, which do not wait for each other.
  static constexpr std::size_t n_sums = 2;

  struct Extent
  {
    std::size_t first_row;
    std::size_t n_columns;
  };

  std::vector<Extent> extents;
  std::array<std::vector<std::uint32_t>, 2> columns;
  AlignedVector weights;
};
} // namespace Polariton::internal::Kernel

#endif
