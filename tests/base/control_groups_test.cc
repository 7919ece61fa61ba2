#include <ventcel/base/control_groups.h>

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>

namespace ventcel
{
  namespace
  {
    /// The limit on a system that has these files.
    double limit_with(const std::map<std::string, std::string> &files,
                      double (*read_limit)(const std::string &) = cgroup_memory_limit)
    {
      std::string root = ::testing::TempDir() + "ventcel-XXXXXX";
      EXPECT_NE(mkdtemp(root.data()), nullptr);
      for (const auto &[name, text] : files)
      {
        std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
        std::ofstream(root + name) << text;
      }
      const double limit = read_limit(root);
      std::filesystem::remove_all(root);
      return limit;
    }

    TEST(Cgroup, TheLeastLimitAboveTheProcessCounts)
    {
      EXPECT_EQ(limit_with({{"/proc/self/cgroup", "0::/slurm/job:7/step\n"},
                            {"/sys/fs/cgroup/slurm/memory.max", "9000\n"},
                            {"/sys/fs/cgroup/slurm/job:7/memory.max", "4000\n"},
                            {"/sys/fs/cgroup/slurm/job:7/step/memory.max", "max\n"},
                            {"/sys/fs/cgroup/slurm/other/memory.max", "10\n"}}),
                4000);
    }

    TEST(Cgroup, VersionOneHasATreeForEachController)
    {
      EXPECT_EQ(limit_with({{"/proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/job\n0::/\n"},
                            {"/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "10\n"},
                            {"/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n"}}),
                2000);
    }

    TEST(Cgroup, AContainerSeesItsOwnGroupAsTheRoot)
    {
      EXPECT_EQ(limit_with({{"/proc/self/cgroup", "0::/docker/abc\n"}, {"/sys/fs/cgroup/memory.max", "3000\n"}}), 3000);
      EXPECT_EQ(limit_with({}), HUGE_VAL);
    }

    TEST(Cgroup, TheCoresAreTheQuotaOverItsPeriod)
    {
      EXPECT_EQ(limit_with({{"/proc/self/cgroup", "0::/pod/job\n"},
                            {"/sys/fs/cgroup/pod/cpu.max", "250000 100000\n"},
                            {"/sys/fs/cgroup/pod/job/cpu.max", "max 100000\n"}},
                           cgroup_core_limit),
                2.5);
      EXPECT_EQ(limit_with({{"/proc/self/cgroup", "6:cpuset:/\n5:cpu,cpuacct:/job\n"},
                            {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                            {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                            {"/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "100000\n"},
                            {"/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "50000\n"}},
                           cgroup_core_limit),
                2);
      EXPECT_EQ(limit_with({}, cgroup_core_limit), HUGE_VAL);
    }
  } // namespace
} // namespace ventcel
