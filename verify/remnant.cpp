#include "verify/remnant.hpp"

#include <string>

#include <fmt/format.h>

#include "kerrball/ball/relative.hpp"
#include "kerrball/curves/remnant.hpp"
#include "kerrball/kerr/units.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::verify {
namespace {

Comparison compare_inverted_mode(const std::string& name, const Case& mode_case) {
  constexpr long digits = 20;
  const PhysicalScale scale(62, Rational(9, 100));
  const ModeResult mode = find_modes({mode_case.label}, {mode_case.a}, {2 * digits}).at(0);
  if (!mode.enclosure) throw Unproved(mode.cause);
  const Complex& omega = mode.enclosure->omega();
  const RingdownMeasurement measurement{RationalInterval::from_ball(scale.frequency_hz(omega)),
                                        RationalInterval::from_ball(scale.damping_time_s(omega)),
                                        RationalInterval::from_centre(scale.redshift())};
  const RemnantSearch search =
      prove_remnants({mode_case.label, measurement, {0, Rational(3, 4)}, digits});
  if (!search.curve.cause().empty()) throw Unproved(search.curve.cause());
  const auto is_tight_enclosure = [](const RationalInterval& x, const Rational& expected) {
    return x.contains(expected) && has_relative_digits(x.to_ball(), digits);
  };
  const bool passed = search.remnants.size() == 1 && search.remnants[0].has_solution &&
                      is_tight_enclosure(search.remnants[0].mass, scale.mass()) &&
                      is_tight_enclosure(search.remnants[0].spin, mode_case.a.exact());
  return {name,
          passed,
          fmt::format("{} the mass and spin to {} digits", passed ? "recovers" : "does not recover",
                      digits),
          {{"digits", digits}, {"solutions", search.remnants.size()}}};
}

}  // namespace

Comparisons compare_remnant_inversion(const Execution& execution) {
  const Case mode_case{{}, Spin::parse("0.686")};
  const std::string name = "remnant of " + mode_case.name();
  const auto compare = [&] { return Comparisons{compare_inverted_mode(name, mode_case)}; };
  return run_comparison_tasks({{name, compare}}, "inverting a mode", execution);
}

}  // namespace kerrball::verify
