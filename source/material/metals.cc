#include "material/metals.h"

#include <polariton/units.h>

#include <array>
#include <cmath>

namespace Polariton::internal
{
namespace
{
/// Oscillator strength, damping and resonance. The first line of a metal is its Drude term.
using Line = std::array<double, 3>;

/// Energies are in eV.
Material
metal(const char *const symbol,
      const std::array<double, 2> &range,
      const double plasma,
      const std::vector<Line> &lines)
{
  using Units::eV;
  Material material;
  material.name = symbol;
  material.citation = "Rakić, Djurišić, Elazar and Majewski, Appl. Opt. 37, 5271 (1998)";
  material.lowest_frequency = range[0] * eV;
  material.highest_frequency = range[1] * eV;
  for (const auto &[strength, damping, resonance] : lines)
    if (resonance == 0)
      material.drude_terms.push_back({std::sqrt(strength) * plasma * eV, damping * eV});
    else
      material.lorentz_terms.push_back(
        {strength * std::pow(plasma / resonance, 2), resonance * eV, damping * eV});
  return material;
}
} // namespace

const std::vector<Material> &
built_in_materials()
{
  // clang-format off
  static const std::vector<Material> materials = {
    Material(),
    metal("Ag", {0.1, 5}, 9.01,  {{0.845, 0.048, 0}, {0.065, 3.886, 0.816}, {0.124, 0.452, 4.481},
                                  {0.011, 0.065, 8.185}, {0.840, 0.916, 9.083}, {5.646, 2.419, 20.29}}),
    metal("Au", {0.2, 5}, 9.03,  {{0.760, 0.053, 0}, {0.024, 0.241, 0.415}, {0.010, 0.345, 0.830},
                                  {0.071, 0.870, 2.969}, {0.601, 2.494, 4.304}, {4.384, 2.214, 13.32}}),
    metal("Cu", {0.1, 6}, 10.83, {{0.575, 0.030, 0}, {0.061, 0.378, 0.291}, {0.104, 1.056, 2.957},
                                  {0.723, 3.213, 5.300}, {0.638, 4.305, 11.18}}),
    metal("Al", {0.1, 6}, 14.98, {{0.523, 0.047, 0}, {0.227, 0.333, 0.162}, {0.050, 0.312, 1.544},
                                  {0.166, 1.351, 1.808}, {0.030, 3.382, 3.473}}),
    metal("Be", {0.1, 5}, 18.51, {{0.084, 0.035, 0}, {0.031, 1.664, 0.100}, {0.140, 3.395, 1.032},
                                  {0.530, 4.454, 3.183}, {0.130, 1.802, 4.604}}),
    metal("Cr", {0.1, 5}, 10.75, {{0.168, 0.047, 0}, {0.151, 3.175, 0.121}, {0.150, 1.305, 0.543},
                                  {1.149, 2.676, 1.970}, {0.825, 1.335, 8.775}}),
    metal("Ni", {0.2, 5}, 15.92, {{0.096, 0.048, 0}, {0.100, 4.511, 0.174}, {0.135, 1.334, 0.582},
                                  {0.106, 2.178, 1.597}, {0.729, 6.292, 6.089}}),
    metal("Pd", {0.1, 5}, 9.72,  {{0.330, 0.008, 0}, {0.649, 2.950, 0.336}, {0.121, 0.555, 0.501},
                                  {0.638, 4.621, 1.659}, {0.453, 3.236, 5.715}}),
    metal("Pt", {0.1, 5}, 9.59,  {{0.333, 0.080, 0}, {0.191, 0.517, 0.780}, {0.659, 1.838, 1.314},
                                  {0.547, 3.668, 3.141}, {3.576, 8.517, 9.249}}),
    metal("Ti", {0.1, 5}, 7.29,  {{0.148, 0.082, 0}, {0.899, 2.276, 0.777}, {0.393, 2.518, 1.545},
                                  {0.187, 1.663, 2.509}, {0.001, 1.762, 19.43}}),
    metal("W",  {0.1, 5}, 13.22, {{0.206, 0.064, 0}, {0.054, 0.530, 1.004}, {0.166, 1.281, 1.917},
                                  {0.706, 3.332, 3.580}, {2.590, 5.836, 7.498}})};
  // clang-format on
  return materials;
}
} // namespace Polariton::internal
