#include "harmonic/paraview.h"

#include "base/files.h"
#include "method/vtk_flags.h"

#include <sstream>

namespace Polariton::internal
{
namespace
{
using namespace dealii;

/// Hands patches that are already made to deal.II's writers.
template <int dim>
class Patches : public DataOutInterface<dim>
{
public:
  Patches(const Problem &problem, const CellBlocks &cell_blocks, const std::optional<double> omega)
    : has_field(omega.has_value())
    , patches(cell_blocks.materials.size())
  {
    const std::vector<const Material *> media = problem.scene.media();
    const std::size_t n_points = cell_blocks.points.size() / patches.size();
    const std::size_t n_values = get_dataset_names().size();
    const double source = omega ? problem.source_power(*omega) : 1;
    for (std::size_t b = 0; b < patches.size(); ++b)
      {
        const Material *const material = cell_blocks.materials[b];
        const double loss =
          omega && material != nullptr ? *omega * material->epsilon(*omega).imag() / source : 0;
        DataOutBase::Patch<dim> &patch = patches[b];
        patch.patch_index = b;
        patch.n_subdivisions = cell_blocks.n_subdivisions;
        patch.reference_cell = ReferenceCells::get_hypercube<dim>();
        patch.points_are_available = true;
        patch.data.reinit(n_values + dim, n_points);
        for (std::size_t i = 0; i < n_points; ++i)
          {
            std::vector<double> values = {material == nullptr
                                            ? 0.
                                            : 1 + std::find(media.begin(), media.end(), material) -
                                                media.begin()};
            if (omega)
              {
                const Amplitude &e = cell_blocks.fields[b * n_points + i].field;
                values = {e[0].real(),
                          e[1].real(),
                          e[2].real(),
                          e[0].imag(),
                          e[1].imag(),
                          e[2].imag(),
                          std::sqrt(norm_square(e)),
                          loss * norm_square(e)};
              }
            const Position &point = cell_blocks.points[b * n_points + i];
            values.insert(values.end(), point.begin(), point.begin() + dim);
            for (std::size_t row = 0; row < values.size(); ++row)
              patch.data(row, i) = static_cast<float>(values[row]);
          }
      }
  }

protected:
  const std::vector<DataOutBase::Patch<dim>> &
  get_patches() const override
  {
    return patches;
  }

  std::vector<std::string>
  get_dataset_names() const final
  {
    if (!has_field)
      return {"material"};
    return {"E_real", "E_real", "E_real", "E_imag", "E_imag", "E_imag", "abs_E", "absorbed_power"};
  }

  std::vector<std::tuple<unsigned int,
                         unsigned int,
                         std::string,
                         DataComponentInterpretation::DataComponentInterpretation>>
  get_nonscalar_data_ranges() const override
  {
    if (!has_field)
      return {};
    const auto vector = DataComponentInterpretation::component_is_part_of_vector;
    return {{0, 2, "E_real", vector}, {3, 5, "E_imag", vector}};
  }

private:
  bool has_field;
  std::vector<DataOutBase::Patch<dim>> patches;
};

template <int dim>
std::string
vtu_of(const Problem &problem, const CellBlocks &cell_blocks, const std::optional<double> omega)
{
  Patches<dim> patches(problem, cell_blocks, omega);
  patches.set_flags(vtk_flags());
  return vtk_text([&](std::ostream &text) { patches.write_vtu(text); });
}
} // namespace

void
write_cell_blocks(const Problem &problem,
                  const CellBlocks &cell_blocks,
                  const std::optional<double> omega,
                  const std::filesystem::path &file)
{
  const int dim = problem.scene.dim;
  write_file(file, (dim == 1   ? vtu_of<1>
                    : dim == 2 ? vtu_of<2>
                               : vtu_of<3>)(problem, cell_blocks, omega));
}
} // namespace Polariton::internal
