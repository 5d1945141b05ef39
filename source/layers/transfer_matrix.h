#ifndef polariton_layers_transfer_matrix_h
#define polariton_layers_transfer_matrix_h

#include "method/method.h"

namespace Polariton::internal
{
/// Whether the problem is one of flat layers under a plane wave, whose field has a closed form.
bool
is_for_transfer_matrix(const Problem &problem);

/// That closed form as a method. Input and summary.json count it among the elements.
MethodKind
transfer_matrix();
} // namespace Polariton::internal

#endif
