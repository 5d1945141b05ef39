#include "scene/scene.h"

#include "material/poles.h"

#include <algorithm>

namespace Polariton::internal
{
unsigned int
Host::layer_at(const double x) const
{
  return std::lower_bound(faces.begin(), faces.end(), x) - faces.begin();
}

std::vector<const Material *>
Host::media() const
{
  std::vector<const Material *> all = materials;
  all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
  return all;
}

Host
Host::mirrored() const
{
  Host image = {{materials.rbegin(), materials.rend()}, faces, {}};
  std::transform(faces.rbegin(), faces.rend(), image.faces.begin(), std::negate<>());
  return image;
}

Host
Host::up_to_conductor() const
{
  Host part = {materials, faces, {}};
  if (const std::size_t n =
        std::find(materials.begin(), materials.end(), nullptr) - materials.begin();
      n < faces.size())
    {
      part.materials.resize(n + 1);
      part.faces.resize(n);
    }
  return part;
}

std::optional<unsigned int>
Body::layer_at(const Complex point, const double slack) const
{
  const Complex size = outline.bounds.size();
  if (form != Form::relief &&
      outline.bounds.distance(point) > offsets.back() + 0.01 * (size.real() + size.imag()))
    return std::nullopt;
  const auto layer =
    std::upper_bound(offsets.begin(), offsets.end(), outline.distance(point) - slack);
  return layer == offsets.end() ? std::nullopt
                                : std::optional<unsigned int>(layer - offsets.begin());
}

Bounds
Body::bounds() const
{
  const Complex coating(offsets.back(), offsets.back());
  return {outline.bounds.lower - coating, outline.bounds.upper + coating};
}

double
Scene::period(const int axis) const
{
  return axis > 0 && axis < dim && walls[axis] == Wall::periodic ? size[axis] : 0;
}

std::array<Position, 2>
Scene::box_around(const Body &body) const
{
  const auto [lower, upper] = body.bounds();
  const Complex axis = body.axis;
  const double radius = upper.imag();
  switch (body.form)
    {
      case Body::Form::endless:
        return {{{{lower.real(), lower.imag(), 0}}, {{upper.real(), upper.imag(), 0}}}};
      case Body::Form::relief:
        return {{{{lower.real(), -period(1) / 2, 0}},
                 {{body.outline.bounds.upper.real(), period(1) / 2, 0}}}};
      case Body::Form::prism:
        return {{{{body.extent[0], lower.real(), lower.imag()}},
                 {{body.extent[1], upper.real(), upper.imag()}}}};
      default:
        return {{{{lower.real(), axis.real() - radius, axis.imag() - radius}},
                 {{upper.real(), axis.real() + radius, axis.imag() + radius}}}};
    }
}

std::vector<Complex>
Scene::images(const Body &body, const Bounds &window) const
{
  if (period(1) == 0 || body.form == Body::Form::relief)
    return {0.};
  const std::array<Position, 2> box = box_around(body);
  const auto shifts = [&](const int axis, const double from, const double to) {
    const double length = period(axis);
    if (length == 0)
      return std::vector<double>{0};
    const double slack = 0.01 * (box[1][axis] - box[0][axis]);
    std::vector<double> found;
    for (long n = std::lround(std::ceil((from - box[1][axis] - slack) / length));
         box[0][axis] - slack + static_cast<double>(n) * length <= to; ++n)
      found.push_back(static_cast<double>(n) * length);
    return found;
  };
  std::vector<Complex> result;
  for (const double y : shifts(1, window.lower.real(), window.upper.real()))
    for (const double z : shifts(2, window.lower.imag(), window.upper.imag()))
      result.emplace_back(y, z);
  return result;
}

Fill
Scene::fill_at(const Position &point) const
{
  constexpr double seam_over_period = 1e-12;
  const Material *const around = host.materials[host.layer_at(point[0])];
  const Complex lateral(point[1], point[2]);
  for (auto b = static_cast<unsigned int>(bodies.size()); b-- > 0;)
    {
      const Body &body = bodies[b];
      if (body.form == Body::Form::prism &&
          (point[0] <= body.extent[0] || point[0] > body.extent[1]))
        continue;

      // Where copies of a body overlap, a core hides a coating.
      std::optional<unsigned int> layer;
      const std::vector<Complex> shifts = images(body, {lateral, lateral});
      int n_touching = 0;
      for (const Complex shift : shifts)
        {
          const Complex own = lateral - shift;
          const double y =
            body.form == Body::Form::relief ? std::remainder(own.real(), period(1))
            : body.form == Body::Form::revolved
              ? std::max(std::abs(own - body.axis), 1e-9 * body.bounds().upper.imag())
              : own.real();
          const Complex place = body.form == Body::Form::prism ? own : Complex(point[0], y);
          if (const auto found = body.layer_at(place))
            layer = std::min(*found, layer.value_or(*found));
          else if (shifts.size() > 1 && body.layer_at(place, seam_over_period * period(1)))
            ++n_touching;
        }
      // Copies that abut leave no slit between them.
      if (!layer && n_touching > 1)
        layer = body.offsets.size() - 1;
      if (!layer)
        continue;
      const Material *const material = body.materials[*layer];
      if (material == around && (is_lossless(material) || body.form == Body::Form::relief))
        break;
      return {material, b};
    }
  return {around, std::nullopt};
}

std::vector<const Material *>
Scene::media() const
{
  std::vector<const Material *> all;
  const auto add = [&](const std::vector<const Material *> &materials) {
    for (const Material *const material : materials)
      if (material != nullptr && std::count(all.begin(), all.end(), material) == 0)
        all.push_back(material);
  };
  add(host.materials);
  for (const Body &body : bodies)
    add(body.materials);
  return all;
}

bool
Scene::is_open() const
{
  return std::count(walls.begin(), walls.begin() + dim, Wall::absorbing) == dim;
}

std::optional<Concentric>
as_concentric(const Scene &scene)
{
  if (scene.bodies.size() != 1 || !scene.host.faces.empty() || !scene.has_lone_bodies())
    return std::nullopt;
  const Body &body = scene.bodies[0];
  const bool is_round = (body.form == Body::Form::endless && body.shape_name == "cylinder") ||
                        (body.form == Body::Form::revolved && body.shape_name == "sphere");
  if (!is_round || std::count(body.materials.begin() + 1, body.materials.end(), nullptr) > 0)
    return std::nullopt;

  Concentric result = {
    scene.host.materials,
    {},
    {{body.centre.real(), body.centre.imag() + body.axis.real(), body.axis.imag()}}};
  for (std::size_t layer = body.offsets.size(); layer-- > 0;)
    {
      result.radii.push_back(body.shape->point(0)[0] + body.offsets[layer]);
      if (body.materials[layer] != nullptr)
        result.materials.push_back(body.materials[layer]);
    }
  return result;
}

std::optional<double>
as_sinusoid(const Scene &scene)
{
  if (!scene.is_grating() || scene.bodies[0].shape_name != "sinusoid" ||
      scene.bodies[0].offsets.size() > 1)
    return std::nullopt;
  return 2 * scene.bodies[0].shape->point(0.5)[0];
}

double
wavelengths_to_fade(const Material &material, const double omega)
{
  const Complex index = outgoing_root(material.epsilon(omega) * material.permeability);
  return index.real() / (4 * pi * std::max(index.imag(), 1e-300));
}

bool
is_transparent(const Material *const material, const double omega)
{
  return material != nullptr &&
         wavelengths_to_fade(*material, omega) > least_transparent_wavelengths;
}

bool
is_clear(const Material &material, const Band &band)
{
  const std::vector<double> frequencies = band.samples(band.lowest < band.highest ? 200 : 1);
  return std::all_of(frequencies.begin(), frequencies.end(), [&](const double omega) {
    const Complex epsilon = material.epsilon(omega);
    return epsilon.imag() < 1e-4 * epsilon.real();
  });
}

bool
is_lossless(const Material *const material)
{
  if (material == nullptr)
    return true;
  const std::vector<Pole> poles = poles_of(*material);
  return std::all_of(poles.begin(), poles.end(),
                     [](const Pole &pole) { return pole.g == 0 && pole.b1 == 0; });
}
} // namespace Polariton::internal
