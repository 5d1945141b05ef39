#include "results/results.h"

#include <algorithm>

namespace Polariton::internal
{
namespace
{
struct Member
{
  const char *name;
  Summary::Figure Summary::*figure;
  bool adds = false;
};

const std::vector<Member> members = {{"degree", &Summary::degree},
                                     {"dimension", &Summary::dimension},
                                     {"direct_solves", &Summary::direct_solves},
                                     {"end_time", &Summary::end_time},
                                     {"error_estimate", &Summary::error_estimate},
                                     {"factor_bytes", &Summary::factor_bytes},
                                     {"factor_operations", &Summary::factor_operations},
                                     {"factor_seconds", &Summary::factor_seconds, true},
                                     {"far_field_uncertainty", &Summary::far_field_uncertainty},
                                     {"fit_effect", &Summary::fit_effect},
                                     {"highest_order", &Summary::highest_order},
                                     {"last_spectrum_change", &Summary::last_spectrum_change},
                                     {"levels", &Summary::levels},
                                     {"memory_estimate_bytes", &Summary::memory_estimate_bytes},
                                     {"nodes", &Summary::nodes},
                                     {"power_imbalance", &Summary::power_imbalance},
                                     {"probe_error_estimate", &Summary::probe_error_estimate},
                                     {"ranks", &Summary::ranks},
                                     {"rounding_error", &Summary::rounding_error},
                                     {"runs", &Summary::runs, true},
                                     {"spacing", &Summary::spacing},
                                     {"stepping_seconds", &Summary::stepping_seconds, true},
                                     {"steps", &Summary::steps},
                                     {"threads", &Summary::threads},
                                     {"time_step", &Summary::time_step},
                                     {"total_seconds", &Summary::total_seconds, true},
                                     {"unsettled", &Summary::unsettled}};
} // namespace

void
Summary::merge(const Summary &other)
{
  for (const auto &[name, figure, adds] : members)
    if (const Figure &theirs = other.*figure)
      this->*figure = adds ? (this->*figure).value_or(0) + *theirs
                           : std::max((this->*figure).value_or(0), *theirs);
  for (const auto &[name, value] : other.others)
    others[name] = std::max(others[name], value);
}

std::map<std::string, double>
Summary::by_name() const
{
  std::map<std::string, double> figures = others;
  for (const auto &[name, figure, adds] : members)
    if (this->*figure)
      figures[name] = *(this->*figure);
  return figures;
}

Summary
Summary::from_names(std::map<std::string, double> figures)
{
  Summary summary;
  for (const auto &[name, figure, adds] : members)
    if (const auto entry = figures.extract(name))
      summary.*figure = entry.mapped();
  summary.others = std::move(figures);
  return summary;
}
} // namespace Polariton::internal
