#include "kerrball/dynamics/evolution.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/dynamics/eigenvectors.hpp"
#include "kerrball/dynamics/matrices.hpp"
#include "kerrball/eigen/approx_diagonaliser.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// With i mu L = X (D + G) X^-1, a functional p of u(t) is (p X) exp(-i t (D + G)) (X^-1 u).
class EigenvectorSum {
 public:
  EigenvectorSum(const Diagonalisation& system, const Matrix& functionals, const Matrix& state,
                 long bits, const Execution& execution)
      : frequencies_(system.values()),
        residual_bound_(system.residual_bound()),
        coefficients_(system.inverse() * state),
        coefficient_norm_(eigen::infinity_norm(coefficients_)),
        weights_(eigen::enclose_product(functionals, system.right(),
                                        -bits - std::max(coefficient_norm_.exponent(), 0L),
                                        eigen::Engine{execution})),
        weight_sums_(weights_.rows()),
        growth_rate_(frequencies_[0].imag()),
        bits_(bits) {
    for (const Complex& omega : frequencies_) growth_rate_ = max(growth_rate_, omega.imag());
    for (long k = 0; k < weights_.rows(); ++k) {
      for (long j = 0; j < weights_.columns(); ++j)
        weight_sums_[k] += Magnitude::from_ball(weights_.entry(k, j));
    }
    const Magnitude term_bound = eigen::infinity_norm(weights_) * coefficient_norm_;
    precision_ = bits + std::clamp(term_bound.exponent(), 0L, state.precision());
  }

  double approx_growth_rate() const { return growth_rate_.approx(); }

  /// Writes all functionals at `time` to a row of `values`.
  void evaluate(const Rational& time, Matrix& values, long row) const {
    const Real t(time, precision_);
    const long n = std::ssize(frequencies_);
    Matrix terms(1, n, precision_);
    for (long j = 0; j < n; ++j) {
      const Complex exponent = times_i(frequencies_[j].at(precision_) * -t);
      const Magnitude size(exp(exponent.real().at(64)));
      // A term that has decayed needs only a bound.
      const Complex factor =
          size.exponent() < -precision_ ? Complex().inflated(size.to_real()) : exp(exponent);
      acb_mul(terms.entry(0, j), factor.raw(), coefficients_.entry(j, 0), precision_);
    }
    // |exp(-i t (D + G)) - exp(-i t D)| <= exp(t growth_rate) (exp(t |G|) - 1).
    Magnitude deviation = Magnitude(t) * residual_bound_;
    mag_expm1(deviation.raw(), deviation.raw());
    const Magnitude error =
        Magnitude(exp((t * growth_rate_).at(64))) * deviation * coefficient_norm_;
    for (long k = 0; k < weights_.rows(); ++k) {
      acb_ptr value = values.entry(row, k);
      acb_dot(value, nullptr, 0, weights_.entry(k, 0), 1, terms.entry(0, 0), 1, n, bits_);
      acb_add_error_mag(value, (error * weight_sums_[k]).raw());
    }
  }

 private:
  std::vector<Complex> frequencies_;
  Magnitude residual_bound_;
  Matrix coefficients_;  ///< X^-1 u
  Magnitude coefficient_norm_;
  Matrix weights_;  ///< the rows p X
  std::vector<Magnitude> weight_sums_;
  Real growth_rate_;  ///< the maximum of Im D
  long bits_;
  Precision precision_ = 0;
};

}  // namespace

void validate_times(const std::vector<Rational>& times) {
  for (const Rational& t : times) {
    if (t < 0 || t > max_evolution_time) {
      throw BadInput(fmt::format("t = {} is out of range: expected 0 to {}", quote(t.to_string()),
                                 max_evolution_time));
    }
  }
}

Matrix build_point_functionals(const Grid& grid, const std::vector<Rational>& sigmas,
                               const std::vector<Rational>& xs, Precision precision) {
  const auto interpolate = [&](Axis axis, int n, const std::vector<Rational>& points) {
    std::vector<Real> balls;
    balls.reserve(points.size());
    for (const Rational& point : points) balls.emplace_back(point, precision);
    return build_interpolation_matrix(axis, n, balls, precision);
  };
  const Matrix radial = interpolate(Axis::sigma, grid.n1, sigmas);
  const Matrix angular = interpolate(Axis::x, grid.n2, xs);
  Matrix result(radial.rows() * angular.rows(), grid.matrix_size(), precision);
  for (long row = 0; row < result.rows(); ++row) {
    for (long k = 0; k < grid.matrix_size() / 2; ++k) {
      acb_mul(result.entry(row, k), radial.entry(row / angular.rows(), k / grid.n2),
              angular.entry(row % angular.rows(), k % grid.n2), precision);
    }
  }
  return result;
}

MatrixEvolution evolve_functionals(const OperatorProblem& problem, const InitialData& data,
                                   const MatrixSource& functionals,
                                   const std::vector<Rational>& times, long digits,
                                   const Execution& execution) {
  constexpr int max_attempts = 4;
  const FloatEnvironmentGuard float_environment;
  require_diagonalisation_memory(problem, digits);
  validate_times(times);
  const long state_bits = std::max(
      eigen::infinity_norm(build_initial_state(data, problem.collocation, 64)).exponent(), 0L);
  Diagonaliser diagonaliser(
      [&problem](Precision precision) { return build_frequency_matrix(problem, precision); },
      execution);
  const auto time_bits = static_cast<long>(std::bit_width<unsigned long>(max_evolution_time));
  long bits = digits_to_bits(digits) + time_bits + 32;
  for (int attempt = 1;; ++attempt, bits *= 2) {
    const Diagonalisation system = diagonaliser.compute(bits + state_bits);
    const Precision precision = std::max(system.inverse().precision(), bits + state_bits);
    const Matrix rows = functionals(precision);
    if (rows.columns() != system.right().rows()) {
      throw BadInput(fmt::format("functionals has {} columns: expected {}", rows.columns(),
                                 system.right().rows()));
    }
    const EigenvectorSum sum(
        system, rows, build_initial_state(data, problem.collocation, precision), bits, execution);
    MatrixEvolution result{Matrix(std::ssize(times), rows.rows(), bits), sum.approx_growth_rate()};
    parallel_for(times.size(), execution, "evolving", [&](std::size_t i) {
      sum.evaluate(times[i], result.values, static_cast<long>(i));
    });
    if (attempt == max_attempts || has_digits(result.values, digits)) return result;
  }
}

}  // namespace kerrball
