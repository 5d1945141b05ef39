#ifndef polariton_differences_kernel_filter_h
#define polariton_differences_kernel_filter_h

#include "differences/kernel/sweep.h"

#include <cstdint>
#include <functional>

namespace Polariton::internal::Kernel
{
/**
 * Sixth-order dissipation on some nodes of a block: minus the inverse volume times the sum over the
 * axes of D3^T weight D3, where D3 is the third difference over a window of four nodes. In this
 * form it removes energy whatever the weights, so windows can be left out freely.
 *
 * It visits only the cache lines that windows touch, so a band around a curve costs only its area.
 */
class Filter
{
public:
  static constexpr int window_size = 4;

  struct Window
  {
    int axis;

    /// Relative to the block's first node. The window may reach into the halo.
    std::array<int, 3> first_node;
    double weight;
  };

  /// An array that gets a multiple of the result.
  struct Target
  {
    Offset distance_from_u;
    double factor;
  };

  /// A window that is listed twice counts once.
  Filter(const Grid &grid,
         const std::vector<Window> &windows,
         const std::function<double(const std::array<int, 3> &)> &volume);

  /**
   * Filter `u + factors[axis] v`, and add the result to the stepped nodes of the targets, which may
   * include @p u and @p v. All point at the first stepped node.
   */
  void
  apply(double *u,
        const std::array<double, 3> &factors,
        const double *v,
        const std::vector<Target> &targets,
        double *scratch) const;

  Offset
  scratch_size() const;

private:
  /// The windows along one axis, by the cache line of their first node.
  struct Direction
  {
    /// Write the weighted third differences of `u + factor v`.
    template <typename Number>
    void
    weigh(const double *u, double factor, const double *v, double *scratch) const;

    int axis;
    Offset stride;
    std::vector<Offset> lines;
    AlignedVector weights;

    /// Where their weighted differences go in the scratch space.
    Offset first_in_scratch;

    /// For each line of the result, the place there of the windows that start 0 to 3 nodes back.
    std::vector<std::array<std::uint32_t, window_size>> sources;
  };

  Direction
  direction_of(const Grid &grid, const std::vector<Window> &windows, int axis) const;

  /// Take the differences of what all directions have weighed, and add them to the targets.
  template <typename Number, int n_directions>
  void
  add_to(double *u, const std::vector<Target> &targets, double *scratch) const;

  std::vector<Direction> directions;

  /// The cache lines of the result, in ascending order.
  std::vector<Offset> lines;
  AlignedVector inverse_volumes;

  /// The scratch space starts with a line of zeros, which stands for windows that are left out.
  Offset n_scratch = lanes;
};
} // namespace Polariton::internal::Kernel

#endif
