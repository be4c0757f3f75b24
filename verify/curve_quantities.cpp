#include "verify/curve_quantities.hpp"

#include <algorithm>
#include <utility>

#include "kerrball/modes/find.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::verify {
namespace {

constexpr long curve_quantity_digits = 12;

KerrEnclosure prove_reference_mode(const ModeLabel& label, const Rational& a) {
  ModeResult result = find_modes({label}, {Spin(a)}, {.digits = 40}, {1}).at(0);
  if (!result.enclosure) throw Unproved(result.cause);
  return std::move(*result.enclosure);
}

Comparisons compare_short_curve(const CurveSource& source) {
  const ModeLabel label{-2, 2, 2, 1};
  const Rational from(68, 100), to(70, 100), step = Rational::power_of_ten(-15);
  const CurveOptions options{
      .digits = curve_quantity_digits,
      .join = false,
      .quantities = {.derivative = true, .mixing = true, .excitation = true}};
  const Curve curve = source(label, from, to, options, {1});
  if (!curve.cause().empty()) throw Unproved(curve.cause());

  Comparisons comparisons = {{"a curve's derivative contains a central difference", true},
                             {"a curve's mixing coefficients contain the point proofs", true},
                             {"a curve's excitation factor contains the point proof", true}};
  for (Comparison& comparison : comparisons) comparison.message = "3 spins";
  for (const Rational& a : {from, (from + to) / 2, to}) {
    const auto record = [&](Comparison& comparison, bool is_contained) {
      comparison.figures["cases"].push_back({{"a", a.to_string()}, {"passed", is_contained}});
      if (is_contained) return;
      comparison.passed = false;
      comparison.message = "violated at a = " + a.to_string();
    };
    const CurveQuantityBalls balls = curve.quantities_at(Spin(a));
    const KerrEnclosure mode = prove_reference_mode(label, a);
    const Complex difference = prove_reference_mode(label, a + step).omega() -
                               prove_reference_mode(label, a - step).omega();
    const long digits = curve_quantity_digits + 10;
    const Mixing mixing = mixing_coefficients(mode, label.l, std::nullopt, digits);
    record(comparisons[0],
           balls.derivative && balls.derivative->contains(difference / Real(2 * step, 128)));
    record(comparisons[1],
           std::ranges::equal(balls.mixing, mixing.coefficients(), &Complex::contains));
    record(comparisons[2],
           balls.excitation && balls.excitation->contains(excitation_factor(mode, digits)));
  }
  return comparisons;
}

}  // namespace

Comparisons compare_curve_quantities(const Execution& execution, const CurveSource& source) {
  return run_comparison_tasks(
      {{"the quantities of a curve", [&] { return compare_short_curve(source); }}},
      "comparing the quantities of a curve", execution);
}

}  // namespace kerrball::verify
