#include "results/table_kind.h"

#include "base/assertion.h"

namespace Polariton::internal
{
namespace
{
std::map<std::string, const TableKind *> &
kinds()
{
  static std::map<std::string, const TableKind *> all;
  return all;
}

const TableKind of_plugins("", 0);
} // namespace

TableKind::TableKind(std::string own_name, const unsigned int traits)
  : name(std::move(own_name))
  , traits(traits)
{
  ASSERT(kinds().count(name) == 0);
  kinds()[name] = this;
}

const TableKind &
TableKind::of(const std::string &name)
{
  for (std::size_t end = name.size(); end != std::string::npos && end > 0;
       end = name.rfind('-', end - 1))
    if (const auto found = kinds().find(name.substr(0, end)); found != kinds().end())
      return *found->second;
  return of_plugins;
}

namespace Tables
{
using Kind = TableKind;
const Kind amplitudes("amplitudes", Kind::holds_shares);
const Kind bodies("bodies", Kind::adds);
const Kind convergence("convergence", 0);
const Kind far_field("far-field", Kind::adds);
const Kind history("history", Kind::is_in_time);
const Kind layers("layers", Kind::adds | Kind::holds_shares);
const Kind map("map", Kind::adds | Kind::is_picture);
const Kind maps("maps", Kind::adds);
const Kind orders("orders", Kind::adds | Kind::holds_shares | Kind::counts_towards_accuracy);
const Kind outlines("outlines", Kind::adds | Kind::is_picture);
const Kind probe_spectra("probe-spectra", 0);
const Kind probes("probes", Kind::is_in_time);
const Kind resonances("resonances", 0);
const Kind signals(".signals", Kind::is_internal);
const Kind spectrum("spectrum", Kind::adds | Kind::counts_towards_accuracy);
const Kind spectrum_error("spectrum-error", Kind::adds);
const Kind spectrum_of_data("spectrum-data", Kind::adds);
const Kind spectrum_of_model(".spectrum-model", Kind::adds | Kind::is_internal);
} // namespace Tables
} // namespace Polariton::internal
