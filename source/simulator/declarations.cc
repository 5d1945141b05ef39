#include "simulator/declarations.h"

#include "differences/run/differences.h"
#include "simulator/sweep.h"

namespace Polariton::internal
{
void
declare_all_parameters(const Section &root)
{
  root.declare("Dimension", "",
               "1, 2 or 3. By default 1 for layers, that of Size for a box, and otherwise that of "
               "the shapes.");
  root.declare("Units", "physical",
               "With `dimensionless` all values are bare numbers, and c0 = 1.");
  root.declare("Output directory", "output", "Relative to the working directory.");
  root.declare("Plots", "true", "Whether to draw each table with gnuplot.");
  root.declare("Additional shared libraries", "", "Libraries with plugins, separated by commas.");

  const Section scheme = root.subsection("Scheme");
  scheme.declare(
    "Method", "automatic",
    "`differences` or `elements`. `automatic` takes differences unless they cannot solve the "
    "scene, or would cost over ten times more.");
  scheme.declare(
    "Accuracy", "",
    "The error to reach in the spectrum and the orders: absolute for R, T and A, and otherwise "
    "relative to each column's peak. For elements by default 1e-3, or 1e-2 for prisms.");
  scheme.declare(
    "Symmetry", "automatic",
    "For elements. `automatic` uses revolution or mirrors where it can; `mirrors`; `none`.");

  Problem::declare_parameters(root);
  declare_differences(root);
  declare_sweep(root.subsection("Sweep"));
  root.subsection("Checkpoint")
    .declare("Every", "0",
             "Steps of differences between checkpoints; with 0, only on SIGINT and SIGTERM. "
             "Finished solves are always kept.");
}
} // namespace Polariton::internal
