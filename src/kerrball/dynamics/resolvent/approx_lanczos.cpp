#include "kerrball/dynamics/resolvent/approx_lanczos.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include <Eigen/Eigenvalues>

#include "kerrball/support/interrupt.hpp"

namespace kerrball::resolvent {
namespace {

constexpr long max_lanczos_steps = 200;
/// A longer basis costs more than repeated squaring.
constexpr long max_basis_size = 48;
/// A longer basis costs more than a Cholesky factorisation.
constexpr long max_size_without_cholesky = 2;

using DoubleMatrixView = Eigen::Map<const Eigen::MatrixXcd>;

std::vector<std::complex<double>> round_by_columns(const Matrix& a) {
  std::vector<std::complex<double>> entries;
  entries.reserve(a.rows() * a.columns());
  for (long j = 0; j < a.columns(); ++j) {
    for (long i = 0; i < a.rows(); ++i) entries.push_back(a.get(i, j).approx());
  }
  return entries;
}

/// Multiplies by (T - z)^-1 and by its adjoint.
struct TriangularSolver {
  DoubleMatrixView t;
  /// Computed in balls, so that it is accurate near an eigenvalue.
  Eigen::VectorXcd inverse_diagonal;

  Eigen::VectorXcd solve(Eigen::VectorXcd x) const {
    for (long j = x.size() - 1; j >= 0; --j) {
      const std::complex<double> value = x[j] *= inverse_diagonal[j];
      x.head(j) -= value * t.col(j).head(j);
    }
    return x;
  }
  Eigen::VectorXcd solve_adjoint(Eigen::VectorXcd x) const {
    for (long j = 0; j < x.size(); ++j)
      x[j] = (x[j] - t.col(j).head(j).dot(x.head(j))) * std::conj(inverse_diagonal[j]);
    return x;
  }
};

/// The Ritz pairs of the Lanczos iteration, largest first.
struct RitzPairs {
  Eigen::VectorXd values, residuals;
  Eigen::MatrixXd coefficients;

  /// How much the largest eigenvalue of (values[j], r; r, bound) exceeds values[j].
  double compute_excess(long j, double bound) const {
    const double half_gap = (values[j] - bound) / 2;
    const double root = std::hypot(half_gap, residuals[j]);
    return half_gap > 0 ? residuals[j] * residuals[j] / (root + half_gap) : root - half_gap;
  }

  /// Predicts RitzBounds::enclose_norm(): returns a basis size that is sufficient, or 0.
  long choose_basis_size(double trace, double tolerance) const {
    for (long size = 1; size <= std::min<long>(values.size(), max_basis_size); ++size) {
      double bound = std::max(trace * (1 + 1e-5) - values.head(size).sum(), 0.0);
      for (long j = size - 1; j > 0; --j) bound = values[j] + compute_excess(j, bound);
      if (compute_excess(0, bound) <= tolerance * values[0]) return size;
      if (bound < 0.9 * values[0]) break;  // a further step costs less than a further vector
    }
    return 0;
  }

  /// The `target` for CholeskyBound, times `scale`, or 0 if no bound would be sufficient.
  double choose_cholesky_target(double error, double tolerance, bool& is_deflated) const {
    if (values.size() < 4) return 0;
    const double gap = 1 - (values[1] + residuals[1]) / values[0];
    const double residual = residuals[0] / values[0];
    const double relative_error = error * values[0];
    is_deflated = relative_error > tolerance / 4;
    if (is_deflated) {
      const bool is_sufficient =
          gap > 8 * relative_error && 4 * residual * residual < tolerance * gap;
      return is_sufficient ? 1 / std::sqrt(values[0] * (1 - gap / 2)) : 0;
    }
    const bool has_converged =
        8 * residual < tolerance || 16 * residual * residual < tolerance * gap;
    return has_converged ? 1 / std::sqrt(values[0] * (1 + tolerance / 2)) : 0;
  }
};

RitzPairs compute_ritz_pairs(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& subdiagonal) {
  const long size = diagonal.size();
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, subdiagonal.head(size - 1));
  RitzPairs pairs{solver.eigenvalues().reverse(), {}, solver.eigenvectors().rowwise().reverse()};
  pairs.residuals = subdiagonal[size - 1] * pairs.coefficients.row(size - 1).cwiseAbs();
  return pairs;
}

Eigen::VectorXcd draw_start_vector(long n) {
  std::mt19937 generator;
  Eigen::VectorXcd x(n);
  for (std::complex<double>& entry : x)
    entry = std::ldexp(static_cast<double>(generator()), -31) - 1;
  return x.normalized();
}

}  // namespace

