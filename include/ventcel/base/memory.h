#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace ventcel
{
  /// Numbers without initial values, aligned to a cache line.
  class Buffer
  {
  public:
    Buffer() = default;
    explicit Buffer(std::size_t size);

    double *data() const { return values.get(); }
    std::size_t size() const { return count; }

  private:
    struct Free
    {
      void operator()(double *pointer) const { std::free(pointer); }
    };
    std::unique_ptr<double, Free> values;
    std::size_t count = 0;
  };

  /// The bytes that this process may use: its share of the machine's memory, or less if it has a limit.
  double usable_memory(unsigned int n_processes);
} // namespace ventcel
