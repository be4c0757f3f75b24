#include "kerrball/collocation/separable/system.hpp"

#include <cmath>

#include <fmt/format.h>

#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// W is diagonal, with the sum of the two pencils' w at each point of the grid.
void require_invertible_weight(const CollocationProblem& problem) {
  constexpr Precision precision = 128;
  const Coefficients coefficients = problem.coefficients(precision);
  std::vector<Complex> angular;
  for (const Real& x : compute_lobatto_points(Axis::x, problem.grid.n2, precision)) {
    angular.push_back(evaluate_polynomial(coefficients.angular.w, x));
  }
  for (const Real& sigma : compute_lobatto_points(Axis::sigma, problem.grid.n1, precision)) {
    const Complex radial = evaluate_polynomial(coefficients.radial.w, sigma);
    for (const Complex& w : angular) {
      if ((radial + w).contains_zero()) {
        throw Unproved(fmt::format("the weight w may vanish at sigma = {:g} on the grid {}",
                                   sigma.approx(), problem.grid.to_string()));
      }
    }
  }
}

}  // namespace

SeparatedSystem::SeparatedSystem(CollocationProblem problem)
    : problem_(std::move(problem)),
      approx_pencils_{ApproxBand(pencils(128)[0]), ApproxBand(pencils(128)[1])} {
  require_invertible_weight(problem_);
}

const std::array<BandPencil, 2>& SeparatedSystem::pencils(Precision precision) const {
  precision = round_band_precision(precision);
  const std::lock_guard lock(mutex_);
  auto found = pencils_.find(precision);
  if (found == pencils_.end()) {
    validate(problem_);
    const Coefficients coefficients = problem_.coefficients(precision);
    std::array pair{BandPencil(coefficients.radial, Axis::sigma, problem_.grid.n1, precision),
                    BandPencil(coefficients.angular, Axis::x, problem_.grid.n2, precision)};
    found = pencils_.emplace(precision, std::move(pair)).first;
  }
  return found->second;
}

Complex SeparatedSystem::Determinant::enclose(const Complex& s, const Complex& separation,
                                              Precision bits) const {
  check_interrupt();
  // Rounding far below the arguments' radii has no effect.
  const long accuracy =
      std::max(acb_rel_accuracy_bits(s.raw()), acb_rel_accuracy_bits(separation.raw()));
  if (accuracy < 16) bits = std::min(bits, Precision{54});
  return system_.pencils(bits)[axis_].determinant(s, separation);
}

double SeparatedSystem::Determinant::approx_cost(Precision bits) const {
  const Grid& grid = system_.problem().grid;
  return 4e-6 * (axis_ == 0 ? grid.n1 : grid.n2) *
         (1 + std::pow(static_cast<double>(bits) / 256, 1.5));
}

}  // namespace kerrball
