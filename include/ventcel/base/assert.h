#pragma once

#include <cstdio>
#include <cstdlib>

/// Checks a contract between two parts of the code, in builds with VENTCEL_ASSERTIONS. A user's mistake gets an
/// InputError instead. Keep it out of the innermost loops: the tested build is also the one that users time.
#ifdef VENTCEL_ASSERTIONS
#define VENTCEL_ASSERT(condition, contract)                                                                            \
  ((condition) ? void() : ::ventcel::internal::broken_contract(__FILE__, __LINE__, #condition, contract))
#else
#define VENTCEL_ASSERT(condition, contract) static_cast<void>(sizeof(!(condition)))
#endif

namespace ventcel::internal
{
  [[noreturn]] inline void broken_contract(const char *file, const int line, const char *condition,
                                           const char *contract)
  {
    std::fprintf(stderr, "%s:%d: a bug in Ventcel: %s, but (%s) is false.\n", file, line, contract, condition);
    std::abort();
  }
} // namespace ventcel::internal
