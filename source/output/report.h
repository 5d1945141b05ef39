#ifndef polariton_output_report_h
#define polariton_output_report_h

#include "base/log.h"
#include "base/table.h"
#include "material/catalogue.h"

#include <filesystem>

namespace Polariton::internal
{
/// For each fitted material, tables of the model at these frequencies and of the data, and its
/// misfit.
void
add_fitted_materials(const MaterialCatalogue &materials,
                     const std::vector<double> &frequencies,
                     Results &results);

std::string
summary_json(const Results &results, const MaterialCatalogue &materials, const Log &log);

/// A CSV file for each table, a `Material` block for each fit, and summary.json.
void
write_report(const Results &results,
             const MaterialCatalogue &materials,
             const std::filesystem::path &directory,
             const Log &log);
} // namespace Polariton::internal

#endif
