#include "kerrball/dynamics/matrices.hpp"

#include <vector>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

CollocatedPencil collocate(const OperatorProblem& problem, Precision precision) {
  validate(problem);
  CollocatedPencil pencil = collocate(problem.collocation, precision);
  if (problem.perturbation) {
    const std::vector<Complex> v =
        problem.perturbation->evaluate(problem.collocation, precision, "perturbation");
    for (long k = 0; k < std::ssize(v); ++k) pencil.l1.set(k, k, pencil.l1.get(k, k) - v[k]);
  }
  return pencil;
}

Matrix build_operator_matrix(const OperatorProblem& problem, Precision precision) {
  return build_first_order_matrix(collocate(problem, precision));
}

Matrix build_frequency_matrix(const OperatorProblem& problem, Precision precision) {
  return scale_to_frequencies(build_operator_matrix(problem, precision),
                              problem.collocation.sector.a);
}

bool has_digits(const Matrix& a, long digits) {
  for (long i = 0; i < a.rows(); ++i) {
    check_interrupt();
    for (long j = 0; j < a.columns(); ++j) {
      if (acb_is_zero(a.entry(i, j)) == 0 && !has_digits(a.get(i, j), digits)) return false;
    }
  }
  return true;
}

}  // namespace kerrball
