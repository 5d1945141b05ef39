#include "differences/kernel/recursion.h"

#include "differences/kernel/dispatch.h"
#include "differences/kernel/updates.h"

#include <algorithm>
#include <array>

namespace Polariton::internal::Kernel
{
namespace
{
/// Rows are taken in pieces that keep the temporaries on the stack and in the first cache.
constexpr int piece = 256;

template <typename Update>
void
for_each_node(const Update &update, const double *const drive, const int n)
{
  for_each_pack<double>(0, n, [=](const auto i) { update(i, i.read(drive)); });
}

/// Advance one term and add it to the load. Returns the number of its states.
int
advance_term(const Recursion::Term term,
             double *const s,
             double *const u,
             const double *const v,
             const double *const a,
             double *const load,
             const int n)
{
  switch (term.kind)
    {
      case Recursion::Term::Kind::debye:
#pragma omp simd
        for (int i = 0; i < n; ++i)
          load[i] += s[i] = term.q * s[i] + term.x * a[i];
        return 1;
      case Recursion::Term::Kind::drude:
#pragma omp simd
        for (int i = 0; i < n; ++i)
          load[i] += s[i] = term.q * (s[i] - term.b1 * v[i]) + term.x * (v[i] + a[i]);
        return 1;
      default:
#pragma omp simd
        for (int i = 0; i < n; ++i)
          {
            const double old = s[i];
            load[i] += s[i] = term.a * old + u[i] + term.x * a[i];
            u[i] = -term.q * (old + term.b1 * a[i]);
          }
        return 2;
    }
}

void
advance_terms(const Recursion &recursion, const Fields fields, double *const a, const int n)
{
  const double inverse_mass = recursion.inverse_mass;
  const double conductivity = recursion.conductivity;
  double *const load = fields.state(0);
  int state = 1;
  if (recursion.integrates_load)
    {
      double *const integral = fields.state(state++);
#pragma omp simd
      for (int i = 0; i < n; ++i)
        integral[i] += load[i];
    }

  alignas(64) std::array<double, piece> v; // NOLINT(*-member-init): written before it is read
#pragma omp simd
  for (int i = 0; i < n; ++i)
    {
      a[i] = (a[i] - load[i]) * inverse_mass;
      v[i] = fields.current[i] - fields.next[i];
      fields.next[i] = fields.current[i] + (v[i] + a[i]);
      load[i] = conductivity * (v[i] + a[i]);
    }
  for (const Recursion::Term &term : recursion.terms)
    state += advance_term(term, fields.state(state), fields.state(state + 1), v.data(), a, load, n);
}

void
advance_rc2(const Recursion &recursion, const Fields fields, const double *const drive, const int n)
{
  const double inverse_mass = recursion.inverse_mass;
  const double plasma_square = recursion.plasma_square;
  const double g = recursion.damping;
  const double q = recursion.decay;
  double *const load = fields.state(0);
  double *const psi = fields.state(1);
#pragma omp simd
  for (int i = 0; i < n; ++i)
    {
      const double e0 = fields.current[i];
      const double e = 2 * e0 - fields.next[i] + (drive[i] - load[i]) * inverse_mass;
      fields.next[i] = e;
      psi[i] = q * (psi[i] + e0 / 2) + e / 2;
      load[i] = plasma_square * (e - g * psi[i]);
    }
}

void
advance_rc4(const Recursion &recursion, const Fields fields, const double *const drive, const int n)
{
  const double inverse_mass = recursion.inverse_mass;
  const double plasma_square = recursion.plasma_square;
  const double twice_convolved = plasma_square * plasma_square * inverse_mass / 12;
  const double g = recursion.damping;
  const double q = recursion.decay;
  const double q1 = q / 24;
  const double q2 = q * q1;
  const double q3 = q * q2;
  const double q4 = q * q3;
  double *const load = fields.state(0);
  double *const psi = fields.state(1);
  double *const phi = fields.state(2);
  double *const e2 = fields.state(3);
  double *const e3 = fields.state(4);
#pragma omp simd
  for (int i = 0; i < n; ++i)
    {
      const double e0 = fields.current[i];
      const double e1 = fields.next[i];
      const double local = twice_convolved * (e0 - 2 * g * psi[i] + g * g * phi[i]) - load[i];
      const double e = 2 * e0 - e1 + (drive[i] + local) * inverse_mass;
      fields.next[i] = e;
      phi[i] = q * (phi[i] + psi[i]) + 16 * q1 * e0 - 7 * q2 * e1 + 4 * q3 * e2[i] - q4 * e3[i];
      psi[i] = q * psi[i] + e / 3 + 23 * q1 * e0 - 11 * q2 * e1 + 5 * q3 * e2[i] - q4 * e3[i];
      e3[i] = e2[i];
      e2[i] = e1;
      load[i] = plasma_square * (e - g * psi[i]);
    }
}

void
advance_any(const Recursion &recursion, const Fields &fields, double *const drive, const int n)
{
  switch (recursion.kind)
    {
      case Recursion::Kind::none:
        for_each_node(PlainUpdate(recursion, fields), drive, n);
        break;
      case Recursion::Kind::single_drude:
        for_each_node(DrudeUpdate(recursion, fields), drive, n);
        break;
      case Recursion::Kind::terms:
        for (int begin = 0; begin < n; begin += piece)
          advance_terms(recursion, fields + begin, drive + begin, std::min(piece, n - begin));
        break;
      case Recursion::Kind::paper_rc2:
        advance_rc2(recursion, fields, drive, n);
        break;
      case Recursion::Kind::paper_rc4:
        advance_rc4(recursion, fields, drive, n);
        break;
    }
}
} // namespace

void
advance(const Recursion &recursion, const Fields &fields, double *const drive, const int n)
{
  dispatch([&](auto /*pack*/) { advance_any(recursion, fields, drive, n); });
}
} // namespace Polariton::internal::Kernel
