#include "kerrball/angular/branch.hpp"

#include <cstdlib>
#include <utility>

#include "kerrball/angular/spherical.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

TaylorModel make_constant_model(long n) { return TaylorModel({Complex(n, 64)}); }

/// Whether (l - 3 |c|)(l + 1) > s(s+1) + 2 |c s| + |mu| + 1. Then the rows from l on add at most
/// |c| l to the ratio of the last two minors.
bool are_rows_dominant_from(long l, int s, const Magnitude& c, const Magnitude& mu) {
  const Magnitude rest = Magnitude(s * (s + 1) + 1) + Magnitude(2 * std::abs(s)) * c + mu;
  return is_certainly_less(rest.to_real(), (l - 3 * c.to_real()) * (l + 1));
}

}  // namespace

// The minors satisfy P_(l+1) = beta_l P_l + c^2 w_l P_(l-1), with mu = A + c^2,
//   beta_l = l(l+1) - s(s+1) + 2 s c <l|x|l> - mu,    w_l = 4 (l^2 - s^2) <l-1|x|l>^2.
std::optional<DeterminantExpansion> expand_determinant(const SpheroidalDisc& disc,
                                                       const TaylorModel& separation, long terms) {
  const long s = disc.s;
  const long first_l = lowest_l(disc.s, disc.m);
  const long end_l = first_l + disc.rows;
  const TaylorModel c({disc.centre, disc.half});
  const TaylorModel c_squared = product(c, c, 3);
  const TaylorModel mu = separation + c_squared;
  if (!are_rows_dominant_from(end_l, disc.s, c.bound(), mu.bound())) return std::nullopt;

  const long derivative_terms = (terms + 1) / 2;
  const SphericalHarmonics basis(disc.s, disc.m, disc.rows, c.precision());
  MinorExpansion previous;
  MinorExpansion minor{make_constant_model(1), {}, {}};
  for (int k = 0; k < disc.rows; ++k) {
    check_interrupt();
    const long l = first_l + k;
    const TaylorModel beta =
        make_constant_model(l * (l + 1) - s * (s + 1)) + c * (2 * s * basis.mean_x(k)) - mu;
    const TaylorModel coupling = c_squared * (4 * (l * l - s * s) * sqr(basis.coupling(k - 1)));
    MinorExpansion next{
        product(beta, minor.value, terms) + product(coupling, previous.value, terms),
        product(beta, minor.derivative, derivative_terms) +
            product(coupling, previous.derivative, derivative_terms) -
            product(make_constant_model(1), minor.value, derivative_terms),
        (beta.bound() + Magnitude(1)) * minor.remainder + coupling.bound() * previous.remainder +
            minor.derivative.bound()};
    previous = std::exchange(minor, std::move(next));
  }
  return DeterminantExpansion{std::move(minor), std::move(previous), c.bound() * Magnitude(end_l)};
}

// For any polynomial W, here approximately 1/F':
//   |W F(A + z) - z| <= residual + |W F' - 1| |z| + curvature |z|^2.
// F' varies by many orders of magnitude on the disc, so W multiplies each minor before bounding.
EigenvalueBranch::EigenvalueBranch(const SpheroidalDisc& disc, const TaylorModel& proposal,
                                   long terms)
    : polynomial_(proposal.approx_polynomial(terms, proposal.precision())) {
  const std::optional<DeterminantExpansion> f = expand_determinant(disc, polynomial_, terms);
  if (!f) return;
  const auto& [last, previous, tail] = *f;
  const TaylorModel weight = approx_quotient(make_constant_model(1), last.derivative, terms);
  derivative_error_ = (product(weight, last.derivative, terms) - make_constant_model(1)).bound() +
                      tail * product(weight, previous.derivative, terms).bound();
  residual_ = weight.bound() * (last.value.bound() + tail * previous.value.bound());
  curvature_ = weight.bound() * (last.remainder + tail * previous.remainder);
}

// The right side is less than |z| for 4 residual <= |z| <= outer_radius. isolating_box lies within
// outer_radius because it contains the polynomial's value and its diagonal is shorter than that.
std::optional<IsolatedEigenvalue> EigenvalueBranch::isolate_at_end(int t) const {
  const bool is_derivative_accurate =
      is_certainly_less(2 * derivative_error_.to_real(), Real(1, 2));
  if (!is_derivative_accurate || !curvature_.is_finite() || std::abs(t) != 1) return std::nullopt;
  const Real outer_radius = 1 / (4 * curvature_.to_real() + 1);
  const Complex centre = polynomial_(Complex(t, 2));
  const IsolatedEigenvalue end{centre.inflated(4 * residual_.to_real()),
                               centre.midpoint().inflated(outer_radius / 4)};
  if (!end.value.is_finite() || !end.isolating_box.is_finite() ||
      !end.isolating_box.contains(end.value)) {
    return std::nullopt;
  }
  return end;
}

std::optional<IsolatedEigenvalue> EigenvalueBranch::continue_from(
    const IsolatedEigenvalue& start) const {
  const std::optional<IsolatedEigenvalue> branch_start = isolate_at_end(-1);
  return branch_start && is_same_eigenvalue(start, *branch_start) ? isolate_at_end(1)
                                                                  : std::nullopt;
}

}  // namespace kerrball
