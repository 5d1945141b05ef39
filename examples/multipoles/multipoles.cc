// An observable from outside the tree: what each multipole of a particle scatters.
//
// On a circle or a sphere around the particle, the field of each order is a regular wave, which is
// the incident light, plus an outgoing one. E and H together give the value and the slope of their
// sum, and a Wronskian then picks out the outgoing part. The host must be uniform and transparent.

#include <polariton/observable.h>

#include <cmath>

namespace
{
using Polariton::HarmonicField;
using Polariton::Quantity;
using Polariton::Units::pi;
using Complex = std::complex<double>;
using Vector = std::array<double, 3>;

constexpr Complex i(0, 1);

/// A point of the surface, with its weight for integrals over the angle or the solid angle.
struct Node
{
  double theta;
  double phi;
  double weight;
};

/// A tangential vector.
struct Tangent
{
  Complex theta;
  Complex phi;
};

/// E and its curl or, for the other kind of multipole, H and its curl. Both are scaled so that a
/// plane wave of unit strength has a field of size 1 and a curl of size 1.
struct Wave
{
  Tangent field;
  Tangent curl;
};

Tangent
tangential(const Node &node, const Complex factor, const std::array<Complex, 3> &v)
{
  const Complex outwards = v[0] * std::cos(node.phi) + v[1] * std::sin(node.phi);
  return {factor * (outwards * std::cos(node.theta) - v[2] * std::sin(node.theta)),
          factor * (v[1] * std::cos(node.phi) - v[0] * std::sin(node.phi))};
}

class Multipoles : public Polariton::Observable
{
public:
  static void
  declare_parameters(const Polariton::Section &section)
  {
    section.declare("Centre", "", "Of the expansion: two lengths for wires, three for particles.");
    section.declare("Radius", "", "Of a circle or a sphere that encloses all bodies.");
    section.declare("Orders", "3", "The highest order: 1 is the dipole, and 2 the quadrupole.");
  }

  explicit Multipoles(const Polariton::Section &section)
    : centre(section.list("Centre", Quantity::length))
    , radius(section.positive("Radius", Quantity::length))
    , highest_order(static_cast<int>(section.integer("Orders", 1, 20)))
  {
    if (centre.size() != 2 && centre.size() != 3)
      section.refuse("Centre", "give two lengths for wires, or three for particles.");

    // The further nodes keep higher orders from posing as the wanted ones.
    const int n = 2 * highest_order + 12;
    const int n_rings = centre.size() == 3 ? n : 1;
    for (int ring = 0; ring < n_rings; ++ring)
      {
        // Fejer's first rule.
        const double theta = pi * (ring + 0.5) / n_rings;
        double weight = centre.size() == 3 ? 2. / n : 1;
        for (int j = 1; j <= n_rings / 2; ++j)
          weight -= 4 * std::cos(2 * j * theta) / (n * (4 * j * j - 1));
        for (int j = 0; j < n; ++j)
          nodes.push_back({theta, 2 * pi * j / n, 2 * pi * weight / n});
      }
  }

  std::vector<Vector>
  points() const override
  {
    std::vector<Vector> all;
    all.reserve(nodes.size());
    for (const auto &[theta, phi, weight] : nodes)
      all.push_back({{centre[0] + radius * std::sin(theta) * std::cos(phi),
                      centre[1] + radius * std::sin(theta) * std::sin(phi),
                      centre.size() == 3 ? centre[2] + radius * std::cos(theta) : 0}});
    return all;
  }

  Columns
  evaluate(const double omega, const std::vector<HarmonicField> &fields) const override
  {
    const double index = std::sqrt(fields[0].permittivity.real() * fields[0].permeability);
    const double impedance = fields[0].permeability / index;
    std::vector<Wave> of_e;
    std::vector<Wave> of_h;
    for (std::size_t n = 0; n < nodes.size(); ++n)
      {
        of_e.push_back({tangential(nodes[n], 1, fields[n].electric),
                        tangential(nodes[n], i * impedance, fields[n].magnetic)});
        of_h.push_back({tangential(nodes[n], impedance, fields[n].magnetic),
                        tangential(nodes[n], -i, fields[n].electric)});
      }

    Columns columns;
    const double k = index * omega;
    for (int order = centre.size() == 3 ? 1 : 0; order <= highest_order; ++order)
      if (const std::string number = std::to_string(order); centre.size() == 3)
        {
          columns.emplace_back("electric_" + number + "_nm2", area(order, k, of_h));
          columns.emplace_back("magnetic_" + number + "_nm2", area(order, k, of_e));
        }
      else
        {
          columns.emplace_back("p_" + number + "_nm", width(order, k, of_h));
          columns.emplace_back("s_" + number + "_nm", width(order, k, of_e));
        }
    return columns;
  }

private:
  /// Of the waves H_m(kr) exp(i m phi) along the wire, with m = +-order.
  double
  width(const int order, const double k, const std::vector<Wave> &waves) const
  {
    const double x = k * radius;
    const double regular = std::cyl_bessel_j(order, x);
    const double regular_slope = order / x * regular - std::cyl_bessel_j(order + 1, x);
    double sum = 0;
    for (int m = -order; m <= order; m += std::max(2 * order, 1))
      {
        Complex value = 0;
        Complex slope = 0;
        for (std::size_t n = 0; n < nodes.size(); ++n)
          {
            const Complex harmonic = std::polar(nodes[n].weight / (2 * pi), -m * nodes[n].phi);
            value += harmonic * waves[n].field.theta;
            slope += harmonic * waves[n].curl.phi;
          }
        sum += std::norm((regular * slope - regular_slope * value) * (pi * x / 2));
      }
    return 4 / k * sum;
  }

  /// Of the waves h_l(kr) X_lm, with the vector spherical harmonics X of one order l.
  double
  area(const int l, const double k, const std::vector<Wave> &waves) const
  {
    const double x = k * radius;
    const double regular = x * std::sph_bessel(l, x);
    const double regular_slope = (l + 1) * std::sph_bessel(l, x) - x * std::sph_bessel(l + 1, x);
    double sum = 0;
    for (int m = -l; m <= l; ++m)
      {
        Complex value = 0;
        Complex slope = 0;
        for (std::size_t n = 0; n < nodes.size(); ++n)
          {
            const Tangent harmonic = conjugate_harmonic(l, m, nodes[n]);
            const auto &[field, curl] = waves[n];
            value += nodes[n].weight * (harmonic.theta * field.theta + harmonic.phi * field.phi);
            slope += nodes[n].weight * (harmonic.theta * curl.phi - harmonic.phi * curl.theta);
          }
        sum += std::norm(x * (regular * slope - regular_slope * value));
      }
    return sum / (k * k);
  }

  static Tangent
  conjugate_harmonic(const int l, const int m, const Node &node)
  {
    const int a = std::abs(m);
    const double y = std::sph_legendre(l, a, node.theta);
    const double next = a < l ? std::sph_legendre(l, a + 1, node.theta) : 0;
    const double slope = a * y / std::tan(node.theta) + std::sqrt((l - a) * (l + a + 1)) * next;
    const Complex phase = std::polar(1 / std::sqrt(l * (l + 1)), -m * node.phi);
    return {phase * i * (m * y / std::sin(node.theta)), phase * slope};
  }

  std::vector<double> centre;
  double radius;
  int highest_order;
  std::vector<Node> nodes;
};

const bool registered = Polariton::register_observable<Multipoles>(
  "multipoles", "what each multipole of the bodies scatters.");
} // namespace
