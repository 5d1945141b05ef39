#include "differences/geometry/slabs.h"

namespace Polariton::internal
{
namespace
{
template <int dim>
class UniformBox : public Geometry<dim>
{
public:
  static void
  declare_parameters(const Section &section)
  {
    section.declare("Material", "vacuum", "What fills the box.");
    section.declare("Size", "",
                    "One length, or one for each axis. Absorbing layers are added outside. With "
                    "absorbing walls all round, the default holds the source and the probes.");
    section.declare(
      "Boundaries", "",
      "One value, or one for each axis: periodic, conductor, magnetic, absorbing (the "
      "default), or exact for the values of closed-form initial data.");
  }

  UniformBox(const Section &section, MaterialCatalogue &materials)
  {
    this->regions = {&materials.single(section, "Material")};
    std::array<Boundary, dim> open{};
    open.fill(Boundary::absorbing);
    this->boundaries = read_boundaries<dim>(section, open);

    const std::vector<double> lengths = section.list("Size", Quantity::length);
    if (lengths.empty() && this->boundaries == open)
      return;
    if ((lengths.size() != 1 && lengths.size() != dim) ||
        *std::min_element(lengths.begin(), lengths.end()) <= 0)
      section.refuse("Size", "give one positive length, or one for each of the " +
                               std::to_string(dim) + " axes.");
    for (int axis = 0; axis < dim; ++axis)
      this->size[axis] = lengths[axis % lengths.size()];
  }

  Layout<dim>
  create_layout(const GridRequest<dim> &request) const override
  {
    Tensor<1, dim> size = this->size;
    for (int axis = 0; axis < dim && this->size[0] == 0; ++axis)
      {
        double farthest = 0;
        for (const Point<dim> &point : request.points_to_cover)
          farthest = std::max(farthest, std::abs(point[axis]));
        size[axis] =
          2 * (std::ceil(farthest / request.coarsest_spacing) + 10) * request.coarsest_spacing;
      }
    return lay_out_slabs(*this, {-size[0] / 2, size[0] / 2}, size, request);
  }
};

const bool registered = register_plugin<UniformBox>("box", "one material, centred on the origin.");
} // namespace
} // namespace Polariton::internal