ApproxLanczos::ApproxLanczos(const Matrix& q, const Matrix& t)
    : q_(round_by_columns(q)), t_(round_by_columns(t)) {}

ApproxRitzBasis ApproxLanczos::find_basis(const Shift& shift, const LanczosTarget& target) const {
  const long n = shift.diagonal.rows();
  TriangularSolver solver{{t_.data(), n, n}, Eigen::VectorXcd(n)};
  for (long i = 0; i < n; ++i)
    solver.inverse_diagonal[i] = ldexp(shift.diagonal.get(i, 0), shift.exponent).approx();
  // The iteration runs on M / trace(M), whose eigenvalues are at most 1.
  const double scale = ldexp(sqrt(target.trace.at(64)), shift.exponent).approx();
  const double tolerance = std::max(target.tolerance, 1e-30);

  const long step_limit = std::min(n, max_lanczos_steps);
  std::vector<Eigen::VectorXcd> basis = {draw_start_vector(n)};
  Eigen::VectorXd diagonal(step_limit), subdiagonal(step_limit);
  RitzPairs pairs;
  ApproxRitzBasis result;
  long size = 0;
  bool is_deflated = false;
  for (long steps = 1, next_test = 1;; ++steps) {
    check_interrupt();
    Eigen::VectorXcd x = solver.solve_adjoint(solver.solve(basis.back()) / scale) / scale;
    diagonal[steps - 1] = basis.back().dot(x).real();
    for (int pass = 0; pass < 2; ++pass) {
      for (const Eigen::VectorXcd& vector : basis) x -= vector.dot(x) * vector;
    }
    const double norm = subdiagonal[steps - 1] = x.norm();
    if (!std::isfinite(norm)) return {};
    const bool is_last = steps == step_limit || norm == 0;
    if (steps == next_test || is_last) {
      next_test += 1 + steps / 8;
      pairs = compute_ritz_pairs(diagonal.head(steps), subdiagonal.head(steps));
      size = pairs.choose_basis_size(1, tolerance);
      if (size > 0 && size <= max_size_without_cholesky) break;
      result.cholesky_target = pairs.choose_cholesky_target(target.cholesky_error * scale * scale,
                                                            tolerance, is_deflated) /
                               scale;
      if (result.cholesky_target > 0) size = 1;
      if (size > 0 || is_last) break;
    }
    basis.emplace_back(x / norm);
  }

  result.vectors = Matrix(n, std::max(size, 1L), 64);
  for (long j = result.vectors.columns() - 1; j >= 0; --j) {
    Eigen::VectorXcd x = Eigen::VectorXcd::Zero(n);
    for (long k = 0; k < std::ssize(basis); ++k) x += pairs.coefficients(k, j) * basis[k];
    for (long i = 0; i < n; ++i) acb_set_d_d(result.vectors.entry(i, j), x[i].real(), x[i].imag());
    if (j > 0 || !is_deflated || !(result.cholesky_target > 0)) continue;
    const Eigen::VectorXcd y = 2 * result.cholesky_target * solver.solve(x).normalized();
    const Eigen::VectorXcd deflation = DoubleMatrixView(q_.data(), n, n) * y;
    result.deflation.assign(deflation.begin(), deflation.end());
  }
  return result;
}

}  // namespace kerrball::resolvent
