#ifndef polariton_kernel_updates_h
#define polariton_kernel_updates_h

#include "kernel/recursion.h"

namespace Polariton::internal::Kernel
{
/// The update of a node without dispersion, small enough to be fused into a stencil's loop.
class PlainUpdate
{
public:
  PlainUpdate(const Recursion &recursion, const Fields &fields)
    : fields(fields)
    , inverse_mass(recursion.inverse_mass)
  {
  }

  void
  operator()(const int i, const double drive) const
  {
    fields.next[i] =
      fields.current[i] + (fields.current[i] - fields.next[i] + drive * inverse_mass);
  }

private:
  Fields fields;
  double inverse_mass;
};

/// The same for one Drude term, the most common metal.
class DrudeUpdate
{
public:
  DrudeUpdate(const Recursion &recursion, const Fields &fields)
    : fields(fields)
    , inverse_mass(recursion.inverse_mass)
    , q(recursion.terms[0].q)
    , x(recursion.terms[0].x)
  {
  }

  void
  operator()(const int i, const double drive) const
  {
    const double load = fields.states[i];
    const double v = fields.current[i] - fields.next[i] + (drive - load) * inverse_mass;
    fields.next[i] = fields.current[i] + v;
    fields.states[i] = q * load + x * v;
  }

private:
  Fields fields;
  double inverse_mass;
  double q;
  double x;
};

/**
 * Step nodes @p begin to @p end of a row, given `drive(i)`. The two short updates share its loop;
 * the others get the drive through @p buffer.
 */
template <typename Drive>
void
update_row(const Recursion &recursion,
           const Fields &fields,
           const Drive drive,
           const int begin,
           const int end,
           double *const buffer)
{
  const auto loop = [&](const auto update) {
#pragma omp simd
    for (int i = begin; i < end; ++i)
      update(i, drive(i));
  };

  if (recursion.kind == Recursion::Kind::none)
    loop(PlainUpdate(recursion, fields));
  else if (recursion.kind == Recursion::Kind::single_drude)
    loop(DrudeUpdate(recursion, fields));
  else
    {
      loop([buffer](const int i, const double value) { buffer[i] = value; });
      advance(recursion, fields + begin, buffer + begin, end - begin);
    }
}
} // namespace Polariton::internal::Kernel

#endif
