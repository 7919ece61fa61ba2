#include <ventcel/base/memory.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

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

  double cgroup_memory_limit(const std::string &root)
  {
    // Each line is "number:controllers:path", with no controllers in version 2.
    double least = HUGE_VAL;
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string number, controllers, path;
         std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);)
    {
      if (!controllers.empty() && ("," + controllers + ",").find(",memory,") == std::string::npos)
        continue;
      const std::string mount = root + "/sys/fs/cgroup/" + controllers;
      const char *file = controllers.empty() ? "/memory.max" : "/memory.limit_in_bytes";
      for (std::size_t end = path.size(); end != std::string::npos;
           end = end == 0 ? std::string::npos : path.rfind('/', end - 1))
        if (double limit = 0; std::ifstream(mount + path.substr(0, end) + file) >> limit)
          least = std::min(least, limit);
    }
    return least;
  }

  double usable_memory(const unsigned int n_processes)
  {
    double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    bytes = std::min(bytes, cgroup_memory_limit()) / n_processes;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
      if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min(bytes, double(limit.rlim_cur));
    return bytes;
  }
} // namespace ventcel
