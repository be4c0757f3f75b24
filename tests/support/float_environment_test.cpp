// The library under floating-point modes that a host program may have set.
#include "kerrball/support/float_environment.hpp"

#include <array>
#include <cfenv>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include <boost/test/unit_test.hpp>

#include "kerrball/analytic/moduli.hpp"
#include "kerrball/ball/fast_ball.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/parallel.hpp"
#include "tests/harness/assertions.hpp"

namespace kerrball::testing::float_environment_tests {
namespace {

using ModeSetter = std::function<void()>;

std::vector<ModeSetter> list_host_modes() {
  std::vector<ModeSetter> modes;
  for (const int rounding : {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO}) {
    modes.emplace_back([rounding] { std::fesetround(rounding); });
  }
#ifdef __x86_64__
  modes.emplace_back([] { _mm_setcsr(_mm_getcsr() | 0x8040); });  // flush-to-zero and DAZ
#endif
  return modes;
}

auto run_in_mode(const ModeSetter& set_mode, const auto& function) {
  set_mode();
  auto result = function();
  std::fesetenv(FE_DFL_ENV);
  return result;
}

/// Observes the modes through arithmetic: round to nearest, with gradual underflow.
bool is_default_arithmetic() {
  const volatile double one = 1, tiny = 0x1p-60, subnormal = 0x1p-1070;
  return one + tiny == 1 && one - tiny == 1 && subnormal * 0x1p100 == 0x1p-970;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(float_modes)

BOOST_AUTO_TEST_CASE(guard_sets_default_modes_and_restores_host_modes) {
  for (const ModeSetter& mode : list_host_modes()) {
    const auto [inside, after] = run_in_mode(mode, [] {
      const auto observe_guarded = [] {
        const FloatEnvironmentGuard float_environment;
        return is_default_arithmetic();
      };
      return std::array{observe_guarded(), is_default_arithmetic()};
    });
    BOOST_TEST((inside && !after));
  }
}

BOOST_AUTO_TEST_CASE(workers_run_in_default_modes) {
  for (const ModeSetter& mode : list_host_modes()) {
    for (const int threads : {1, 3}) {
      std::vector<int> observed(64);
      const bool is_default_after = run_in_mode(mode, [&] {
        parallel_for(64, threads, [&](std::size_t i) { observed[i] = is_default_arithmetic(); });
        return is_default_arithmetic();
      });
      BOOST_TEST((observed == std::vector<int>(64, 1) && !is_default_after));
    }
  }
}

BOOST_AUTO_TEST_CASE(exception_restores_host_modes) {
  std::fesetround(FE_UPWARD);
  CHECK_THROWS_WITH(parallel_for(1, 1, [](std::size_t) { throw Unproved("from the body"); }),
                    Unproved, "from the body");
  BOOST_TEST(std::fegetround() == FE_UPWARD);
  std::fesetenv(FE_DFL_ENV);
}

BOOST_AUTO_TEST_CASE(progress_callback_cannot_change_modes) {
  for (const ModeSetter& mode : list_host_modes()) {
    const Execution execution{1, [&](std::string_view, double) { mode(); }};
    parallel_for(2, execution, "stage", [](std::size_t) { BOOST_TEST(is_default_arithmetic()); });
  }
}

BOOST_AUTO_TEST_CASE(overflow_gives_no_finite_bound) {
  const volatile double huge = 1e200;
  for (const ModeSetter& mode : list_host_modes()) {
    BOOST_TEST(!run_in_mode(mode, [&] { return (DoubleDisc(huge) * huge).is_finite(); }));
    BOOST_TEST(!run_in_mode(mode, [&] { return DoubleDisc(huge).is_finite(); }));
    BOOST_TEST(!run_in_mode(
        mode, [&] { return (DoubleDisc(1, huge) * DoubleDisc(1, huge)).is_finite(); }));
    // The solution is about 1e200 e^600.
    BOOST_TEST(!std::isfinite(run_in_mode(mode, [&] {
                                return propagate_moduli({huge, huge}, 600, 1);
                              }).value));
  }
}

BOOST_AUTO_TEST_CASE(conversions_contain_subnormal_input) {
  const double subnormal = std::numeric_limits<double>::denorm_min();
  const Complex expected = power_of_two(-1074);
  for (const ModeSetter& mode : list_host_modes()) {
    BOOST_TEST(run_in_mode(mode, [&] {
                 return FastBall<2>::from_double(subnormal).ball();
               }).contains(expected));
    BOOST_TEST(run_in_mode(mode, [&] { return DoubleDisc(subnormal).ball(); }).contains(expected));
    BOOST_TEST(!run_in_mode(mode, [&] { return Magnitude::from_double(subnormal); }).is_zero());
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::float_environment_tests
