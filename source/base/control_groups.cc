#include <ventcel/base/control_groups.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace ventcel
{
  namespace
  {
    /// The least `limit_in(folder, is_version_one)` over the groups of a controller.
    template <typename Limit>
    double least_group_limit(const std::string &root, const std::string &controller, const Limit &limit_in)
    {
      // Each line is "number:controllers:path", with no controllers in version 2.
      double least = HUGE_VAL;
      std::ifstream groups(root + "/proc/self/cgroup");
      const std::string listed = "," + controller + ",", mounts = root + "/sys/fs/cgroup/";
      for (std::string number, controllers, path;
           std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);)
      {
        if (!controllers.empty() && ("," + controllers + ",").find(listed) == std::string::npos)
          continue;
        const std::string mount = mounts + controllers;
        for (std::size_t end = path.size(); end != std::string::npos;
             end = end == 0 ? std::string::npos : path.rfind('/', end - 1))
          least = std::min(least, limit_in(mount + path.substr(0, end), !controllers.empty()));
      }
      return least;
    }

    double bytes_of_group(const std::string &folder, const bool is_version_one)
    {
      double bytes = 0;
      return std::ifstream(folder + (is_version_one ? "/memory.limit_in_bytes" : "/memory.max")) >> bytes ? bytes
                                                                                                          : HUGE_VAL;
    }

    /// No quota is "max" in version 2, and -1 in version 1.
    double cores_of_group(const std::string &folder, const bool is_version_one)
    {
      double quota = 0, period = 0;
      if (is_version_one)
      {
        std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
        std::ifstream(folder + "/cpu.cfs_period_us") >> period;
      }
      else
        std::ifstream(folder + "/cpu.max") >> quota >> period;
      return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
    }
  } // namespace

  double cgroup_memory_limit(const std::string &root)
  {
    return least_group_limit(root, "memory", bytes_of_group);
  }

  double cgroup_core_limit(const std::string &root)
  {
    return least_group_limit(root, "cpu", cores_of_group);
  }
} // namespace ventcel
