#include "simulator/declarations.h"

#include "base/text.h"
#include "differences/monitors/postprocessor.h"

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
  scheme.declare("Absorber reflection", "1e-6",
                 "The largest amplitude that an absorbing layer may reflect at up to 80°.");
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
declare_all_parameters(const Section &root)
{
  root.declare("Dimension", "",
               "1, 2 or 3. By default 1 for layers, that of Size for a box, and otherwise 2.");
  root.declare("Units", "physical",
               "With `dimensionless` all values are bare numbers, and c0 = 1.");
  root.declare("Output directory", "output", "Relative to the working directory.");
  root.declare("Plots", "true", "Whether to draw each table with gnuplot.");
  root.declare("Additional shared libraries", "", "Libraries with plugins, separated by commas.");

  MaterialCatalogue::declare_parameters(root);
  Geometry<2>::Plugins::declare_choice(root.subsection("Geometry"), "Where the materials are.");
  declare_scheme(root.subsection("Scheme"));
  InitialData<2>::Plugins::declare_choice(root.subsection("Initial data"),
                                          "For a run without a source.");
  Excitation<2>::Plugins::declare_choice(root.subsection("Source"),
                                         "A plane wave if only a Spectrum is given.");
  declare_time(root.subsection("Time"));

  const Section spectrum = root.subsection("Spectrum");
  spectrum.declare(
    "From", "",
    "One end of the band: a wavelength or a frequency. Points are evenly spaced in its unit.");
  spectrum.declare("To", "", "The other end.");
  spectrum.declare("Points", "", "By default 201, or 41 if each takes a run of its own.");
  Postprocessor<2>::Plugins::declare_all(root);

  root.subsection("Convergence")
    .declare("Levels", "1", "The number of grids, each with half the spacing of the last.");
  root.subsection("Checkpoint")
    .declare("Every", "0", "Steps between checkpoints; with 0, only on SIGINT and SIGTERM.");
}

int
read_dimension(const Section &root)
{
  if (root.has("Dimension"))
    return static_cast<int>(root.integer("Dimension", 1, 3));
  const Section geometry = root.subsection("Geometry");
  const std::string model = folded(geometry.text("Model name"));
  int dim = model == "layers" ? 1 : 2;
  if (model == "box" && geometry.subsection("Box").has("Size"))
    dim = std::min(3, static_cast<int>(split(geometry.subsection("Box").text("Size"), ',').size()));
  root.note_choice("Dimension", std::to_string(dim));
  return dim;
}
} // namespace Polariton::internal
