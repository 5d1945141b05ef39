#ifndef polariton_base_version_h
#define polariton_base_version_h

namespace Polariton::internal
{
extern const char *const version;
}

#endif
