#include "differences/monitors/vtu.h"

#include "base/files.h"
#include "differences/grid/collar.h"
#include "method/machine.h"
#include "method/vtk_flags.h"

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace Polariton::internal
{
namespace
{
/// Covers the cells of blocks with deal.II's output patches, which are cubes of cells.
template <int dim>
class Mesh : public dealii::DataOutInterface<dim, dim>
{
public:
  explicit Mesh(std::vector<std::string> names)
    : names(std::move(names))
  {
    this->set_flags(vtk_flags());
  }

  void
  add(const Layout<dim> &layout, const Block &block, const NodeValues &block_values)
  {
    patch = &layout.patches[block.patch];
    values = block_values;
    collars =
      patch->is_mapped() ? std::vector<Collar<dim>>() : Collar<dim>::all_in(layout, patch->region);

    // A cell goes by its first node.
    cells = patch->physical();
    for (int axis = 0; axis < dim; ++axis)
      cells.end[axis] -= patch->boundary[axis][1] == Boundary::periodic ? 0 : 1;
    if (const auto own = Collar<dim>::of(*patch))
      (own->depth(0) == 0 ? cells.end : cells.begin)[dim - 1] =
        static_cast<int>(own->depth(edge(*own)));
    cells = cells & block.owned;

    int size = 1;
    for (const int extent : cells.size())
      while (size < extent)
        size *= 2;
    cover(cells.begin, size);
  }

  bool
  is_empty() const
  {
    return pieces.empty();
  }

private:
  /// The depth at which the Cartesian patch takes over.
  static double
  edge(const Collar<dim> &collar)
  {
    return std::ceil(collar.hole_depth());
  }

  static Box
  cube(const Index &first, const int size)
  {
    Box box = {first, {{1, 1, 1}}};
    for (int axis = 0; axis < dim; ++axis)
      box.end[axis] = first[axis] + size;
    return box;
  }

  /// Where a node that lies under a collar is moved to.
  std::optional<Point<dim>>
  moved(const Index &node) const
  {
    if (!contains(patch->far_from_holes, patch->wrapped(node)))
      for (const Collar<dim> &collar : collars)
        if (auto place = collar.patch->index_coordinates(patch->position(node));
            collar.depth(place[dim - 1]) < edge(collar))
          {
            place[dim - 1] = collar.depth(edge(collar));
            return collar.patch->position_at(place);
          }
    return std::nullopt;
  }

  void
  cover(const Index &first, const int size)
  {
    const std::size_t n_cells = (cube(first, size) & cells).n_nodes();
    if (n_cells == 0)
      return;
    if (n_cells == cube(first, size).n_nodes() && size <= 32)
      {
        const Box nodes = cube(first, size + 1);
        std::size_t n_shown = 0;
        nodes.for_each([&](const Index &node) {
          n_shown += collars.empty() || (patch->is_active(node) && !moved(node)) ? 1 : 0;
        });
        if (n_shown == nodes.n_nodes() || (n_shown > 0 && size == 1))
          emit(nodes, n_shown < nodes.n_nodes());
        if (n_shown == nodes.n_nodes() || n_shown == 0 || size == 1)
          return;
      }
    cube({}, 2).for_each([&](Index part) {
      for (int axis = 0; axis < dim; ++axis)
        part[axis] = first[axis] + part[axis] * size / 2;
      cover(part, size / 2);
    });
  }

  void
  emit(const Box &nodes, const bool is_cut)
  {
    const std::size_t n_values = names.size();
    std::vector<double> table(nodes.n_nodes() * n_values);
    nodes.for_each([&](const Index &node) { values(node, &table[nodes.number(node) * n_values]); });

    auto &piece = pieces.emplace_back();
    piece.reference_cell = dealii::ReferenceCells::get_hypercube<dim>();
    piece.patch_index = pieces.size() - 1;
    piece.n_subdivisions = nodes.size()[0] - 1;
    piece.points_are_available = true;
    piece.data.reinit(n_values + dim, nodes.n_nodes());
    nodes.for_each([&](const Index &node) {
      const std::size_t n = nodes.number(node);
      const std::optional<Point<dim>> elsewhere = is_cut ? moved(node) : std::nullopt;
      const Point<dim> point = elsewhere ? *elsewhere : patch->position(node);
      for (int axis = 0; axis < dim; ++axis)
        piece.data(n_values + axis, n) = point[axis];

      // A moved node takes the multilinear function of its cell.
      (elsewhere ? nodes : cube(node, 1)).for_each([&](const Index &corner) {
        double weight = 1;
        for (int axis = 0; axis < dim && elsewhere; ++axis)
          {
            const double x = patch->index_coordinates(point)[axis] - nodes.begin[axis];
            weight *= corner[axis] == nodes.begin[axis] ? 1 - x : x;
          }
        for (std::size_t v = 0; v < n_values; ++v)
          piece.data(v, n) += weight * table[nodes.number(corner) * n_values + v];
      });
    });
  }

  const std::vector<dealii::DataOutBase::Patch<dim, dim>> &
  get_patches() const override
  {
    return pieces;
  }

  std::vector<std::string>
  get_dataset_names() const override
  {
    return names;
  }

  using Range = std::tuple<unsigned int,
                           unsigned int,
                           std::string,
                           dealii::DataComponentInterpretation::DataComponentInterpretation>;

  std::vector<Range>
  get_nonscalar_data_ranges() const override
  {
    std::vector<Range> ranges;
    for (unsigned int i = 0; i + 2 < names.size(); ++i)
      if (names[i] == names[i + 2])
        ranges.emplace_back(i, i + 2, names[i],
                            dealii::DataComponentInterpretation::component_is_part_of_vector);
    return ranges;
  }

  std::vector<std::string> names;
  std::vector<dealii::DataOutBase::Patch<dim, dim>> pieces;

  // Of the block that is being added.
  const Patch<dim> *patch = nullptr;
  NodeValues values;
  std::vector<Collar<dim>> collars;
  Box cells{};
};
} // namespace

std::string
vtu_name(const std::string &stem, const unsigned int n_ranks)
{
  return stem + (n_ranks == 1 ? ".vtu" : ".pvtu");
}

template <int dim>
void
write_vtu(const DoFHandler<dim> &dof_handler,
          const std::filesystem::path &directory,
          const std::string &stem,
          const std::vector<std::string> &names,
          const std::function<NodeValues(const Block &)> &values_on)
{
  Mesh<dim> mesh(names);
  for (const unsigned int b : dof_handler.local_blocks)
    mesh.add(dof_handler.discretization.layout, dof_handler.blocks[b],
             values_on(dof_handler.blocks[b]));

  const auto piece_name = [&](const unsigned int rank) {
    return stem + (dof_handler.n_ranks == 1 ? "" : "." + std::to_string(rank)) + ".vtu";
  };
  const std::vector<unsigned int> has_cells =
    dealii::Utilities::MPI::all_gather(dof_handler.communicator, mesh.is_empty() ? 0U : 1U);
  std::vector<std::string> pieces;
  for (unsigned int rank = 0; rank < dof_handler.n_ranks; ++rank)
    if (has_cells[rank] != 0)
      pieces.push_back(piece_name(rank));
  together(dof_handler.communicator, [&] {
    if (!mesh.is_empty())
      write_file(directory / piece_name(dof_handler.rank),
                 vtk_text([&](std::ostream &text) { mesh.write_vtu(text); }));
    if (dof_handler.n_ranks > 1 && pieces.front() == piece_name(dof_handler.rank))
      write_file(directory / vtu_name(stem, dof_handler.n_ranks),
                 vtk_text([&](std::ostream &text) { mesh.write_pvtu_record(text, pieces); }));
  });
}

void
write_pvd(const std::filesystem::path &file,
          const std::vector<std::pair<double, std::string>> &times_and_names)
{
  write_file(file, vtk_text([&](std::ostream &text) {
               dealii::DataOutBase::write_pvd_record(text, times_and_names);
             }));
}

template void
write_vtu(const DoFHandler<1> &,
          const std::filesystem::path &,
          const std::string &,
          const std::vector<std::string> &,
          const std::function<NodeValues(const Block &)> &);
template void
write_vtu(const DoFHandler<2> &,
          const std::filesystem::path &,
          const std::string &,
          const std::vector<std::string> &,
          const std::function<NodeValues(const Block &)> &);
template void
write_vtu(const DoFHandler<3> &,
          const std::filesystem::path &,
          const std::string &,
          const std::vector<std::string> &,
          const std::function<NodeValues(const Block &)> &);
} // namespace Polariton::internal
