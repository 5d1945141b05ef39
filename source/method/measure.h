#ifndef polariton_method_measure_h
#define polariton_method_measure_h

#include "method/problem.h"
#include "method/response.h"

namespace Polariton::internal
{
/**
 * A quantity against frequency that follows from a solution, whichever method has found it. The
 * spectrum is one, and so are the probes and each Observable of a plugin.
 *
 * @code
 * struct Peak : Measure
 * {
 *   static void declare_parameters(const Section &root);  // if it has keys
 *   static bool applies(const Problem &problem);
 *   Rows evaluate(const Problem &, const Response &, const Fields &) const override;
 * };
 * const bool registered = register_measure<Peak>("peak");
 * @endcode
 */
class Measure
{
public:
  using Fields = std::vector<FieldValue>;

  /// What evaluate() looks at, which tells the methods that can serve it.
  enum class Needs
  {
    /// Only the field at its points. All methods have that.
    fields,

    /// The Response too, which differences do not give.
    response,

    /// The same, but differences fill its tables with gauges of their own.
    response_or_gauge
  };

  explicit Measure(const Needs needs, std::vector<Position> points = {})
    : needs(needs)
    , points(std::move(points))
  {
  }

  virtual ~Measure() = default;

  static void
  declare_parameters(const Section & /*root*/)
  {
  }

  /// One row of each of its tables. @p fields are the total ones at its points. Threads share a
  /// measure without points.
  virtual Rows
  evaluate(const Problem &problem, const Response &response, const Fields &fields) const = 0;

  const Needs needs;

  /// The domain grows to hold them.
  const std::vector<Position> points;

  /// For messages.
  std::string name;
};

struct MeasureKind
{
  static std::map<std::string, MeasureKind> &
  all()
  {
    static std::map<std::string, MeasureKind> by_name;
    return by_name;
  }

  std::function<void(const Section &root)> declare;

  /// Null if it does not apply.
  std::function<std::shared_ptr<Measure>(const Problem &)> create;
};

/// The class is constructed from the Problem, or from nothing.
template <typename Plugin>
bool
register_measure(const std::string &name)
{
  const auto create = [](const Problem &problem) -> std::shared_ptr<Measure> {
    if (!Plugin::applies(problem))
      return nullptr;
    if constexpr (std::is_constructible_v<Plugin, const Problem &>)
      return std::make_shared<Plugin>(problem);
    else
      return std::make_shared<Plugin>();
  };
  return MeasureKind::all().emplace(name, MeasureKind{&Plugin::declare_parameters, create}).second;
}

/// The keys of all measures and observables.
void
declare_measures(const Section &root);

/// Those that a problem asks for. The probes come first.
std::vector<std::shared_ptr<const Measure>>
read_measures(const Problem &problem);

/// The absorption of each body, over @p power. @p unit ends the names of the columns.
Rows
body_rows(const Scene &scene, const Response &response, double power, const std::string &unit);
} // namespace Polariton::internal

#endif
