#ifndef polariton_method_vtk_flags_h
#define polariton_method_vtk_flags_h

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace Polariton::internal
{
/// Quick compression, and the same bytes for the same field.
inline dealii::DataOutBase::VtkFlags
vtk_flags()
{
  dealii::DataOutBase::VtkFlags flags;
  flags.print_date_and_time = false;
#if DEAL_II_VERSION_GTE(9, 5, 0)
  flags.compression_level = dealii::DataOutBase::CompressionLevel::best_speed;
#else
  flags.compression_level = dealii::DataOutBase::VtkFlags::best_speed;
#endif
  return flags;
}

/// What @p write puts into a stream, with numbers as ParaView reads them, whatever the host's
/// locale.
template <typename Write>
std::string
vtk_text(const Write &write)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  write(text);
  return text.str();
}
} // namespace Polariton::internal

#endif
