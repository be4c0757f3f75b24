#include "kerrball/collocation/separable/approx_newton.hpp"

#include <cmath>

#include "kerrball/analytic/newton_step.hpp"

namespace kerrball {
namespace {

/// One determinant with its derivatives in s and in A, all divided by 2^exponent.
struct Tangent {
  Tangent(const ApproxBand& band, ComplexDouble s, ComplexDouble separation) {
    const auto values = band.evaluate({{s, separation, 1.0, 0.0}, {s, separation, 0.0, 1.0}});
    exponent = values[0].exponent;
    value = values[0].value;
    derivative_s = values[0].derivative;
    derivative_a =
        values[1].derivative * std::ldexp(1.0, static_cast<int>(values[1].exponent - exponent));
  }

  ComplexPair gradient() const {
    return {ldexp(Complex::from_double(derivative_s, 64), exponent),
            ldexp(Complex::from_double(derivative_a, 64), exponent)};
  }

  ComplexDouble value, derivative_s, derivative_a;
  long exponent;
};

}  // namespace

std::optional<ApproxRoot> approx_root_near(const SeparatedSystem& system,
                                           const ComplexPair& guess) {
  ComplexDouble s = guess[0].approx();
  ComplexDouble separation = guess[1].approx();
  for (int iteration = 0; iteration < 50; ++iteration) {
    const Tangent f(system.approx_pencils()[0], s, separation);
    const Tangent g(system.approx_pencils()[1], s, separation);
    const auto [ds, da] = compute_newton_correction<ComplexDouble>(
        {{{f.derivative_s, f.derivative_a}, {g.derivative_s, g.derivative_a}}}, {f.value, g.value});
    s -= ds;
    separation -= da;
    const double step =
        std::abs(ds) / (std::abs(s) + 1e-4) + std::abs(da) / (std::abs(separation) + 1);
    if (!std::isfinite(step)) break;
    // Steps that stay above the first limit are rounding noise.
    if (step > (iteration < 6 ? 1e-13 : 1e-9)) continue;
    return ApproxRoot{{Complex::from_double(s, 64), Complex::from_double(separation, 64)},
                      {f.gradient(), g.gradient()}};
  }
  return std::nullopt;
}

}  // namespace kerrball
