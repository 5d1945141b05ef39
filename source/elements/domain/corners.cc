#include "elements/domain/corners.h"

#include "base/text.h"
#include "numerics/roots.h"

#include <algorithm>
#include <map>
#include <utility>

namespace Polariton::internal::Elements
{
namespace
{
/// Directions that differ by less are one.
constexpr double tangent_angle = 0.2 * Units::deg;

constexpr std::size_t n_frequencies = 41;

/// Of a chain of wedges: from conductor to conductor, or else all the way round.
double
least_exponent_of_chain(const std::vector<std::pair<double, Complex>> &chain, const bool is_closed)
{
  // The potential and its flux pass through each wedge. Far from the real axis, a factor keeps that
  // bounded.
  bool is_scaled = false;
  const auto mismatch = [&](const Complex lambda) {
    std::array<Complex, 4> m = {{1, 0, 0, 1}};
    Complex scale = 1;
    for (const auto &[angle, weight] : chain)
      {
        const Complex phase = std::exp(imaginary_unit * lambda * angle);
        const Complex c = (phase * phase + 1.) / 2.;
        const Complex s = (phase * phase - 1.) * Complex(0, -0.5);
        m = {{c * m[0] + s / weight * m[2], c * m[1] + s / weight * m[3],
              c * m[2] - s * weight * m[0], c * m[3] - s * weight * m[1]}};
        scale *= phase;
      }
    const Complex value = is_closed ? m[0] + m[3] - 2. * scale : m[1];
    return is_scaled ? value : value / (scale * lambda * (is_closed ? lambda : 1.));
  };
  double least = 1;
  const auto try_from = [&](const Complex start, const double reach) {
    if (const auto root = find_root(mismatch, start, reach);
        root && (!is_scaled || std::abs(*root) > 0.01))
      least = std::min(least, std::abs(root->real()));
  };
  for (const double real : {0.1, 0.3, 0.5, 0.7, 0.9})
    try_from({real, 0.02}, 0.1);
  try_from({0.05, 0.2}, 0.1);
  is_scaled = true;
  for (const double real : {-0.5, 0.05, 0.5})
    for (const double imaginary : {0.6, 2., 7.})
      try_from({real, imaginary}, 0.1 + imaginary / 3);
  return least;
}

/// The directions in which segments leave a vertex, with those of the mirror images, in ascending
/// order.
std::vector<double>
directions_at(const Domain &domain, const Arrangement &arrangement, const unsigned int vertex)
{
  std::vector<Complex> ways;
  for (const Segment &segment : arrangement.segments)
    for (const int end : {0, 1})
      if (segment.ends[end] == vertex && !segment.is_wall)
        ways.push_back(segment.arc.tangent(end) * (end == 0 ? 1. : -1.));
  for (int side = 0; side < 4; ++side)
    if (coordinate(arrangement.vertices[vertex], side / 2) == domain.drawing.wall(side))
      {
        if (domain.boundaries[side] == Boundary::absorbing ||
            domain.boundaries[side] == Boundary::periodic)
          return {};
        for (const Complex way : std::vector(ways))
          ways.push_back(side < 2 ? -std::conj(way) : std::conj(way));
      }
  std::vector<double> angles(ways.size());
  std::transform(ways.begin(), ways.end(), angles.begin(),
                 [](const Complex way) { return std::arg(way); });
  std::sort(angles.begin(), angles.end());
  return angles;
}

/// Finds the exponents, each once, and remembers the worst place.
class Survey
{
public:
  explicit Survey(const Domain &domain)
    : domain(domain)
    , frequencies(domain.some_frequencies(n_frequencies))
  {
  }

  /// @p name says what and where it is, and @p mend what to do about it.
  double
  exponent(const std::vector<Wedge> &wedges, const std::string &name, const std::string &mend)
  {
    Key key;
    for (const Wedge &wedge : wedges)
      key.emplace_back(std::lround(wedge.angle * 1e4), wedge.material);
    Key least = key;
    for (std::size_t turn = 0; turn < 2 * key.size(); ++turn)
      {
        turn == key.size() ? std::reverse(key.begin(), key.end())
                           : void(std::rotate(key.begin(), key.begin() + 1, key.end()));
        least = std::min(least, key);
      }
    const auto [entry, is_new] = known.emplace(least, 1);
    if (is_new)
      entry->second = examine(wedges, name, mend);
    return entry->second;
  }

