#include "numerics/roots.h"

#include <utility>

namespace Polariton::internal
{
std::optional<Complex>
find_root(const std::function<Complex(Complex)> &function, Complex start, const double reach)
{
  constexpr int most_steps = 30;
  Complex next = start + Complex(0.03, 0.01) * reach;
  Complex value = function(start);
  const double first_size = std::abs(value);
  for (int step = 0; step < most_steps; ++step)
    {
      const Complex new_value = function(next);
      const Complex change = new_value * (next - start) / (value - new_value);
      if (!std::isfinite(std::norm(change)))
        break;
      if (std::abs(change) < 1e-7 * reach && std::abs(new_value) < 1e-3 * first_size)
        return next + change;
      start = std::exchange(next, next + change * std::min(1., reach / std::abs(change)));
      value = new_value;
    }
  return std::nullopt;
}
} // namespace Polariton::internal
