#include "support/solve.h"

#include "base/files.h"
#include "base/text.h"
#include "simulator/declarations.h"
#include "simulator/study.h"

#include <polariton/exceptions.h>

#include <unistd.h>

namespace Polariton::Testing
{
using namespace internal;

namespace
{
Outcome
study(const Parameters &parameters, const unsigned int n_threads, const bool runs)
{
  Log log;
  Study study(parameters, {{MPI_COMM_SELF, n_threads}}, log);
  study.require_complete(false);
  if (runs)
    study.complete([] { return false; });
  return {study.results, study.results.summary.by_name(), log.warnings};
}

struct ScratchDirectory
{
  ~ScratchDirectory()
  {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path =
    std::filesystem::temp_directory_path() / ("polariton-test-" + std::to_string(getpid()));
};
} // namespace

Settings
Settings::operator+(const Settings &more) const
{
  Settings all = *this;
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

Settings
layers(const std::string &materials, const std::string &thicknesses)
{
  return {"Geometry/Model name=layers", "Geometry/Layers/Materials=" + materials,
          "Geometry/Layers/Thicknesses=" + thicknesses};
}

Settings
wire(const std::string &materials, const std::string &radii)
{
  return {"Geometry/Model name=cylinder", "Geometry/Cylinder/Materials=" + materials,
          "Geometry/Cylinder/Radii=" + radii, "Scheme/Spacing=3 nm"};
}

Settings
ellipse(const std::string &material)
{
  return {"Geometry/Model name=ellipse", "Geometry/Ellipse/Materials=" + material,
          "Geometry/Ellipse/Semi-axes=36 nm, 29 nm", "Scheme/Spacing=3 nm"};
}

Settings
grating(const std::string &materials)
{
  return {"Geometry/Model name=grating", "Geometry/Grating/Materials=" + materials,
          "Geometry/Grating/Period=300 nm", "Geometry/Grating/Depth=30 nm", "Scheme/Spacing=8 nm"};
}

Settings
band(const std::string &from, const std::string &to, const int n_points)
{
  return {"Spectrum/From=" + from, "Spectrum/To=" + to,
          "Spectrum/Points=" + std::to_string(n_points)};
}

std::vector<double>
Outcome::column(const std::string &table, const std::string &name) const
{
  return tables.at(table).column(name);
}

double
Outcome::distance_to(const Outcome &other, const std::string &table) const
{
  return tables.at(table).difference(other.tables.at(table), true);
}

double
Outcome::order(const unsigned int level, const std::string &norm) const
{
  const std::vector<double> errors = column("convergence", norm);
  return std::log2(errors.at(level) / errors.at(level + 1));
}

bool
Outcome::warns_of(const std::string &words) const
{
  return contains(join(warnings, "\n"), words);
}

Parameters
parameters_of(const Settings &settings)
{
  Parameters parameters;
  parameters.read(POLARITON_TEST_DATA "/materials.prm");
  for (const std::string &assignment : settings)
    Parameters::Access::set_from_command_line(parameters, assignment);
  return parameters;
}

Outcome
solve(const Parameters &parameters, const unsigned int n_threads)
{
  return study(parameters, n_threads, true);
}

Outcome
solve(const Settings &settings, const unsigned int n_threads)
{
  return solve(parameters_of(settings), n_threads);
}

std::string
refusal(const Settings &settings)
{
  try
    {
      study(parameters_of(settings), 1, false);
      return "";
    }
  catch (const InputError &error)
    {
      return error.what();
    }
}

std::string
scratch_file(const std::string &name, const std::string &content)
{
  static const ScratchDirectory directory;
  std::filesystem::create_directories(directory.path);
  write_file(directory.path / name, content);
  return directory.path / name;
}
} // namespace Polariton::Testing
