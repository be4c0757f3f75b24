// Tests that a row's text depends only on its labels, spin and digits.
#include <algorithm>

#include <fmt/format.h>
#include <boost/test/unit_test.hpp>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/eigen/kernels/dispatch.hpp"
#include "kerrball/modes/find.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing::same_digits_tests {
namespace {

std::string format_result(const ModeResult& result, long digits) {
  const KerrEnclosure& mode = result.enclosure.value();
  std::string text;
  for (const Complex& z : {mode.omega(), mode.separation()}) {
    const auto [re, im, radius] = to_decimal(z, digits);
    text += fmt::format("{} {} {} {}\n", re, im, radius, proved_digits(z, digits));
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(same_digits)

BOOST_AUTO_TEST_CASE(output_is_independent_of_batching_and_thread_count) {
  auto generator = make_seeded_generator();
  for (int trial = 0; trial < select_by_effort(3, 20, 300); ++trial) {
    const long digits = draw_integer(generator, 1, 40);
    std::vector<ModeLabel> labels(3);
    for (ModeLabel& label : labels) {
      label.l = static_cast<int>(draw_integer(generator, 2, 5));
      label.m = static_cast<int>(draw_integer(generator, -label.l, label.l));
      label.n = static_cast<int>(draw_integer(generator, 0, 3));
    }
    std::vector<Spin> spins{Spin(0)};
    while (spins.size() < 6) spins.emplace_back(Rational(draw_integer(generator, -999, 999), 1000));

    const auto together = find_modes(labels, spins, {digits}, {.threads = 3});
    for (std::size_t k = 0; k < together.size(); ++k) {
      const auto alone = find_modes({labels[k / spins.size()]}, {spins[k % spins.size()]}, {digits},
                                    {.threads = 1});
      BOOST_TEST(format_result(alone.at(0), digits) == format_result(together[k], digits));
    }
  }
}

BOOST_AUTO_TEST_CASE(spectrum_output_is_identical_for_every_kernel) {
  const auto run_spectrum = [](std::string_view kernel, int threads) {
    const ProcessResult run =
        run_shell(fmt::format("KERRBALL_KERNEL={} \"$KERRBALL\" spectrum -m 2 -a 0.7 --grid 6x3 "
                              "--solver qr --coarse none "
                              "--no-confirm --format csv --threads {} | grep -v '^#'",
                              kernel, threads));
    BOOST_REQUIRE_MESSAGE(run.exit_code == 0, run.err);
    return run.out;
  };
  const std::string portable = run_spectrum("portable", 1);
  BOOST_TEST(std::ranges::count(portable, '\n') == 1 + 2 * 6 * 3);
  for (const eigen::Kernel* kernel : eigen::list_supported_kernels()) {
    BOOST_TEST(run_spectrum(kernel->name, 3) == portable);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing::same_digits_tests
