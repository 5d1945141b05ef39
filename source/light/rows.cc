#include "light/rows.h"

#include "base/text.h"

namespace Polariton::internal
{
Row
frequency_columns(const double omega, const bool is_dimensionless)
{
  return {{"wavelength_nm", 2 * pi / omega},
          {"energy_eV", omega / (is_dimensionless ? 1 : Units::eV)}};
}

void
add_rows(const Rows &rows,
         const double omega,
         const bool is_dimensionless,
         Results &results,
         const std::string &suffix)
{
  for (const auto &[name, row] : rows)
    {
      Row whole = frequency_columns(omega, is_dimensionless);
      whole.insert(whole.end(), row.begin(), row.end());
      results.tables[name + suffix].add(whole);
    }
}

void
merge(const Rows &more, Rows &rows)
{
  for (const auto &[name, row] : more)
    rows[name].insert(rows[name].end(), row.begin(), row.end());
}

std::string
cross_section_unit(const int dim)
{
  return dim == 3 ? "_nm2" : "_nm";
}

Rows
cross_section_rows(const int dim,
                   const double scattering,
                   const double absorption,
                   const double extinction)
{
  const std::string unit = cross_section_unit(dim);
  return {{Tables::spectrum,
           {{"scattering" + unit, scattering},
            {"absorption" + unit, absorption},
            {"extinction" + unit, extinction}}}};
}

Rows
stack_rows(const Host &host, const std::vector<double> &flux)
{
  Rows result = {
    {Tables::spectrum, {{"R", 1 - flux[0]}, {"T", flux.back()}, {"A", flux[0] - flux.back()}}}};
  for (std::size_t layer = 1; layer < flux.size(); ++layer)
    result[Tables::layers].emplace_back("A_" + std::to_string(layer) + "_" +
                                          host.materials[layer]->name,
                                        flux[layer - 1] - flux[layer]);
  return result;
}

Rows
amplitude_rows(const Complex reflected, const Complex transmitted)
{
  return {{Tables::amplitudes,
           {{"r_real", reflected.real()},
            {"r_imag", reflected.imag()},
            {"t_real", transmitted.real()},
            {"t_imag", transmitted.imag()}}}};
}

Rows
probe_rows(const std::vector<Amplitude> &fields, const std::array<bool, 3> &axes)
{
  Rows rows;
  for (std::size_t i = 0; i < fields.size(); ++i)
    for (int axis = 0; axis < 3; ++axis)
      if (const std::string name = std::string("E") + "xyz"[axis] + "_" + std::to_string(i);
          axes[axis])
        merge(
          {{Tables::probe_spectra,
            {{name + "_real", fields[i][axis].real()}, {name + "_imag", fields[i][axis].imag()}}}},
          rows);
  return rows;
}

std::array<bool, 3>
axes_of(const Source &source, const int dim)
{
  const bool is_p = source.excites(Polarization::p, dim);
  return {{is_p, is_p, source.excites(Polarization::s, dim)}};
}

std::string
far_field_column(const double omega)
{
  return "at_" + rounded(2 * pi / omega, 8) + "_nm";
}
} // namespace Polariton::internal
