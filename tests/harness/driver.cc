// Runs a .prm file of the harness and prints what must hold of it. The harness compares numbers to
// an absolute 1e-6, so errors are printed as powers of ten, and orders to the nearest half.

#include "base/text.h"
#include "simulator/program.h"
#include "simulator/study.h"

using namespace Polariton;
using namespace Polariton::internal;

namespace
{
Results
solve(const std::string &file, MPI_Comm communicator, Log &log)
{
  Study study(Parameters().read(file), {{communicator, 1}}, log);
  study.complete([] { return false; });
  return study.results;
}

std::string
bound(const double error)
{
  return "below 10^" + exactly(std::floor(std::log10(error)) + 1);
}

void
print(const Results &results)
{
  if (results.tables.count("convergence") != 0)
    {
      const std::vector<double> errors = results.tables.at("convergence").column("linf");
      std::cout << "order in the max norm: "
                << std::round(2 * std::log2(errors.end()[-2] / errors.back())) / 2 << '\n'
                << "error on the finest grid: " << bound(errors.back()) << '\n';
    }
  for (const auto &[name, value] : results.summary.others)
    if (contains(name, "_error") && name != "amplitudes_error")
      std::cout << name << " against the closed form: " << bound(value) << '\n';
}
} // namespace

int
main(int /*argc*/, char **argv)
{
  prepare_lone_process();
  MPI_Init(nullptr, nullptr);
  Log log;
  const Results results = solve(argv[1], MPI_COMM_WORLD, log);
  if (Resources{MPI_COMM_WORLD, 0}.rank() == 0)
    {
      print(results);
      if (results.summary.ranks > 1)
        for (const auto &[name, table] : solve(argv[1], MPI_COMM_SELF, log).tables)
          {
            const double difference = results.tables.at(name).difference(table, true);
            std::cout << name << " against one rank: "
                      << (difference < 1e-10 ? "the same to rounding" : bound(difference)) << '\n';
          }
      for (const std::string &warning : log.warnings)
        std::cout << "warning: " << warning << '\n';
    }
  MPI_Finalize();
}
