#include "kerrball/support/allocation.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <functional>
#include <new>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/matrix.hpp"

namespace kerrball::testing::allocation_tests {
namespace {

// Sanitizers abort on a failed allocation, and the test reads the address-space size from /proc.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__linux__)
constexpr bool can_limit_memory = false;
#else
constexpr bool can_limit_memory = true;
#endif

/// A precondition, because --run_test overrides enable_if.
boost::unit_test::precondition requires_memory_limit() {
  return boost::unit_test::precondition(
      [](boost::unit_test::test_unit_id) { return can_limit_memory; });
}

/// Runs `allocate` in a child process that may grow by 64 MB. True if it throws std::bad_alloc and
/// the child can still compute afterwards.
bool recovers_from_failure(const std::function<void()>& allocate) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGABRT, SIG_DFL);
    alarm(120);
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (64 << 20);
    const rlimit limit{bytes, bytes};
    if (setrlimit(RLIMIT_AS, &limit) != 0) _exit(1);
    install_throwing_allocators();
    install_throwing_allocators();
    try {
      allocate();
    } catch (const std::bad_alloc&) {
      _exit(sqr(sqrt(Real(2, 1000))).contains(Real(2, 64)) ? 0 : 2);
    }
    _exit(3);
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(allocation_failures)

BOOST_AUTO_TEST_CASE(flint_failure_throws, *requires_memory_limit()) {
  BOOST_TEST(recovers_from_failure([] { const Matrix matrix(10000, 10000, 64); }));
}

BOOST_AUTO_TEST_CASE(gmp_failure_throws, *requires_memory_limit()) {
  BOOST_TEST(recovers_from_failure([] {
    Rational x(3);
    fmpq_mul_2exp(x.raw(), x.raw(), 1L << 33);
  }));
}

BOOST_AUTO_TEST_CASE(exhaustion_by_small_blocks_throws, *requires_memory_limit()) {
  BOOST_TEST(recovers_from_failure([] {
    Matrix matrix(500, 500, 4000);
    const Complex entry = Complex(1, 4000) / 3;
    for (long k = 0; k < 500L * 500; ++k) matrix.set(k / 500, k % 500, entry);
  }));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::allocation_tests
