#ifndef polariton_differences_kernel_updates_h
#define polariton_differences_kernel_updates_h

#include "differences/kernel/pack.h"
#include "differences/kernel/recursion.h"

namespace Polariton::internal::Kernel
{
/// The update of a node without dispersion, small enough to be fused into a stencil's loop.
class PlainUpdate
{
public:
  PlainUpdate(const Recursion &recursion, const Fields &fields)
    : current(fields.current)
    , next(fields.next)
    , inverse_mass(recursion.inverse_mass)
  {
  }

  template <typename Where, typename Number>
  void
  operator()(const Where i, const Number drive) const
  {
    const Number e = i.read(current);
    i.write(next, (e + (e - i.read(next))) + drive * inverse_mass);
  }

private:
  const double *current;
  double *next;
  double inverse_mass;
};

/// The same for one Drude term, the most common metal.
class DrudeUpdate
{
public:
  DrudeUpdate(const Recursion &recursion, const Fields &fields)
    : current(fields.current)
    , next(fields.next)
    , load(fields.states)
    , inverse_mass(recursion.inverse_mass)
    , q(recursion.terms[0].q)
    , x(recursion.terms[0].x)
  {
  }

  template <typename Where, typename Number>
  void
  operator()(const Where i, const Number drive) const
  {
    const Number e = i.read(current);
    const Number s = i.read(load);
    const Number v = (e - i.read(next)) + (drive - s) * inverse_mass;
    i.write(next, e + v);
    i.write(load, q * s + x * v);
  }

private:
  const double *current;
  double *next;
  double *load;
  double inverse_mass;
  double q;
  double x;
};

/**
 * Step the nodes from offset @p begin to @p end by `loop(update)`, which must call
 * `update(place, drive)` for them all. The two short updates share that loop; the others get the
 * drive through @p buffer, which holds one row in whole cache lines.
 */
template <typename Loop>
void
with_update(const Recursion &recursion,
            const Fields &fields,
            const Offset begin,
            const Offset end,
            double *const buffer,
            const Loop &loop)
{
  if (recursion.kind == Recursion::Kind::none)
    loop(PlainUpdate(recursion, fields));
  else if (recursion.kind == Recursion::Kind::single_drude)
    loop(DrudeUpdate(recursion, fields));
  else
    {
      const Offset first = round_down(begin);
      loop([=](const auto i, const auto value) { (i - first).write(buffer, value); });
      advance(recursion, fields + begin, buffer + (begin - first), static_cast<int>(end - begin));
    }
}

/// The same, given `drive(place)`.
template <typename Number, typename Drive>
void
update_row(const Recursion &recursion,
           const Fields &fields,
           const Drive &drive,
           const Offset begin,
           const Offset end,
           double *const buffer)
{
  with_update(recursion, fields, begin, end, buffer,
              [&](const auto update) { for_each_place<Number>(begin, end, drive, update); });
}
} // namespace Polariton::internal::Kernel

#endif
