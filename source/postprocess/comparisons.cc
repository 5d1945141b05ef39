#include "postprocess/comparisons.h"

#include "analytic/closed_forms.h"
#include "base/text.h"

#include <utility>

namespace Polariton::internal
{
namespace
{
/// Fits may move a spectrum by this much without a warning.
constexpr double harmless_effect = 0.01;

/// The scene with constants that have the measured permittivities at one frequency.
Scene
measured_at(const Problem &problem, const double omega, std::list<Material> &constants)
{
  Scene scene = problem.scene;
  for (const MaterialCatalogue::Entry &entry : problem.materials->used())
    if (entry.data && entry.data->range().holds(omega))
      {
        const Complex epsilon = entry.data->epsilon(omega);
        Material &constant = constants.emplace_back();
        constant.name = entry.material.name;
        constant.permittivity = epsilon.real();
        constant.conductivity = std::max(epsilon.imag(), 0.) * omega;
        const auto replace_in = [&](std::vector<const Material *> &materials) {
          std::replace(materials.begin(), materials.end(), &entry.material,
                       &std::as_const(constant));
        };
        replace_in(scene.host.materials);
        for (Body &body : scene.bodies)
          replace_in(body.materials);
      }
  return scene;
}
} // namespace

void
add_closed_forms(const Problem &problem, Results &results)
{
  Results exact;
  for (const double omega : problem.frequencies)
    add_rows(closed_form(problem.scene, *problem.source, problem.probes, omega), omega,
             problem.is_dimensionless, exact);
  for (const auto &[name, table] : exact.tables)
    if (const auto own = results.tables.find(name); own != results.tables.end())
      {
        Table twin;
        for (std::size_t i = 0; i < table.rows.size(); ++i)
          {
            Row row = table.row(i);
            row.erase(
              std::remove_if(row.begin(), row.end(),
                             [&](const auto &cell) { return !own->second.has(cell.first); }),
              row.end());
            twin.add(row);
          }
        results.tables[name + closed_form_ending] = twin;
      }
}

void
add_spectrum_of_data(const Problem &problem, Results &results)
{
  const auto &entries = problem.materials->used();
  if (!problem.wave() ||
      std::none_of(entries.begin(), entries.end(), [](const auto &entry) { return entry.data; }))
    return;
  for (const double omega : problem.frequencies)
    {
      std::list<Material> constants;
      const Rows modelled = closed_form(problem.scene, *problem.source, {}, omega);
      if (modelled.empty())
        return;
      const Rows measured =
        closed_form(measured_at(problem, omega, constants), *problem.source, {}, omega);
      add_rows({{Tables::spectrum_of_data, measured.at(Tables::spectrum)},
                {Tables::spectrum_of_model, modelled.at(Tables::spectrum)}},
               omega, problem.is_dimensionless, results);
    }
}

void
compare_with_twins(Results &results, Log &log, const bool prints, const bool is_closed_form)
{
  for (const auto &[name, table] : results.tables)
    if (const auto exact = results.tables.find(name + closed_form_ending);
        exact != results.tables.end())
      {
        const bool relative = !TableKind::of(name).has_absolute_errors(table);
        const double error = results.summary.others[name + "_error"] =
          table.difference(exact->second, relative);
        if (prints && !is_closed_form)
          log.say(name + ".csv is within " + rounded(error, 2) +
                  (relative ? " of its peak from" : " of") + " the closed form.");
      }

  if (results.tables.count(Tables::spectrum_of_data) == 0 ||
      results.tables.count(Tables::spectrum_of_model) == 0)
    return;
  const Table &measured = results.tables.at(Tables::spectrum_of_data);
  const double effect = results.tables.at(Tables::spectrum_of_model)
                          .difference(measured, !Tables::spectrum.has_absolute_errors(measured));
  results.summary.fit_effect = effect;
  const std::string news = "the fitted models move the spectrum by up to " + rounded(effect, 2) +
                           " from that of the measured constants, which is in spectrum-data.csv.";
  if (effect > harmless_effect)
    log.warn(news + " Narrow the band or, if a fit has met its 'Fit tolerance', lower that.");
  else if (prints)
    log.say("T" + news.substr(1));
}
} // namespace Polariton::internal
