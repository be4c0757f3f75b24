#include "kerrball/support/parallel.hpp"

#include <algorithm>

#include <boost/test/unit_test.hpp>

#include "kerrball/support/control_group.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {

BOOST_AUTO_TEST_SUITE(parallel)

BOOST_AUTO_TEST_CASE(every_index_runs_once_also_in_nested_loops) {
  std::vector<int> visits(400);
  parallel_for(20, 4, [&](std::size_t i) {
    parallel_for(20, 4, [&](std::size_t j) { ++visits[20 * i + j]; });
  });
  BOOST_CHECK(visits == std::vector<int>(400, 1));
}

BOOST_AUTO_TEST_CASE(rethrows_worker_exception) {
  const auto fail_late = [](std::size_t i) {
    if (i >= 50) throw Unproved("late");
  };
  CHECK_THROWS_WITH(parallel_for(100, 4, fail_late), Unproved, "late");
}

BOOST_AUTO_TEST_CASE(workers_inherit_interrupt_flag) {
  std::atomic<bool> stop = false;
  const InterruptScope scope(&stop);
  const auto run_until_stopped = [&](std::size_t i) {
    if (i == 3) stop = true;
    while (true) check_interrupt();
  };
  CHECK_THROWS_WITH(parallel_for(4, 4, run_until_stopped), Interrupted, "interrupted");
}

BOOST_AUTO_TEST_CASE(cpu_limit_caps_thread_count) {
  const int available = count_usable_cpus(std::nullopt);
  BOOST_TEST(count_usable_cpus(0.25) == 1);
  BOOST_TEST(count_usable_cpus(1.5) == std::min(2, available));
  BOOST_TEST(count_usable_cpus(1e12) == available);
  BOOST_TEST(Execution{}.thread_count() == count_usable_cpus(read_control_group_cpu_limit()));
  BOOST_TEST(Execution{.threads = 100}.thread_count() == 100);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
