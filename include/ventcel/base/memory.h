#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <string>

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

  /// The least limit of this process's control groups and those above them, as a container, Slurm or systemd sets it.
  /// Infinite if there is none. `root` stands before /proc and /sys.
  double cgroup_memory_limit(const std::string &root = "");

  /// The bytes that this process may use: its share of the machine's memory, or less if it has a limit.
  double usable_memory(unsigned int n_processes);
} // namespace ventcel
