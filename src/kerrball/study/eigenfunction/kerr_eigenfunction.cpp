// The quantities of an Eigenfunction that belong to the Kerr function and not to a grid.
#include <utility>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/study/eigenfunction/eigenfunction.hpp"

namespace kerrball {
namespace {

// Harmonics of different A are orthogonal under the bilinear product, so the Kerr function has one
// term on the spheroidal basis.
std::vector<ExactProjection> project_exactly(const KerrEnclosure& mode, int own_l, Basis basis,
                                             int count, long digits) {
  const int first = lowest_l(mode.sector().s, mode.sector().m), last = first + count - 1;
  std::optional<Mixing> mixing;
  if (basis == Basis::spherical) mixing = mixing_coefficients(mode, own_l, last, digits);
  std::vector<ExactProjection> terms;
  for (int l = first; l <= last; ++l) {
    terms.push_back({basis, l, mixing ? mixing->coefficient(l) : Complex(l == own_l ? 1 : 0, 2)});
  }
  return terms;
}

}  // namespace

KerrEigenfunction compute_kerr_eigenfunction(const Eigenfunction& job,
                                             const EigenfunctionRequest& request) {
  const long digits = request.modes.proof.digits;
  const KerrEnclosure mode =
      refine_mode(job.mode.enclosure.value(), digits + ExactEigenfunction::guard_digits);
  KerrEigenfunction exact{
      ExactEigenfunction::prove(mode, job.gauge, request.points(Axis::sigma, job.grid.n1),
                                request.points(Axis::x, job.grid.n2), digits),
      horizon_derivative(mode, job.gauge)};
  // Near |a| = 1 the denominator of the derivative may be small.
  for (long guard_digit_count = 50;
       exact.horizon_derivative && !has_digits(*exact.horizon_derivative, digits);
       guard_digit_count *= 2) {
    exact.horizon_derivative =
        horizon_derivative(refine_mode(mode, digits + guard_digit_count), job.gauge);
  }
  for (const Basis basis : request.bases) {
    for (ExactProjection& term :
         project_exactly(mode, job.mode.label.l, basis, job.grid.n2, digits)) {
      exact.projection.push_back(std::move(term));
    }
  }
  return exact;
}

std::optional<Complex> horizon_derivative(const KerrEnclosure& mode, Gauge gauge) {
  const Precision precision = mode.omega().precision();
  const Pencil r = compute_teukolsky_coefficients(mode.sector(), gauge, precision).radial;
  const Complex s = eigenvalue_from_omega(mode.omega(), mode.sector().a);
  const auto evaluate_at_horizon = [&](const Pencil::Polynomial& polynomial) {
    return evaluate_polynomial(polynomial, Complex(1, precision));
  };
  const Complex derivative_value =
      (mode.separation() - evaluate_at_horizon(r.alpha0) - s * evaluate_at_horizon(r.beta0) +
       sqr(s) * evaluate_at_horizon(r.w)) /
      (evaluate_at_horizon(r.alpha1) + s * evaluate_at_horizon(r.beta1));
  return derivative_value.is_finite() ? std::optional(derivative_value) : std::nullopt;
}

}  // namespace kerrball
