#ifndef polariton_light_rows_h
#define polariton_light_rows_h

#include "light/source.h"
#include "results/results.h"

namespace Polariton::internal
{
// The columns that closed forms and both methods write, each named in one place.

/// The first two columns of a spectrum.
Row
frequency_columns(double omega, bool is_dimensionless);

/// Append each row to the table of its name and @p suffix, behind the columns of its frequency.
void
add_rows(const Rows &rows,
         double omega,
         bool is_dimensionless,
         Results &results,
         const std::string &suffix = "");

/// Add the columns of @p more to those of the same tables.
void
merge(const Rows &more, Rows &rows);

/// `_nm` for widths in 2D, and `_nm2` for areas in 3D.
std::string
cross_section_unit(int dim);

Rows
cross_section_rows(int dim, double scattering, double absorption, double extinction);

/// R, T, A and the absorption of each inner layer, from the share of power that passes each face.
Rows
stack_rows(const Host &host, const std::vector<double> &flux);

Rows
amplitude_rows(Complex reflected, Complex transmitted);

/// The components along @p axes of the field at each probe.
Rows
probe_rows(const std::vector<Amplitude> &fields, const std::array<bool, 3> &axes);

/// The components that this source sets going.
std::array<bool, 3>
axes_of(const Source &source, int dim);

/// The name of a wavelength's column in the table of the far field.
std::string
far_field_column(double omega);
} // namespace Polariton::internal

#endif