  /// Whether the thin wedge between two others has the opposite sign of ε, and slows waves without
  /// end.
  bool
  traps_waves(const Material *const thin,
              const Material *const left,
              const Material *const right) const
  {
    return thin != nullptr && (left != nullptr || right != nullptr) &&
           std::any_of(frequencies.begin(), frequencies.end(), [&](const double omega) {
             const auto is_metal = [&](const Material *const material) {
               return material == nullptr || material->epsilon(omega).real() < 0;
             };
             return is_metal(left) != is_metal(thin) && is_metal(right) != is_metal(thin);
           });
  }

  bool
  sees(const Polarization polarization) const
  {
    return domain.problem.source->excites(polarization, domain.problem.scene.dim);
  }

  double worst = 1;
  std::string warning;

private:
  using Key = std::vector<std::pair<long, const Material *>>;

  double
  examine(const std::vector<Wedge> &wedges, const std::string &name, const std::string &mend)
  {
    double least = sees(Polarization::s) ? least_exponent(wedges, frequencies[0], true) : 1;
    std::vector<double> unsafe;
    for (const double omega : frequencies)
      {
        const double own = sees(Polarization::p) ? least_exponent(wedges, omega, false) : 1;
        least = std::min(least, own);
        if (own < least_safe_exponent)
          unsafe.push_back(omega);
      }
    const auto format = [&](const double omega) {
      const Problem &problem = domain.problem;
      return problem.is_dimensionless
               ? rounded(omega, 3)
               : problem.root.format(to_number(rounded(2 * pi / omega, 3)).value(),
                                     Quantity::length);
    };
    if (least < worst && !unsafe.empty())
      warning = name + " has no limit " +
                (unsafe.size() > 1 ? "from " + format(unsafe.back()) + " to " : "at ") +
                format(unsafe.front()) + ": its potential goes as r^λ with Re λ down to " +
                rounded(std::round(least * 100) / 100, 2) +
                ". There the result depends on the smallest rounding, and may be off by more than "
                "its estimate. " +
                mend;
    worst = std::min(worst, least);
    return least;
  }

