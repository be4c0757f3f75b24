// Each name that docs/reference/cpp.md promised in release 0.1.0, used as a program of that time
// would.
#include <atomic>
#include <complex>
#include <type_traits>

#include <boost/test/unit_test.hpp>
#include <kerrball/kerrball.hpp>
#include "tests/harness/assertions.hpp"

namespace kerrball::testing {
namespace {

const std::complex<double> fundamental(0.53260024355101802, -0.08079287315500766);

bool is_near(const Complex& ball, std::complex<double> value, double distance) {
  return std::abs(ball.approx() - value) < distance;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(cpp_names)

static_assert(!std::is_default_constructible_v<KerrEnclosure>);
static_assert(!std::is_constructible_v<KerrEnclosure, Sector, Complex, Complex, Method>);
static_assert(!std::is_default_constructible_v<MatrixEigenvalue>);
static_assert(!std::is_constructible_v<MatrixEigenvalue, Complex, Complex, long>);

BOOST_AUTO_TEST_CASE(certified_mode_returns_printable_balls) {
  const ModeLabel label{.s = -2, .l = 2, .m = 2, .n = 0, .branch = Branch::regular, .member = 0};
  const Spin a(Rational(7, 10));
  BOOST_CHECK(a == Spin::parse("0.7") && a.exact() == Rational::parse("7/10"));
  for (const Method method : {Method::leaver, Method::wronskian}) {
    const KerrEnclosure mode =
        certified_mode(label, a, ProofOptions{.digits = 20, .method = method});
    BOOST_CHECK(mode.method() == method);
    const Complex& omega = mode.omega();
    const Real re = omega.real();
    BOOST_TEST(std::abs(re.approx() - fundamental.real()) < 1e-15);
    BOOST_TEST(is_near(omega, fundamental, 1e-15));
    BOOST_TEST(is_near(mode.separation(), {2.903167, 0.183158}, 1e-5));
    BOOST_TEST(arb_equal(re.raw(), acb_realref(omega.raw())) != 0);
    BOOST_TEST(proved_digits(omega, 10) == "0.5326002436 - 0.0807928732i");
    BOOST_TEST(proved_digits(re, 4) == "0.5326");
    const DecimalBall text = to_decimal(omega, 20);
    BOOST_TEST(text.re.starts_with("0.5326002435510180172"));
    BOOST_TEST(text.im.starts_with("-0.080792873155007660"));
    BOOST_CHECK(Rational::parse(text.radius) <= Rational::parse("1e-20"));
  }
  BOOST_TEST(describe(label) == "s = -2, (l, m, n) = (2, 2, 0), regular");
  BOOST_TEST(std::string(version()).find('.') != std::string::npos);
}

BOOST_AUTO_TEST_CASE(failures_are_exceptions) {
  CHECK_THROWS_WITH(certified_mode({.l = 2, .m = 3}, Spin::parse("0.7")), BadInput, "m = 3");
  CHECK_THROWS_WITH(certified_mode({.l = 2, .m = 2}, Spin::parse("1")), Unproved, "m/2");
  CHECK_THROWS_WITH(certified_modes({{.l = {2}, .m = {2}}, {}, {}}), BadInput, "empty");
  CHECK_THROWS_WITH(certified_spectra({.m = {2}, .spins = {Spin()}, .grid = {1, 1}}), BadInput,
                    "1x1");
}

BOOST_AUTO_TEST_CASE(certified_modes_gives_an_enclosure_or_a_cause_for_each) {
  const LabelRanges labels{.s = {-2}, .l = {2}, .m = {2}, .n = {0, 1}, .branch = Branch::prograde};
  const ModeRequest request{
      .labels = labels, .spins = {Spin::parse("0.7"), Spin::parse("1")}, .proof = {.digits = 15}};
  std::atomic<bool> has_ended = false;
  const Execution execution{.threads = 2, .progress = [&](std::string_view, double fraction) {
                              if (fraction == 1) has_ended = true;
                            }};
  const std::vector<ModeResult> modes = certified_modes(request, execution);
  BOOST_REQUIRE(modes.size() == 4);
  BOOST_TEST(has_ended.load());
  BOOST_TEST(is_near(modes[0].enclosure.value().omega(), fundamental, 1e-15));
  BOOST_CHECK(!modes[1].enclosure && !modes[1].cause.empty() && modes[1].a == Spin::parse("1"));
  BOOST_TEST(modes[2].label.n == 1);
  BOOST_TEST(is_near(modes[2].enclosure.value().omega(), {0.521161, -0.244238}, 1e-5));
}

BOOST_AUTO_TEST_CASE(certified_spectra_separates_matrix_and_kerr_values) {
  for (const Solver solver : {Solver::separable, Solver::qr}) {
    const SpectrumRequest request{.s = {-2},
                                  .m = {2},
                                  .spins = {Spin::parse("0.7")},
                                  .gauge = Gauge::radial,
                                  .grid = Grid{12, 4},
                                  .filter = true,
                                  .coarse = Grid{11, 4},
                                  .tolerance = {1, 1000},
                                  .solver = solver,
                                  .all = true,
                                  .confirm = true,
                                  .proof = {.digits = 15}};
    const std::vector<SectorSpectrum> spectra = certified_spectra(request, Execution{.threads = 1});
    BOOST_REQUIRE(spectra.size() == 1);
    const Sector& sector = spectra[0].sector;
    BOOST_CHECK(sector.s == -2 && sector.m == 2 && sector.a == request.spins[0]);
    BOOST_CHECK(spectra[0].solver == solver && spectra[0].failure.empty() &&
                spectra[0].fallback_reason.empty());
    BOOST_REQUIRE(spectra[0].rows.size() == 96);
    const SpectrumRow& row = spectra[0].rows[0];
    const MatrixEigenvalue& eigenvalue = row.eigenvalue;
    BOOST_TEST(std::abs(eigenvalue.omega().approx().real() - 0.53258466448915392) < 1e-14);
    BOOST_TEST(eigenvalue.multiplicity() == 1);
    BOOST_TEST(eigenvalue.separation().has_value() == (solver == Solver::separable));
    BOOST_TEST(is_near(row.mode.value().omega(), fundamental, 1e-15));
    BOOST_CHECK(row.passed_filter && row.grid_difference.value() < 1e-3 && row.cause.empty());
    BOOST_CHECK(row.label.value().n == 0 && row.l == 2 && row.branch == Branch::prograde);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
