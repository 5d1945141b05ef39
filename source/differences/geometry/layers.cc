#include "differences/geometry/slabs.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class Layers : public Geometry<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Materials", "",
                    "From x < 0, where light comes from, to x > 0. The last may be `conductor`, a "
                    "perfect one.");
    section.declare("Thicknesses", "", "Of the inner layers. The first face is at x = 0.");
    section.declare("Padding", "",
                    "The depth kept of each outer layer. By default 12 cells beyond the faces, the "
                    "source and the probes.");
    section.declare("Width", "",
                    "Along y, and along z in 3D; centred on zero. By default 4 cells.");
    section.declare("Boundaries", "",
                    "As for the box. By default the ends absorb and the sides are periodic, with "
                    "the Bloch phase of the incident wave.");
  }

  Layers(const Section &section, MaterialCatalogue &materials)
  {
    this->kind = Geometry<dim>::Kind::stack;
    this->regions = materials.list(section, "Materials");
    const std::size_t n_materials = this->regions.size();
    this->ends_in_conductor = this->regions.back() == nullptr;
    if (this->ends_in_conductor)
      this->regions.pop_back();
    if (n_materials < 2 || std::count(this->regions.begin(), this->regions.end(), nullptr) > 0)
      section.refuse("Materials",
                     "name at least two materials, of which only the last may be 'conductor'.");

    const std::vector<double> thicknesses = section.list("Thicknesses", Quantity::length);
    if (thicknesses.size() != n_materials - 2)
      section.refuse("Thicknesses", std::to_string(n_materials) + " materials have " +
                                      std::to_string(n_materials - 2) +
                                      " inner layers, but there are " +
                                      std::to_string(thicknesses.size()) + " thicknesses.");
    this->dimensions = {0};
    for (const double thickness : thicknesses)
      {
        if (thickness <= 1e-9 * this->dimensions.back())
          section.refuse("Thicknesses",
                         "each must be positive. Leave out a layer that is not there.");
        this->dimensions.push_back(this->dimensions.back() + thickness);
      }

    std::array<Boundary, dim> usual{};
    usual.fill(Boundary::periodic);
    usual[0] = Boundary::absorbing;
    this->boundaries = read_boundaries<dim>(section, usual);
    if (this->boundaries[0] == Boundary::periodic)
      section.refuse("Boundaries",
                     "the two ends of a stack cannot be periodic. Choose another kind for x.");
    if (std::count(this->boundaries.begin() + 1, this->boundaries.end(), Boundary::absorbing) > 0)
      section.refuse("Boundaries",
                     "an interface cannot enter an absorbing layer, where its backward "
                     "waves would grow. Remove this line for absorbing ends and periodic sides.");

    padding = section.has("Padding") ? section.positive("Padding", Quantity::length) : 0;
    for (int axis = 1; axis < dim && section.has("Width"); ++axis)
      this->size[axis] = section.positive("Width", Quantity::length);
  }

  Layout<dim>
  create_layout(const GridRequest<dim> &request) const override
  {
    std::vector<double> faces = this->dimensions;
    double lowest = faces.front();
    double highest = faces.back();
    for (const Point<dim> &point : request.points_to_cover)
      {
        lowest = std::min(lowest, point[0]);
        highest = std::max(highest, point[0]);
      }
    const double margin = 12 * request.coarsest_spacing;
    faces.insert(faces.begin(), padding > 0 ? -padding : lowest - margin);
    if (!this->ends_in_conductor)
      faces.push_back(padding > 0 ? faces.back() + padding : highest + margin);

    Tensor<1, dim> size = this->size;
    for (int axis = 1; axis < dim; ++axis)
      if (size[axis] == 0)
        size[axis] = (this->boundaries[axis] == Boundary::periodic ? 4 : fewest_cells) *
                     request.coarsest_spacing;
    return lay_out_slabs(*this, faces, size, request);
  }

private:
  double padding;
};

const bool registered = register_plugin<Layers>("layers", "flat layers normal to x.");
} // namespace
} // namespace Polariton::internal
