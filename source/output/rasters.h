#ifndef polariton_output_rasters_h
#define polariton_output_rasters_h

#include "method/problem.h"

namespace Polariton::internal
{
/// The script for a map or for the geometry: panels to scale, with the outlines on them.
std::string
raster_script(const Problem &problem, const Results &results, const std::string &name);

/// The script for a sweep's spectra: a heat map of each column over wavelength and value.
std::string
heat_map_script(const Problem &problem,
                const Table &sweep,
                const std::string &name,
                const std::string &value_label,
                const std::string &value_tics);
} // namespace Polariton::internal

#endif
