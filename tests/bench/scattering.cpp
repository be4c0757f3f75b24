// The cost of an excitation factor relative to the Wronskian proof of its mode, and the cost of the
// amplitudes at one frequency. The exit code is 1 if a target is missed.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/modes/find.hpp"
#include "kerrball/scattering/amplitudes.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "tests/bench/timing.hpp"

namespace {

using namespace kerrball;

/// The time of the factor includes the refinement of the mode that it needs.
double measure_excitation_ratio(const ModeLabel& label, const char* spin) {
  constexpr long digits = 30;
  const Spin a = Spin::parse(spin);
  const LocatedMode located = locate_mode(label, {a}).front();
  if (!located.guess) throw std::runtime_error(located.cause);
  const auto prove = [&] {
    return prove_mode({label.s, label.m, a}, *located.guess, {digits, Method::wronskian});
  };
  const KerrEnclosure mode = prove();
  const double proof = measure_milliseconds(prove);
  const double factor = measure_milliseconds([&] { excitation_factor(mode, digits); });
  fmt::print("{}, a = {}: proof {:.1f} ms, factor {:.1f} ms, ratio {:.2f}\n", describe(label), spin,
             proof, factor, factor / proof);
  return factor / proof;
}

void time_amplitudes(const HarmonicLabel& label, const char* spin, const char* omega) {
  const auto measure_at_digits = [&](long digits) {
    return measure_milliseconds([&] {
      const Amplitudes wave =
          scattering_amplitudes(label, Spin::parse(spin), ComplexRational::parse(omega), digits);
      if (!wave.cause.empty()) throw std::runtime_error(wave.cause);
    });
  };
  fmt::print("(l, m) = ({}, {}), a = {}, omega = {}: {:.1f} ms at 15 digits, {:.1f} ms at 100\n",
             label.l, label.m, spin, omega, measure_at_digits(15), measure_at_digits(100));
}

}  // namespace

int main() try {
  const double max_ratio = std::max({measure_excitation_ratio({-2, 2, 2, 0}, "0.7"),
                                     measure_excitation_ratio({-2, 2, -2, 3}, "0.7"),
                                     measure_excitation_ratio({-2, 2, 2, 5}, "0.9"),
                                     measure_excitation_ratio({-2, 2, 2, 20}, "0.7"),
                                     measure_excitation_ratio({-2, 22, 22, 0}, "0.99"),
                                     measure_excitation_ratio({-2, 2, 2, 0}, "0.9999"),
                                     measure_excitation_ratio({-2, 2, -2, 0}, "1"),
                                     measure_excitation_ratio({0, 0, 0, 0}, "0.8")});
  fmt::print("worst ratio {:.2f} (target: at most 3)\n", max_ratio);
  for (const char* omega : {"0.5", "0.3-1.5i", "1e-4", "10"})
    time_amplitudes({-2, 2, 2}, "0.9", omega);
  time_amplitudes({-2, 30, 2}, "0.9", "10");
  return max_ratio <= 3 ? 0 : 1;
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 2;
}
