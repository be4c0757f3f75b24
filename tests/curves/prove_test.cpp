#include "kerrball/curves/prove.hpp"

#include <random>
#include <string>
#include <utility>
#include <vector>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "kerrball/curves/approx_subdivision.hpp"
#include "kerrball/curves/label_proof.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/study/prove_extras.hpp"
#include "kerrball/support/errors.hpp"
#include "records/curve_file.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball {
namespace {

Rational parse_exact(const Json& serialize_with_threads) {
  return Rational::parse(serialize_with_threads.get<std::string>());
}

KerrEnclosure prove_point(const ModeLabel& label, const Rational& a, long digits) {
  return find_modes({label}, {Spin(a)}, {digits})[0].enclosure.value();
}

/// Sums the printed series in exact fractions.
void check_printed(const Json& piece, const std::string& key, const Rational& a,
                   const Complex& mode, long digits) {
  const Rational from = parse_exact(piece["from"]), to = parse_exact(piece["to"]);
  const Rational t = (2 * a - from - to) / (to - from),
                 radius = parse_exact(piece["radius_" + key]);
  Rational re, im, polynomial = 1, previous = t;
  for (const Json& c : piece["chebyshev_" + key]) {
    re = re + parse_exact(c[0]) * polynomial;
    im = im + parse_exact(c[1]) * polynomial;
    previous = std::exchange(polynomial, 2 * t * polynomial - previous);
  }
  const Complex difference = mode - Complex(Real(re, 2000), Real(im, 2000));
  BOOST_TEST(is_certainly_at_most(max(abs(difference.real()), abs(difference.imag())),
                                  Real(radius, 2000)));
  BOOST_TEST(is_certainly_at_most(Real(radius * Rational::power_of_ten(digits), 64),
                                  max(Real(1, 64), abs(mode))));
}

bool rounded_value_contains(const RoundedValue& rounded, const Complex& mode) {
  return Complex::from_double(rounded.value, 200)
      .inflated(Real::from_double(rounded.bound, 64))
      .contains(mode);
}

/// At both ends of each piece and at random spins in it, against proofs with 10 more digits.
Curve check_curve(const ModeLabel& label, const char* from, const char* to,
                  const CurveOptions& options = {15, true, false}) {
  auto generator = testing::make_seeded_generator();
  Curve curve = prove_curve(label, Rational::parse(from), Rational::parse(to), options);
  BOOST_TEST_REQUIRE(curve.cause() == "");
  BOOST_TEST(curve.from().to_string() == from);
  BOOST_TEST(curve.to().to_string() == to);
  BOOST_TEST(to_string(curve.label_status()) == (!options.join   ? "checked"
                                                 : options.count ? "counted"
                                                                 : "joined"));
  const Json printed = serialize_curve(curve);
  for (const Json& piece : printed["pieces"]) {
    std::vector spins = {parse_exact(piece["from"]), parse_exact(piece["to"])};
    std::uniform_real_distribution<double> uniform(spins[0].approx(), spins[1].approx());
    for (int k = 0; k < testing::select_by_effort(1, 2, 20); ++k)
      spins.push_back(Real::from_double(uniform(generator), 64).exact_midpoint());
    for (const Rational& a : spins) {
      BOOST_TEST_INFO_SCOPE(describe(label) << " at " << a.to_string());
      const KerrEnclosure mode = prove_point(label, a, options.digits + 10);
      check_printed(piece, "omega", a, mode.omega(), options.digits);
      check_printed(piece, "A", a, mode.separation(), options.digits);
      BOOST_TEST(curve.at(Spin(a)).omega.contains(mode.omega()));
      BOOST_TEST(curve.at(Spin(a)).separation.contains(mode.separation()));
      if (&a < &spins[2]) continue;
      BOOST_TEST(rounded_value_contains(curve.omega(a.approx()), mode.omega()));
      BOOST_TEST(rounded_value_contains(curve.separation(a.approx()), mode.separation()));
    }
  }
  return curve;
}

bool is_full() { return testing::get_effort() == testing::Effort::full; }
bool is_quick() { return testing::get_effort() == testing::Effort::quick; }

std::string prove_label_status(const ModeLabel& label, const KerrEnclosure& mode) {
  return std::string(to_string(prove_labels(label, {mode})[0].status));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(curve_proofs)

BOOST_AUTO_TEST_CASE(proves_fundamental_mode_to_high_spin) {
  const Curve curve = check_curve({-2, 2, 2, 0}, "0", is_quick() ? "0.6" : "0.9995", {});
  BOOST_TEST(curve.origin().value().contains(prove_point({-2, 2, 2, 0}, 0, 40).omega()));
  BOOST_TEST(curve.omega(0.55).bound < 2e-15);
}

BOOST_AUTO_TEST_CASE(proves_other_weights_branches_and_signs) {
  check_curve({0, 1, 1, 0}, "-0.2", "0.1");
  check_curve({-1, 1, -1, 1, Branch::mirror}, "-0.3", "-0.1");
}

BOOST_AUTO_TEST_CASE(proves_other_digit_counts,
                     *testing::requires_effort(testing::Effort::normal)) {
  check_curve({2, 3, 2, 0, Branch::retrograde}, "0.1", "1/3", {6, true, false});
  check_curve({-2, 2, 2, 0}, "0.6", "0.7", {30, false});
}

BOOST_AUTO_TEST_CASE(proves_long_intervals, *testing::requires_effort(testing::Effort::full)) {
  check_curve({0, 0, 0, 0}, "0", "0.9995");
  check_curve({-1, 1, 1, 0}, "-0.9995", "0.9995");
  check_curve({-2, 2, 2, 0}, "0", "0.9995", {30});
  check_curve({-2, 3, 1, 5}, "0.97", "0.975", {15, false});
}

BOOST_AUTO_TEST_CASE(proves_overtones_through_avoided_crossing) {
  for (int n = 5; n <= (is_quick() ? 5 : 6); ++n)
    check_curve({-2, 2, 2, n}, is_full() ? "0" : "0.89", is_full() ? "0.999" : "0.905",
                {15, is_full()});
}

BOOST_AUTO_TEST_CASE(reports_end_on_imaginary_axis) {
  const Curve curve =
      prove_curve({-2, 2, 0, 9}, Rational::parse("0.30565"), Rational::parse("0.31"), {6, false});
  BOOST_TEST(
      (curve.to() > Rational::parse("0.305655") && curve.to() < Rational::parse("0.305662")));
  BOOST_TEST(curve.cause().find("imaginary axis") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(returns_empty_curve_for_unlocated_label) {
  const Curve curve = prove_curve({-2, 2, 0, 9}, Rational(32, 100), Rational(33, 100));
  BOOST_TEST(curve.pieces().empty());
  BOOST_TEST(to_string(curve.label_status()) == "checked");
  BOOST_TEST(curve.cause().find("ends on the imaginary axis") != std::string::npos);
  CHECK_THROWS_WITH(curve.omega(0.325), BadInput, "is empty");
}

// Member 1 of (2, -2, 8) is there only for a < -0.005328.
BOOST_AUTO_TEST_CASE(continues_inward_from_located_endpoint) {
  const Rational from = Rational::parse("-0.00533");
  const Curve curve =
      prove_curve({-2, 2, -2, 8, Branch::regular, 1}, from, Rational(1, 10), {6, false});
  BOOST_TEST((curve.from() == from && curve.to() < Rational::parse("-0.005327")));
  BOOST_TEST(curve.cause().find("imaginary axis") != std::string::npos, curve.cause());
}

BOOST_AUTO_TEST_CASE(splits_prograde_at_zero_and_rejects_invalid_requests) {
  const Rational half(1, 2);
  const auto tasks = make_curve_tasks({-2, 2, 2, 0, Branch::prograde}, -half, half);
  BOOST_TEST_REQUIRE(tasks.size() == 2U);
  BOOST_TEST((tasks[0] == CurveTask{{-2, 2, 2, 0, Branch::mirror}, -half, 0}));
  BOOST_TEST((tasks[1] == CurveTask{{-2, 2, 2, 0, Branch::regular}, 0, half}));
  BOOST_TEST((make_curve_tasks({-2, 2, 2, 0, Branch::prograde}, -half, 0)[0] == tasks[0]));
  BOOST_TEST(make_curve_tasks({-2, 2, 0, 0, Branch::prograde}, -half, half).size() == 1U);
  CHECK_THROWS_WITH(prove_curve({-2, 2, 2, 0, Branch::prograde}, -half, half), BadInput,
                    "discontinuous at a = 0");
  CHECK_THROWS_WITH(prove_curve({}, half, half), BadInput, "expected from < to");
  CHECK_THROWS_WITH(prove_curve({}, 0, 1), BadInput, "to '1' is out of range");
  CHECK_THROWS_WITH(prove_curve({}, 0, half, {0}), BadInput, "digits = 0");
  CHECK_THROWS_WITH(prove_curve({-2, 1, 0, 0}, 0, half), BadInput, "l = 1");
}

BOOST_AUTO_TEST_CASE(rejects_endpoint_with_oversized_denominator) {
  const Rational tiny = Rational::power_of_ten(-90000), half(1, 2);
  CHECK_THROWS_WITH(prove_curve({}, 0, tiny), BadInput, "to has a denominator of about 1e90000");
  CHECK_THROWS_WITH(prove_curve({}, half - tiny, half), BadInput, "from has a denominator");
  CHECK_THROWS_WITH(prove_curve({}, 0, 1 / tiny), BadInput, "requires -1 < to < 1");
  const Rational limit = Rational::power_of_ten(-max_endpoint_decimals);
  BOOST_TEST(prove_curve({}, 0, limit, {6, false}).cause() == "");
}

BOOST_AUTO_TEST_CASE(joins_label_only_to_its_mode) {
  const ModeLabel label{-2, 2, 1, 0, Branch::mirror};
  const Rational a(3, 10);
  const KerrEnclosure own = prove_point(label, a, 30);
  const std::vector modes = {own,
                             prove_point(label, a, 3),
                             prove_point(label, 0, 11),
                             prove_point(label, -a, 20),
                             prove_point({-2, 2, 1, 1, Branch::mirror}, a, 30),
                             prove_point({-2, 3, 1, 0, Branch::mirror}, a, 3),
                             prove_point({-2, 2, 2, 0, Branch::mirror}, 0, 30),
                             prove_point({-2, 2, 1, 1, Branch::mirror}, 0, 30),
                             prove_point({-2, 2, 1, 0}, a, 30),
                             prove_point(label, 1, 10)};
  const std::vector<LabelProof> proofs = prove_labels(label, modes);
  for (std::size_t k = 0; k < modes.size(); ++k) {
    BOOST_TEST(to_string(proofs[k].status) == (k < 4 ? "counted" : "checked"), "mode " << k);
    BOOST_TEST(proofs[k].cause.empty() == (k < 4));
    BOOST_TEST(proofs[k].is_refuted == (k >= 4 && k < 9));
  }
  BOOST_TEST(proofs[0].origin.value().contains(prove_point(label, 0, 40).omega()));
  if (!is_quick())
    BOOST_TEST(prove_label_status({-2, 2, 1, 0, Branch::retrograde}, own) == "counted");
}

BOOST_AUTO_TEST_CASE(chain_refutes_other_labels) {
  curves::Chain chain;
  BOOST_TEST(curves::extend_chain(chain, {}, {0, Rational(1, 100), 6}, {}) == "");
  BOOST_TEST(to_string(curves::prove_chain_label(chain, {}, true, {}).status) == "counted");
  for (const ModeLabel& other :
       {ModeLabel{2, 2, 2, 0}, {-2, 3, 2, 0}, {-2, 2, 1, 0}, {-2, 2, 2, 1}})
    BOOST_TEST(curves::prove_chain_label(chain, other, true, {}).is_refuted, describe(other));

  // A refutation also applies beyond the end of the chain.
  const LabelProof wrong = curves::prove_chain_label(chain, {-2, 2, 2, 1}, true, {});
  const LabelProof right = curves::prove_chain_label(chain, {}, true, {});
  for (const Rational& a : {Rational(1, 2), Rational(1)}) {
    const KerrEnclosure mode = prove_point({-2, 2, -2, 0}, a, 10);
    BOOST_TEST(curves::prove_mode_label(wrong, chain, "", mode).is_refuted);
    const LabelProof undecided = curves::prove_mode_label(right, chain, "", mode);
    BOOST_TEST((undecided.status == LabelStatus::checked && !undecided.is_refuted));
  }
  const ModeLabel second_member{-2, 2, 2, 0, Branch::regular, 1};
  BOOST_TEST(to_string(curves::prove_chain_label(chain, second_member, true, {}).status) ==
             "joined");
}

BOOST_AUTO_TEST_CASE(discards_mode_with_refuted_label) {
  const Spin a(Rational(1, 10));
  WholeMode own{find_modes({ModeLabel{}}, {a}, {10})[0], {}}, mislabelled = own;
  mislabelled.mode.enclosure = prove_point({-2, 2, 2, 1}, a.exact(), 10);
  mislabelled.extras.excitation = Complex(1, 64);
  add_label_proofs({}, {&own, &mislabelled}, {});
  BOOST_TEST((own.mode.enclosure && own.extras.label_status == LabelStatus::counted));
  BOOST_TEST((!mislabelled.mode.enclosure && !mislabelled.extras.excitation &&
              !mislabelled.extras.label_status));
  BOOST_TEST(mislabelled.mode.cause.starts_with("the label is contradicted"));
}

BOOST_AUTO_TEST_CASE(validates_chain_against_task) {
  const Rational end(1, 100);
  curves::Chain chain;
  BOOST_TEST(curves::extend_chain(chain, {}, {0, end, 6}, {}) == "");
  const auto make_curve = [&](const CurveTask& task, long digits = 6) {
    return curves::make_proved_curve(chain, "", task, {digits, false}, {});
  };
  BOOST_TEST(make_curve({{}, 0, end}).cause() == "");
  for (const Curve& part : {make_curve({{}, 0, 2 * end}), make_curve({{}, -end, end})})
    BOOST_TEST((part.pieces().size() == 1U && !part.cause().empty()));
  for (const Curve& none :
       {make_curve({{}, 0, end}, 60), make_curve({{}, end / 2, end}), make_curve({{}, 0, end / 2}),
        make_curve({{-2, 2, 1, 0}, 0, end}), make_curve({{2, 2, 2, 0}, 0, end}),
        make_curve({{-2, 3, 2, 0}, 0, end})})
    BOOST_TEST((none.pieces().empty() && !none.cause().empty()));
}

BOOST_AUTO_TEST_CASE(reports_limit_near_extremal_spin) {
  const Curve curve =
      prove_curve({}, 1 - Rational::power_of_ten(-11), 1 - Rational::power_of_ten(-12), {6, false});
  BOOST_TEST(curve.pieces().empty());
  BOOST_TEST(curve.cause().starts_with("too near |a| = 1"), curve.cause());
}

BOOST_AUTO_TEST_CASE(result_is_independent_of_thread_count) {
  const auto serialize_with_threads = [](int threads) {
    return serialize_curve(
               prove_curve({}, Rational(49, 100), Rational(51, 100), {15, false}, {threads}))
        .to_string();
  };
  BOOST_TEST(serialize_with_threads(1) == serialize_with_threads(3));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball
