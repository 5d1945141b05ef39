#include "base/version.h"

namespace Polariton::internal
{
const char *const version = POLARITON_VERSION;
}
