#ifndef polariton_differences_monitors_vtu_h
#define polariton_differences_monitors_vtu_h

#include "differences/grid/dof_handler.h"

#include <filesystem>
#include <functional>

namespace Polariton::internal
{
/// Fills in the values at a node of a block. It may be one node into the halo.
using NodeValues = std::function<void(const Index &node, double *values)>;

/**
 * Write values on the nodes for ParaView. Each rank writes
 * its own piece. The cells neither overlap nor leave gaps: a Cartesian cell that reaches into a
 * collar is cut back to its edge. Absorbing layers are left out.
 *
 * Three equal names in a row make a vector.
 */
template <int dim>
void
write_vtu(const DoFHandler<dim> &dof_handler,
          const std::filesystem::path &directory,
          const std::string &stem,
          const std::vector<std::string> &names,
          const std::function<NodeValues(const Block &)> &values_on);

/// A ParaView collection of files by time.
void
write_pvd(const std::filesystem::path &file,
          const std::vector<std::pair<double, std::string>> &times_and_names);

/// The name of the file to open after write_vtu().
std::string
vtu_name(const std::string &stem, unsigned int n_ranks);
} // namespace Polariton::internal

#endif
