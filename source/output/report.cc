#include "output/report.h"

#include "base/files.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/version.h"

namespace Polariton::internal
{
namespace
{
std::string
json_string(const std::string &text)
{
  const char *const digits = "0123456789abcdef";
  std::string result = "\"";
  for (const unsigned char c : text)
    if (c < ' ' || c == '"' || c == '\\')
      result += {'\\', 'u', '0', '0', digits[c / 16], digits[c % 16]};
    else
      result += static_cast<char>(c);
  return result + '"';
}

Row
permittivity_row(const double omega, const Complex epsilon)
{
  return {
    {"wavelength_nm", 2 * pi / omega}, {"eps_real", epsilon.real()}, {"eps_imag", epsilon.imag()}};
}
} // namespace

void
add_fitted_materials(const MaterialCatalogue &materials,
                     const std::vector<double> &frequencies,
                     Results &results)
{
  for (const auto &[material, samples, misfit] : materials.used())
    {
      if (samples.empty())
        continue;
      const std::string name = "material-" + material.name;
      results.figures["misfit_" + material.name] = misfit;
      for (const auto &[omega, epsilon] : samples)
        results.tables[name + "-data"].add(permittivity_row(omega, epsilon));

      std::vector<double> shown = frequencies;
      for (int i = 0; i <= 200 && frequencies.empty(); ++i)
        shown.push_back(material.highest_frequency *
                        std::pow(material.lowest_frequency / material.highest_frequency, i / 200.));
      for (const double omega : shown)
        results.tables[name].add(permittivity_row(omega, material.epsilon(omega)));
    }
}

std::string
summary_json(const Results &results, const MaterialCatalogue &materials, const Log &log)
{
  std::vector<std::string> members = {"\"version\": " + json_string(version)};
  for (const auto &[name, value] : results.figures)
    members.push_back(json_string(name) + ": " + (std::isfinite(value) ? exactly(value) : "null"));

  std::vector<std::string> citations;
  for (const auto &entry : materials.used())
    if (!entry.material.citation.empty())
      citations.push_back(json_string(entry.material.name) + ": " +
                          json_string(entry.material.citation));
  members.push_back("\"citations\": {" + join(citations, ", ") + "}");

  std::vector<std::string> warnings(log.warnings.size());
  std::transform(log.warnings.begin(), log.warnings.end(), warnings.begin(), json_string);
  members.push_back("\"warnings\": [" + join(warnings, ", ") + "]");
  return "{\n  " + join(members, ",\n  ") + "\n}\n";
}

void
write_report(const Results &results,
             const MaterialCatalogue &materials,
             const std::filesystem::path &directory,
             const Log &log)
{
  for (const auto &[name, table] : results.tables)
    write_file(directory / (file_name_part(name) + ".csv"), table.csv());
  for (const auto &[material, samples, misfit] : materials.used())
    if (!samples.empty())
      write_file(directory / (file_name_part("material-" + material.name) + ".prm"),
                 "# Fitted from " + rounded(2 * pi / material.highest_frequency) + " nm to " +
                   rounded(2 * pi / material.lowest_frequency) +
                   " nm, with an rms relative misfit of " + rounded(misfit, 2) + ".\n" +
                   (material.citation.empty() ? "" : "# Data: " + material.citation + " \n") +
                   material_block(material));
  write_file(directory / "summary.json", summary_json(results, materials, log));
}
} // namespace Polariton::internal
