#include <ventcel/base/control_groups.h>
#include <ventcel/base/memory.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

namespace ventcel
{
  Buffer::Buffer(const std::size_t size)
    : count(size)
  {
    constexpr std::size_t cache_line = 64;
    const std::size_t bytes = (size * sizeof(double) / cache_line + 1) * cache_line;
    values.reset(static_cast<double *>(std::aligned_alloc(cache_line, bytes)));
    if (!values)
      throw std::bad_alloc();
  }

  double usable_memory(const unsigned int n_processes)
  {
    double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    static const double of_group = cgroup_memory_limit();
    bytes = std::min(bytes, of_group) / n_processes;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
      if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min(bytes, double(limit.rlim_cur));
    return bytes;
  }
} // namespace ventcel
