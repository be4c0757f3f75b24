#include <cmath>
#include <numbers>

#include <boost/test/unit_test.hpp>

#include "kerrball/study/convergence/convergence.hpp"
#include "kerrball/study/grid_target.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

ConvergenceSeries measure_first_series(int l, int m, int n, const char* a, VariedAxis varied,
                                       const std::vector<int>& sizes, Gauge gauge = Gauge::radial) {
  return measure_convergence(
             {{{{-2}, {l}, {m}, {n}}, {Spin::parse(a)}, {}}, {gauge}, sizes, varied})
      .at(0);
}

double count_correct_digits(const Real& error) {
  return -approx_log_error(error).value() / std::numbers::ln10;
}

std::vector<DecaySample> make_synthetic_samples(double exponent, double noise) {
  auto generator = testing::make_seeded_generator();
  std::vector<DecaySample> samples;
  for (int size = 10; size <= 110; size += 5) {
    const auto jitter = static_cast<double>(testing::draw_integer(generator, -1000, 1000));
    samples.push_back({1.0 * size, 1.5 - 2.5 * std::pow(size, exponent) + noise * jitter / 1000});
  }
  return samples;
}

BOOST_AUTO_TEST_SUITE(grid_convergence)

BOOST_AUTO_TEST_CASE(fit_recovers_synthetic_exponent) {
  for (const double exponent : {0.25, 0.5, 2.0 / 3, 1.0, 1.4}) {
    const DecayLaw law = fit_decay(make_synthetic_samples(exponent, 0)).value().free;
    BOOST_TEST(std::abs(law.exponent - exponent) < 1e-5);
    BOOST_TEST(std::abs(law.rate - 2.5) < 1e-3);
    BOOST_TEST(std::abs(law.log_prefactor - 1.5) < 1e-2);
    BOOST_TEST(law.predict_size(1.5 - 2.5 * std::pow(199.5, exponent)).value() == 200);
  }
  const DecayFit noisy = fit_decay(make_synthetic_samples(2.0 / 3, 0.1)).value();
  BOOST_TEST(std::abs(noisy.free.exponent - 2.0 / 3) < 0.02);
  BOOST_TEST(noisy.exponential.residual > 5 * noisy.free.residual);
}

BOOST_AUTO_TEST_CASE(rejects_too_few_sizes_and_growing_errors) {
  BOOST_TEST(!fit_decay({{1, -1}, {2, -2}, {3, -3}, {3, -3.1}}));
  BOOST_TEST(!fit_decay({{1, 1}, {2, 2}, {3, 3}, {4, 4}}).value().free.predict_size(-10));
}

BOOST_AUTO_TEST_CASE(radial_error_matches_independent_table) {
  struct Row {
    int n;
    const char* a;
    std::vector<double> digits;
  };
  std::vector<int> sizes = {10, 20, 30, 40, 55, 80, 110};
  sizes.resize(testing::select_by_effort(2, 7, 7));
  for (const Row& row : {Row{0, "0.7", {5.8, 9.1, 11.9, 14.5, 17.9, 23.1, 28.6}},
                         Row{0, "0", {5.0, 8.1, 10.6, 12.9, 16.0, 20.7, 25.6}},
                         Row{3, "0", {1.5, 2.5, 3.3, 4.1, 5.1, 6.6, 8.3}}}) {
    const ConvergenceSeries series =
        measure_first_series(2, 2, row.n, row.a, VariedAxis::radial, sizes);
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const double digits = count_correct_digits(series.points.at(i).errors.value().total);
      BOOST_TEST(std::abs(digits - row.digits[i]) <= 0.05,
                 row.a << " " << sizes[i] << " " << digits);
    }
    if (row.n > 0 || sizes.size() < 4) continue;
    const DecayFit fit = series.radial_fit.value();
    BOOST_TEST((fit.free.exponent > 0.6 && fit.free.exponent < 0.75));
    BOOST_TEST(fit.exponential.residual > 10 * fit.free.residual);
  }
}

BOOST_AUTO_TEST_CASE(separate_error_fits_predict_grid,
                     *testing::requires_effort(testing::Effort::normal)) {
  const ConvergenceSeries series =
      measure_first_series(3, 1, 0, "0.3", VariedAxis::both, {10, 20, 30, 45, 50, 60});
  for (const ConvergencePoint& point : series.points) {
    BOOST_TEST(point.errors.value().is_angular_dominant() == (point.size < 50), point.size);
  }
  BOOST_TEST(std::abs(series.radial_fit.value().free.exponent - 0.675) < 0.075);
  BOOST_TEST(series.angular_fit.value().free.exponent > 1);

  const GridPrediction prediction = predict_grid(series, 28);
  const Grid grid{static_cast<int>(prediction.n1.value()), static_cast<int>(prediction.n2.value())};
  const GridTarget target(series.mode);
  const Complex& kerr = target.kerr().omega();
  const Real error = abs(target.prove_eigenvalue(Gauge::radial, grid, 40).omega() / kerr - 1);
  BOOST_TEST(std::abs(-std::log10(error.approx()) - 28.3) < 0.7);
}

BOOST_AUTO_TEST_CASE(radial_gauge_is_more_accurate_near_extremality,
                     *testing::requires_effort(testing::Effort::normal)) {
  const auto digits = [](Gauge gauge) {
    return count_correct_digits(
        measure_first_series(2, -2, 0, "0.9", VariedAxis::radial, {30}, gauge)
            .points.at(0)
            .errors.value()
            .total);
  };
  BOOST_TEST(digits(Gauge::radial) > digits(Gauge::cauchy) + 1);
}

BOOST_AUTO_TEST_CASE(measures_angular_error_below_radial_error) {
  const ConvergenceRequest request{{{{-2}, {2}, {2}}, {Spin::parse("0.7")}, {}},
                                   {Gauge::cauchy},
                                   {2, 12},
                                   VariedAxis::angular,
                                   14};
  const auto points = measure_convergence(request).at(0).points;
  BOOST_TEST((points.at(0).grid == Grid{15, 3}));
  BOOST_TEST(points.at(0).errors.value().is_angular_dominant());
  const GridErrors& fine = points.at(1).errors.value();
  BOOST_TEST(count_correct_digits(fine.angular) > count_correct_digits(fine.total) + 8);
}

BOOST_AUTO_TEST_CASE(excludes_unresolved_grid_from_fit) {
  const ConvergenceSeries series =
      measure_first_series(5, 2, 0, "0", VariedAxis::both, {5, 10, 15, 17, 20, 22});
  BOOST_TEST(series.points.at(1).cause == "l = 5 needs at least 4 points in x");
  BOOST_TEST(series.radial_fit.value().samples == 4);
  BOOST_TEST(!series.angular_fit);
  BOOST_TEST(predict_grid(series, 10).n2.value() == 4);
  // With three points in sigma, no eigenvalue belongs to the sixth overtone.
  BOOST_TEST(!measure_first_series(2, 2, 6, "0", VariedAxis::radial, {2}).points.at(0).errors);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball
