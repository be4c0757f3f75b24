#include <cmath>

#include <boost/test/unit_test.hpp>

#include "kerrball/study/convergence/decay_law.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

using ErrorLaw = std::function<std::complex<double>(double)>;

/// (2, 2, 0) at a = 0.7, plus error(N) and noise of the given amplitude.
std::string make_series(const std::vector<double>& sizes, const ErrorLaw& error, double noise,
                        bool as_steps = false) {
  static auto generator = testing::make_seeded_generator();
  const auto perturb = [&](const char* part, double by) {
    const double shift =
        by + noise * 1e-3 * static_cast<double>(testing::draw_integer(generator, -1000, 1000));
    return (Rational::parse(part) + Rational::parse(fmt::format("{:e}", shift))).to_fixed(25);
  };
  std::string text = "l,m,a,N,re,im\n";
  for (const double n : sizes) {
    text += fmt::format("2,2,0.7,{},{},{}\n", as_steps ? 1 / n : n,
                        perturb("0.5326002435510180172081539794", error(n).real()),
                        perturb("-0.0807928731550076601588811574", error(n).imag()));
  }
  return text;
}

std::vector<double> make_sizes(double first, double factor, double step, int count) {
  std::vector<double> sizes{first};
  while (std::ssize(sizes) < count) sizes.push_back(sizes.back() * factor + step);
  return sizes;
}

CheckReport check_series(const std::string& text) { return check_table(text, "--resolution N"); }

double get_fit_value(const CheckReport& report, const char* key) {
  return std::stod(report.results.at("convergence").at(0).at(key).get<std::string>());
}

std::string get_law(const CheckReport& report) {
  return report.results.at("convergence").at(0).at("law");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(resolution)

BOOST_AUTO_TEST_CASE(recovers_power_laws) {
  for (const auto& [order, noise] : {std::pair(2.0, 1e-9), {4.0, 1e-13}}) {
    for (const bool as_steps : {false, true}) {
      const auto error = [p = order](double n) {
        return std::polar(std::pow(n, -p), 1.0) * (1 + 5 / n);
      };
      const CheckReport report =
          check_series(make_series(make_sizes(8, 2, 0, 16), error, noise, as_steps));
      BOOST_TEST_REQUIRE(get_law(report) == "power", report.text);
      BOOST_TEST(std::abs(get_fit_value(report, "order") / order - 1) < 0.03);
      BOOST_TEST(get_fit_value(report, "spread") < 0.03 * order);
      BOOST_TEST(std::abs(std::log10(get_fit_value(report, "floor") / noise)) < 0.7);
      BOOST_TEST((report.exit_code == 0));
      const Json& points = report.results["convergence"][0]["points"];
      BOOST_TEST(points[0]["N"].get<int>() == 8);
      BOOST_TEST(std::abs(std::stod(points[0]["error"].get<std::string>()) / abs(error(8)) - 1) <
                 0.011);
      BOOST_TEST((points[0]["fitted"].get<bool>() && !points[15]["fitted"].get<bool>()));
    }
  }
}

BOOST_AUTO_TEST_CASE(recovers_exponential_laws) {
  const auto exponential = [](double n) { return std::exp(-0.6 * n) + 4 * std::exp(-0.9 * n); };
  CheckReport report = check_series(make_series(make_sizes(4, 1, 4, 18), exponential, 1e-14));
  BOOST_TEST_REQUIRE(get_law(report) == "exponential", report.text);
  BOOST_TEST(std::abs(get_fit_value(report, "rate") / 0.6 - 1) < 0.03);
  CHECK_CONTAINS(report.text, "floor of about");

  const auto stretched = [](double n) { return std::exp(-1.5 * std::sqrt(n)); };
  report = check_series(make_series(make_sizes(20, 1, 40, 18), stretched, 1e-14));
  BOOST_TEST_REQUIRE(get_law(report) == "stretched", report.text);
  BOOST_TEST(std::abs(get_fit_value(report, "exponent") / 0.5 - 1) < 0.03);
  BOOST_TEST(std::abs(get_fit_value(report, "rate") / 1.5 - 1) < 0.1);
}

BOOST_AUTO_TEST_CASE(finds_no_law_in_noise) {
  auto generator = testing::make_seeded_generator();
  const int trials = testing::select_by_effort(20, 100, 3000);
  int laws = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<DecaySample> samples;
    for (const double n : make_sizes(10, 1, 10, 6 + trial % 10)) {
      samples.push_back(
          {n, std::log(1e-15 * static_cast<double>(testing::draw_integer(generator, 1, 1000000)))});
    }
    laws += choose_law(samples).kind == LawKind::none ? 0 : 1;
  }
  BOOST_TEST(laws <= 1 + trials / 100);
  const auto exact = [](double) { return 0; };
  const CheckReport within = check_series(make_series(make_sizes(10, 1, 10, 12), exact, 1e-10));
  BOOST_TEST((get_law(within) == "none" && within.exit_code == 0));
  const CheckReport beyond = check_series(make_series(make_sizes(10, 1, 10, 12), exact, 1e-5));
  BOOST_TEST((get_law(beyond) == "none" && beyond.exit_code == 1));
  BOOST_TEST(beyond.results["summary"]["failed"].get<int>() == 1);
}

