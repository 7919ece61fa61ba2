#pragma once

#include <string>

/// The least limits of this process's control groups and those above them, as a container, Slurm or systemd sets them.
/// Each is infinite if there is none. `root` stands before /proc and /sys.
namespace ventcel
{
  /// In bytes.
  double cgroup_memory_limit(const std::string &root = "");

  /// The processor time for each second, in cores.
  double cgroup_core_limit(const std::string &root = "");
} // namespace ventcel