  const Domain &domain;
  std::vector<double> frequencies;
  std::map<Key, double> known;
};

/// The region in each wedge. That of a cusp lies between two segments that leave in one direction.
std::vector<std::pair<double, int>>
regions_around(const Domain &domain, const Arrangement &arrangement, const unsigned int vertex)
{
  const std::vector<double> angles = directions_at(domain, arrangement, vertex);
  const Complex place = arrangement.vertices[vertex];
  double shortest = std::numeric_limits<double>::infinity();
  for (const Segment &segment : arrangement.segments)
    if (segment.ends[0] == vertex || segment.ends[1] == vertex)
      shortest = std::min(shortest, segment.arc.length);

  std::vector<std::pair<double, int>> wedges;
  for (std::size_t i = 0; i < angles.size(); ++i)
    {
      const double angle = (i + 1 < angles.size() ? angles[i + 1] : angles[0] + 2 * pi) - angles[i];
      const Complex way = std::polar(1., angles[i] + angle / 2);
      Complex inside =
        place + way * std::min(10 * domain.drawing.tolerance / std::max(angle, tangent_angle),
                               shortest / 10);
      if (angle < tangent_angle)
        {
          std::vector<Complex> sides;
          for (const Segment &segment : arrangement.segments)
            for (const int end : {0, 1})
              if (const double t = shortest / (10 * segment.arc.length);
                  segment.ends[end] == vertex &&
                  std::abs(std::arg(segment.arc.tangent(end) * (end == 0 ? 1. : -1.) / way)) <
                    tangent_angle)
                sides.push_back(segment.arc(end == 0 ? t : 1 - t));

          // The other half of a cusp on a mirror is the same.
          if (sides.size() < 2)
            {
              wedges.emplace_back(0, -1);
              continue;
            }
          inside = (sides.front() + sides.back()) / 2.;
        }
      wedges.emplace_back(angle < tangent_angle ? 0 : angle, domain.drawing.region_at(inside));
    }
  return wedges;
}

void
survey_rims(const Domain &domain, const Arrangement &arrangement, Survey &survey)
{
  const Section &section = domain.problem.scene.section;
  for (const Segment &segment : arrangement.segments)
    for (std::size_t slab = 1; slab + 1 < domain.heights.size() && !segment.is_wall; ++slab)
      {
        const auto wedge = [&](const int side, const std::size_t number) {
          return Wedge{pi / 2, domain.regions[segment.regions[side]][number].fill.material};
        };
        survey.exponent(
          {wedge(0, slab - 1), wedge(0, slab), wedge(1, slab), wedge(1, slab - 1)},
          "the edge at x = " + section.format(domain.heights[slab], Quantity::length) +
            " through (y, z) = " + format_place(section, segment.arc(0.5)),
          "This is a rim of a prism, which 'Corner radius' does not round. Write a round body as "
          "'Revolved', where it does. Otherwise leave out that part of the band. A metal with less "
          "loss only makes it worse.");
      }
}
} // namespace

double
least_exponent(const std::vector<Wedge> &wedges, const double omega, const bool magnetic)
{
  const auto is_conductor = [](const Wedge &wedge) { return wedge.material == nullptr; };
  const std::size_t start =
    std::find_if(wedges.begin(), wedges.end(), is_conductor) - wedges.begin();
  double least = 1;
  std::vector<std::pair<double, Complex>> chain;
  for (std::size_t i = 1; i <= wedges.size(); ++i)
    if (const auto &[angle, material] = wedges[(start + i) % wedges.size()]; material != nullptr)
      chain.emplace_back(angle, magnetic ? 1 / material->permeability : material->epsilon(omega));
    else if (!chain.empty())
      least = std::min(least, least_exponent_of_chain(std::exchange(chain, {}), false));
  const auto differs = [&](const auto &wedge) { return wedge.second != chain[0].second; };
  return std::any_of(chain.begin(), chain.end(), differs) ? least_exponent_of_chain(chain, true)
                                                          : least;
}

Corners::Corners(const Domain &domain, const Arrangement &arrangement)
{
  const Problem &problem = domain.problem;
  const Symmetry::Kind kind = domain.symmetry.kind;
  Survey survey(domain);
  for (unsigned int vertex = 0; vertex < arrangement.vertices.size(); ++vertex)
    {
      const std::vector<std::pair<double, int>> around =
        regions_around(domain, arrangement, vertex);
      const std::size_t n = around.size();
      const bool has_cusp = std::any_of(around.begin(), around.end(),
                                        [](const auto &wedge) { return wedge.first == 0; });
      if (n < 2 || (n == 2 && std::abs(around[0].first - pi) < tangent_angle))
        continue;
      const std::string place = (kind == Symmetry::Kind::plane      ? ""
                                 : kind == Symmetry::Kind::revolved ? "(x, r) = "
                                                                    : "(y, z) = ") +
                                format_place(problem.scene.section, arrangement.vertices[vertex]);
      double exponent = 1;
      for (std::size_t slab = 0; slab + 1 < domain.heights.size(); ++slab)
        {
          const auto material = [&](const std::size_t i) {
            return domain.regions[around[i % n].second][slab].fill.material;
          };
          std::vector<Wedge> wedges;
          for (std::size_t i = 0; i < n; ++i)
            if (around[i].first > 0)
              wedges.push_back({around[i].first, material(i)});
            else if (std::min({around[i].second, around[(i + 1) % n].second,
                               around[(i + n - 1) % n].second}) >= 0 &&
                     survey.sees(Polarization::p) &&
                     survey.traps_waves(material(i), material(i + 1), material(i + n - 1)) &&
                     survey.worst > 0)
              {
                survey.worst = 0;
                survey.warning =
                  "the tangent contact of metals at " + place +
                  " has no limit: waves run into it and never "
                  "return, and the result may be off by more than its estimate. Leave a gap of at "
                  "least "
                  "0.3 nm, such as a thin spacer, or join the two with a rounded neck.";
              }
          exponent = std::min(
            exponent, survey.exponent(wedges, "the corner at " + place,
                                      "Round it with a 'Corner radius' that is true to the sample, "
                                      "or keep the faces from meeting at a sharp angle."));
        }
      if (!has_cusp || exponent < 0.9)
        all.push_back({vertex, exponent});
    }
  survey_rims(domain, arrangement, survey);
  worst_exponent = survey.worst;
  if (!survey.warning.empty())
    problem.log.warn(survey.warning);
}

std::vector<unsigned int>
Corners::vertices() const
{
  std::vector<unsigned int> numbers(all.size());
  std::transform(all.begin(), all.end(), numbers.begin(),
                 [](const Corner &corner) { return corner.vertex; });
  return numbers;
}
} // namespace Polariton::internal::Elements
