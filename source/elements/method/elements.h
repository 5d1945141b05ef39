#ifndef polariton_elements_method_elements_h
#define polariton_elements_method_elements_h

#include "method/method.h"

namespace Polariton::internal
{
/// Edge elements on a fitted mesh, with implicit steps.
MethodKind
elements();
} // namespace Polariton::internal

#endif
