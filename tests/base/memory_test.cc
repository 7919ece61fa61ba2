#include <ventcel/base/memory.h>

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
    double limit_with(const std::map<std::string, std::string> &files)
    {
      std::string root = ::testing::TempDir() + "ventcel-XXXXXX";
      EXPECT_NE(mkdtemp(root.data()), nullptr);
      for (const auto &[name, text] : files)
      {
        std::filesystem::create_directories(std::filesystem::path(root + name).parent_path());
        std::ofstream(root + name) << text;
      }
      const double limit = cgroup_memory_limit(root);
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
  } // namespace
} // namespace ventcel