BOOST_AUTO_TEST_CASE(wrong_limit_fails) {
  // The offset is far above the last error of the law, comparable with it, or far below it.
  for (const double offset : {1e-3, 8e-6, 1e-7}) {
    const auto error = [&](double n) { return std::complex(1 / (n * n), offset); };
    const CheckReport report = check_series(make_series(make_sizes(8, 2, 0, 7), error, 0));
    CHECK_CONTAINS(report.text, "which is not the mode");
    const Json& limit = report.results["convergence"][0]["wrong_limit"];
    BOOST_TEST(std::abs(std::stod(limit.at("distance").get<std::string>()) / offset - 1) < 0.03);
    BOOST_TEST((report.exit_code == 1));
  }
  const auto overtone = [](double n) {
    return std::complex(-0.0114394783, -0.1634454426) + std::exp(-n);
  };
  CHECK_CONTAINS(check_series(make_series(make_sizes(5, 1, 5, 6), overtone, 0)).text,
                 "matches n = 1");
}

BOOST_AUTO_TEST_CASE(slow_convergence_passes) {
  const CheckReport report = check_series(make_series(
      {10, 20, 40}, [](double n) { return 1 / (n * n); }, 0));
  BOOST_TEST_REQUIRE(get_law(report) == "power");
  BOOST_TEST(std::abs(get_fit_value(report, "order") - 2) < 0.001);
  BOOST_TEST((report.exit_code == 0 && report.results["convergence"][0]["floor"].is_null()));
  CHECK_CONTAINS(report.text, "The finest row exceeds --tol; the law predicts that N = 1000");
  CHECK_CONTAINS(check_table("l,a,re,im\n2,0,1,-1", "--resolution depth").text,
                 "'depth' matches 0 columns");
}

BOOST_AUTO_TEST_CASE(floor_above_tolerance_fails) {
  const std::vector<double> sizes = make_sizes(2, 1, 2, 10);
  const auto check_with_floor = [&](double floor) {
    return check_series(make_series(
        sizes, [&](double n) { return std::max(std::exp(-1.5 * n), floor); }, floor / 3));
  };
  CHECK_CONTAINS(check_with_floor(1e-6).text, "FAILED: 1 row fails");
  CHECK_CONTAINS(check_with_floor(1e-9).text, "PASSED");
}

BOOST_AUTO_TEST_CASE(finest_row_must_follow_the_law) {
  // It is larger than the previous error, equal to it, or only slightly smaller.
  for (const double factor : {100.0, 16.0, 14.0}) {
    const auto error = [&](double n) { return std::pow(n, -4) * (n == 128 ? factor : 1); };
    BOOST_TEST(check_series(make_series(make_sizes(4, 2, 0, 6), error, 0)).exit_code == 1, factor);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
