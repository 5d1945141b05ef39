#include "output/report.h"

#include "base/files.h"
#include "base/text.h"
#include "base/version.h"
#include "input/input_listing.h"

#include <fstream>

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

bool
is_input(const Problem &problem, const std::filesystem::path &file)
{
  std::error_code ignored;
  return std::any_of(problem.input->files.begin(), problem.input->files.end(),
                     [&](const std::filesystem::path &input) {
                       return std::filesystem::equivalent(input, file, ignored);
                     });
}

/// Lengthen a name until, with any of the endings, it is not among @p taken nor a file of the
/// input.
std::string
free_name(const Problem &problem,
          const std::filesystem::path &directory,
          std::string name,
          const std::vector<std::string> &endings,
          const std::set<std::string> &taken = {})
{
  const std::string wanted = name;
  const auto clashes = [&](const std::string &ending) {
    return taken.count(name + ending) != 0 ||
           is_input(problem, directory / (file_name_part(name) + ending));
  };
  while (std::any_of(endings.begin(), endings.end(), clashes))
    name += "_";
  if (name != wanted)
    problem.log.say_once("The files of " + in_quotes(wanted) + " are called " + in_quotes(name) +
                         ", so that they replace no others.");
  return name;
}

/// The name of the files of each fitted material.
std::map<const MaterialCatalogue::Entry *, std::string>
names_of_fits(const Problem &problem, const std::filesystem::path &directory)
{
  const std::vector<std::string> endings = {".csv", "-data.csv", "-analytic.csv", ".prm"};
  std::map<const MaterialCatalogue::Entry *, std::string> names;
  std::set<std::string> taken;
  for (const MaterialCatalogue::Entry &entry : problem.materials->used())
    if (!entry.samples.empty())
      {
        names[&entry] =
          free_name(problem, directory, "material-" + entry.material.name, endings, taken);
        for (const std::string &ending : endings)
          taken.insert(names[&entry] + ending);
      }
  return names;
}

/// A parameters.prm that a run has written may be replaced when it is run again, but not a user's
/// own.
bool
is_handwritten(const std::filesystem::path &file)
{
  const std::vector<std::string> lines = split(read_text(file), '\n');
  return std::any_of(lines.begin(), lines.end(),
                     [](const std::string &line) {
                       return line.rfind('#', 0) == 0 || line.rfind("include", 0) == 0;
                     }) ||
         std::count(lines.begin(), lines.end(), "set Units = physical") +
             std::count(lines.begin(), lines.end(), "set Units = dimensionless") ==
           0;
}

std::string
summary_json(const Results &results, const MaterialCatalogue &materials, const Log &log)
{
  std::vector<std::string> members = {"\"version\": " + json_string(version),
                                      "\"method\": " + json_string(results.method)};
  for (const auto &[name, value] : results.summary.by_name())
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
} // namespace

bool
holds_finished_results(const std::filesystem::path &directory)
{
  std::ifstream summary(directory / "summary.json");
  const std::string text(std::istreambuf_iterator<char>(summary), {});
  return !text.empty() && !contains(text, "\n  \"unsettled\":");
}

void
add_fitted_materials(const Problem &problem,
                     const std::filesystem::path &directory,
                     Results &results)
{
  for (const auto &[entry, name] : names_of_fits(problem, directory))
    {
      const Material &material = entry->material;
      results.summary.others["misfit_" + material.name] = entry->misfit;
      results.summary.others["loss_misfit_" + material.name] = entry->loss_misfit;
      for (const auto &[omega, epsilon] : entry->samples)
        results.tables[name + "-data"].add(permittivity_row(omega, epsilon));

      std::vector<double> shown = problem.frequencies;
      for (int i = 0; i <= 200 && problem.frequencies.empty(); ++i)
        shown.push_back(material.highest_frequency *
                        std::pow(material.lowest_frequency / material.highest_frequency, i / 200.));
      for (const double omega : shown)
        results.tables[name].add(permittivity_row(omega, material.epsilon(omega)));
    }
}

void
write_tables(const Problem &problem,
             Results &results,
             const OutputDirectory &directory,
             std::map<std::string, std::string> files)
{
  auto &tables = results.tables;
  for (auto table = tables.begin(); table != tables.end();)
    if (const std::string name = free_name(problem, directory.path, table->first, {".csv"});
        name != table->first)
      {
        tables[name] = table->second;
        table = tables.erase(table);
      }
    else
      ++table;

  for (const auto &[name, table] : tables)
    files[file_name_part(name) + ".csv"] = table.csv();
  directory.write(files);
}

void
write_report(const Problem &problem, Results &results, const OutputDirectory &directory)
{
  std::map<std::string, std::string> files;
  for (const auto &[entry, name] : names_of_fits(problem, directory.path))
    {
      const Material &material = entry->material;
      files[file_name_part(name) + ".prm"] =
        "# Fitted from " + rounded(2 * pi / material.highest_frequency) + " nm to " +
        rounded(2 * pi / material.lowest_frequency) + " nm, with an rms relative misfit of " +
        rounded(entry->misfit, 2) + ".\n" +
        (material.citation.empty() ? "" : "# Data: " + material.citation + " \n") +
        material_block(material);
    }
  const std::filesystem::path listing = directory.path / "parameters.prm";
  const bool keeps_listing = is_input(problem, listing) && is_handwritten(listing);
  files[(keeps_listing ? free_name(problem, directory.path, "parameters", {".prm"})
                       : "parameters") +
        ".prm"] = list_used_values(*problem.input);
  files["summary.json"] = summary_json(results, *problem.materials, problem.log);
  write_tables(problem, results, directory, std::move(files));
}
} // namespace Polariton::internal
