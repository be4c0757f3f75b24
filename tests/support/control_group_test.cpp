#include "kerrball/support/control_group.hpp"

#include <filesystem>
#include <fstream>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

namespace kerrball::testing {

/// A mock of /proc/self, with its hierarchies in the same directory.
struct GroupFiles : TemporaryDirectory {
  void append_line(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(path(file)).parent_path());
    std::ofstream(path(file), std::ios::app) << text << '\n';
  }
  void mount(const std::string& top, const std::string& directory, const std::string& kind) const {
    append_line("mountinfo",
                "30 24 0:26 " + top + " " + path(directory) + " rw shared:4 - " + kind);
  }
  double read_cpu_limit() const { return read_control_group_cpu_limit(path("")).value_or(-1); }
  double read_memory_limit() const {
    return read_control_group_memory_limit(path("")).value_or(-1);
  }
};

BOOST_AUTO_TEST_SUITE(control_groups)

BOOST_FIXTURE_TEST_CASE(applies_limit_of_ancestor_group, GroupFiles) {
  mount("/", "two\\040words", "cgroup2 cgroup2 rw");
  append_line("cgroup", "0::/slurm/job:7/step");
  append_line("two words/slurm/job:7/step/memory.max", "max");
  append_line("two words/slurm/job:8/memory.max", "5");
  BOOST_TEST(read_memory_limit() == -1);
  append_line("two words/slurm/memory.max", "9000");
  BOOST_TEST(read_memory_limit() == 9000);
  append_line("two words/slurm/job:7/memory.max", "2000");
  BOOST_TEST(read_memory_limit() == 2000);
}

BOOST_FIXTURE_TEST_CASE(version_1_is_read_from_the_memory_controller, GroupFiles) {
  mount("/", "cpu", "cgroup cgroup rw,cpu");
  mount("/", "memory", "cgroup cgroup rw,memory");
  append_line("cgroup", "5:cpu:/other\n4:memory:/job\n0::/");
  append_line("cpu/memory.limit_in_bytes", "1");
  append_line("memory/other/memory.limit_in_bytes", "2");
  append_line("memory/memory.limit_in_bytes", "9223372036854771712");
  append_line("memory/job/memory.limit_in_bytes", "3000");
  BOOST_TEST(read_memory_limit() == 3000);
}

BOOST_FIXTURE_TEST_CASE(resolves_group_relative_to_mount_root, GroupFiles) {
  BOOST_TEST(read_memory_limit() == -1);
  mount("/docker/abc", "memory", "cgroup cgroup rw,memory");
  append_line("cgroup", "4:memory:/docker/abc/inner");
  append_line("memory/memory.limit_in_bytes", "4000");
  BOOST_TEST(read_memory_limit() == 4000);
  append_line("memory/inner/memory.limit_in_bytes", "1000");
  BOOST_TEST(read_memory_limit() == 1000);
}

BOOST_FIXTURE_TEST_CASE(reads_cpu_max_of_version_2, GroupFiles) {
  mount("/", "unified", "cgroup2 cgroup2 rw");
  append_line("cgroup", "0::/pod/container");
  append_line("unified/pod/container/cpu.max", "max 100000");
  BOOST_TEST(read_cpu_limit() == -1);
  append_line("unified/pod/cpu.max", "150000 100000");
  append_line("unified/cpu.max", "80000 10000");
  BOOST_TEST(read_cpu_limit() == 1.5);
}

BOOST_FIXTURE_TEST_CASE(reads_cpu_quota_of_version_1, GroupFiles) {
  mount("/", "cpuset", "cgroup cgroup rw,cpuset");
  mount("/", "cpu", "cgroup cgroup rw,cpu,cpuacct");
  append_line("cgroup", "6:cpuset:/other\n5:cpu,cpuacct:/job");
  append_line("cpu/cpu.cfs_quota_us", "-1");
  append_line("cpu/cpu.cfs_period_us", "100000");
  BOOST_TEST(read_cpu_limit() == -1);
  append_line("cpu/job/cpu.cfs_quota_us", "25000");
  append_line("cpu/job/cpu.cfs_period_us", "50000");
  BOOST_TEST(read_cpu_limit() == 0.5);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
