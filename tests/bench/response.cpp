// The cost of the eleven coefficients of reference/shifts at 20 digits, relative to the
// Wronskian proof of their mode. The exit code is 1 if an ordinary mode misses the target.
#include "kerrball/projection/response.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include "kerrball/modes/find.hpp"
#include "tests/bench/timing.hpp"

namespace {

using namespace kerrball;

/// The time of the shifts includes the refinement of the mode that they need.
double measure_shift_ratio(const ModeLabel& label, const char* spin) {
  constexpr long digits = 20;
  const Spin a = Spin::parse(spin);
  const LocatedMode located = locate_mode(label, {a}).front();
  if (!located.guess) throw std::runtime_error(located.cause);
  const auto prove = [&] {
    return prove_mode({label.s, label.m, a}, *located.guess, {digits, Method::wronskian});
  };
  const KerrEnclosure mode = prove();
  std::vector<Expression> potentials;
  for (int k = -6; k <= 4; ++k)
    potentials.push_back(parse_kerr_expression(fmt::format("-(r/r_plus)^({})/Delta", k)));
  const double proof = measure_milliseconds(prove);
  const double shifts = measure_milliseconds([&] {
    for (const ProvedShift& shift : prove_shifts(mode, potentials, Gauge::radial, digits)) {
      if (!shift.value) throw std::runtime_error(shift.cause);
    }
  });
  fmt::print("{}, a = {}: proof {:.2f} ms, eleven shifts {:.1f} ms, ratio {:.1f}\n",
             describe(label), spin, proof, shifts, shifts / proof);
  return shifts / proof;
}

}  // namespace

int main() try {
  constexpr double target_ratio = 20;
  const double max_ratio = std::max(
      {measure_shift_ratio({-2, 2, 2, 0}, "0.7"), measure_shift_ratio({-2, 2, 0, 0}, "0"),
       measure_shift_ratio({-2, 3, -1, 1}, "0.5"), measure_shift_ratio({-2, 4, 4, 2}, "0.9")});
  fmt::print("largest ratio: {:.1f} (target: {})\nHarder modes:\n", max_ratio, target_ratio);
  measure_shift_ratio({-2, 2, 2, 5}, "0.897");
  measure_shift_ratio({-2, 2, -2, 2}, "0.999");
  return max_ratio <= target_ratio ? 0 : 1;
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
