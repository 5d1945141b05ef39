#ifndef polariton_differences_run_differences_h
#define polariton_differences_run_differences_h

#include "method/method.h"

namespace Polariton::internal
{
/// What only differences can do: step a field in true time.
class Transient
{
public:
  virtual ~Transient() = default;

  /// Whether the input gives the run an end.
  virtual bool
  has_end() const = 0;

  /// Take some steps of the present run, whatever its end time.
  virtual void
  step(long n_steps) = 0;

  virtual double
  time() = 0;

  virtual double
  time_step() const = 0;

  /// Replace the field by one at rest.
  virtual void
  set_field(const std::function<Amplitude(const Position &)> &field) = 0;

  /// Ex, Ey and Ez at each point, and zeros outside the domain.
  virtual std::vector<double>
  field_now(const std::vector<Position> &points) = 0;
};

/// Jenkinson and Banks's scheme on overlapping grids. Its methods are Transient.
MethodKind
differences();

/// Whether they only blend the straight sides of a body into its arcs, which no finer grid undoes.
bool
is_blended(const Body &body);

/// Its keys in `Scheme`, and the subsections that only it reads.
void
declare_differences(const Section &root);

/// A key of the input that only differences use.
struct OwnKey
{
  std::string path;

  /// Whether it asks for something that no other method could give. If not, it only tunes.
  bool is_binding;
};

std::optional<OwnKey>
find_key_of_differences(Input &input);

/// Roughly the seconds that one core needs, without laying out a grid. Infinite for a scene that
/// is plainly beyond them.
double
cost_of_differences(const Problem &problem);
} // namespace Polariton::internal

#endif
