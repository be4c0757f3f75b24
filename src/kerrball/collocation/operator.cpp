#include "kerrball/collocation/operator.hpp"

#include "kerrball/support/interrupt.hpp"

namespace kerrball {

CollocatedPencil collocate(const Pencil& pencil, Axis axis, int n, Precision precision) {
  const std::vector<Real> y = compute_lobatto_points(axis, n, precision);
  const Matrix d = build_differentiation_matrix(axis, n, precision);
  const Matrix dd = d * d;
  CollocatedPencil result{Matrix(n, n, precision), Matrix(n, n, precision), {}};
  for (int i = 0; i < n; ++i) {
    const Real endpoint_factor = (1 - y[i]) * (axis == Axis::x ? 1 + y[i] : y[i]);
    const Complex alpha2 = endpoint_factor * evaluate_polynomial(pencil.alpha2_cofactor, y[i]);
    const Complex alpha1 = evaluate_polynomial(pencil.alpha1, y[i]);
    const Complex beta1 = evaluate_polynomial(pencil.beta1, y[i]);
    for (int j = 0; j < n; ++j) {
      result.l1.set(i, j, alpha2 * dd.get(i, j) + alpha1 * d.get(i, j));
      result.l2.set(i, j, beta1 * d.get(i, j));
    }
    result.l1.set(i, i, result.l1.get(i, i) + evaluate_polynomial(pencil.alpha0, y[i]));
    result.l2.set(i, i, result.l2.get(i, i) + evaluate_polynomial(pencil.beta0, y[i]));
    result.w.push_back(evaluate_polynomial(pencil.w, y[i]));
  }
  return result;
}

CollocatedPencil collocate(const CollocationProblem& problem, Precision precision) {
  validate(problem);
  const int n1 = problem.grid.n1;
  const int n2 = problem.grid.n2;
  const Coefficients coefficients = problem.coefficients(precision);
  const CollocatedPencil r = collocate(coefficients.radial, Axis::sigma, n1, precision);
  const CollocatedPencil t = collocate(coefficients.angular, Axis::x, n2, precision);

  const long size = problem.grid.matrix_size() / 2;
  CollocatedPencil sum{Matrix(size, size, precision), Matrix(size, size, precision), {}};
  for (long row = 0; row < size; ++row) {
    check_interrupt();
    const long i = row / n2;
    const long j = row % n2;
    const auto add_entry = [&](long column, const Complex& l1, const Complex& l2) {
      sum.l1.set(row, column, sum.l1.get(row, column) + l1);
      sum.l2.set(row, column, sum.l2.get(row, column) + l2);
    };
    for (long k = 0; k < n1; ++k) add_entry(k * n2 + j, r.l1.get(i, k), r.l2.get(i, k));
    for (long k = 0; k < n2; ++k) add_entry(i * n2 + k, t.l1.get(j, k), t.l2.get(j, k));
    sum.w.push_back(r.w[i] + t.w[j]);
  }
  return sum;
}

Matrix build_first_order_matrix(const CollocatedPencil& pencil) {
  const long half = pencil.l1.rows();
  const Precision precision = pencil.l1.precision();
  Matrix l(2 * half, 2 * half, precision);
  for (long row = 0; row < half; ++row) {
    check_interrupt();
    const Complex inverse_w = 1 / pencil.w[row];
    l.set(row, half + row, Complex(1, precision));
    for (long k = 0; k < half; ++k) {
      acb_mul(l.entry(half + row, k), pencil.l1.entry(row, k), inverse_w.raw(), precision);
      acb_mul(l.entry(half + row, half + k), pencil.l2.entry(row, k), inverse_w.raw(), precision);
    }
  }
  return l;
}

Matrix build_collocation_matrix(const CollocationProblem& problem, Precision precision) {
  return build_first_order_matrix(collocate(problem, precision));
}

Matrix scale_to_frequencies(Matrix l, const Spin& a) {
  const Complex unit = omega_from_eigenvalue(Complex(1, l.precision()), a);
  acb_mat_scalar_mul_acb(l.raw(), l.raw(), unit.raw(), l.precision());
  return l;
}

}  // namespace kerrball
