#include "base/text.h"
#include "differences/monitors/postprocessor.h"
#include "differences/run/differences.h"

namespace Polariton::internal
{
namespace
{
void
declare_scheme(const Section &scheme)
{
  scheme.declare("Order", "4", "Of accuracy in space and time: 2 or 4.");
  scheme.declare("Convolution", "general",
                 "`general` suits all materials. `jenkinson-banks` is the paper's RC2 or RC4, for "
                 "one Drude term.");
  scheme.declare("Spacing", "",
                 "An upper bound on the distance between nodes. By default it follows from the "
                 "band and the geometry.");
  scheme.declare("Time step", "",
                 "By default the safety factor times the stability bound. It is shortened to "
                 "divide the end time.");
  scheme.declare(
    "Safety factor", "",
    "By default 0.99 for the paper's scheme, 0.95 for the general one, and 0.9 on curved grids.");
  scheme.declare(
    "Interface conditions", "automatic",
    "`conserving` keeps normal D continuous and is the more accurate. `solenoidal` "
    "sets div E = 0 on each side "
    "and is stable on flat faces of resonant dielectrics, where `automatic` chooses it.");
  scheme.declare(
    "Absorber reflection", "1e-6",
    "The largest amplitude that a perfectly matched layer (PML) may reflect at up to 80°.");
}

void
declare_time(const Section &time)
{
  time.declare("End time", "", "Without this or Steps, a run ends when its spectrum has settled.");
  time.declare("Steps", "", "In place of End time.");
  time.declare("Tolerance", "",
               "The change at which a spectrum has settled: absolute for R, T and A, and otherwise "
               "relative to each "
               "column's peak. By default well below the error of the grid.");
}
} // namespace

void
declare_differences(const Section &root)
{
  declare_scheme(root.subsection("Scheme"));
  InitialData<2>::Plugins::declare_choice(root.subsection("Initial data"),
                                          "For a run without a source.");
  declare_time(root.subsection("Time"));
  Postprocessor<2>::Plugins::declare_all(root);
  root.subsection("Convergence")
    .declare("Levels", "1", "The number of grids, each with half the spacing of the last.");
}

std::optional<OwnKey>
find_key_of_differences(Input &input)
{
  const std::string binding =
    "|Scheme/Order|Scheme/Convolution|Scheme/Spacing|Scheme/Time step|Scheme/Safety factor|"
    "Scheme/Interface conditions|Initial data/Model name|Time/End time|Time/Steps|"
    "Fields/Interval|Convergence/Levels|";
  const std::string tuning =
    "|Scheme/Absorber reflection|Time/Tolerance|Spectrum/Predict ring-down|Checkpoint/Every|";
  std::optional<OwnKey> found;
  for (const Input::Entry &entry : input.entries())
    if (const std::string path = join(entry.key->path, "/");
        contains(binding + tuning, "|" + path + "|") && input.is_given(entry.key->path))
      {
        found = {path,
                 contains(binding, "|" + path + "|") && entry.value != entry.key->default_value};
        if (found->is_binding)
          break;
      }
  return found;
}
} // namespace Polariton::internal
