#include "kerrball/dynamics/grid_function.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/ball/transpose.hpp"
#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/kerr/variables.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

GridFunction GridFunction::parse(std::string_view text) {
  return GridFunction(parse_kerr_expression(text));
}

GridFunction::GridFunction(Grid grid, std::vector<ComplexRational> values)
    : source_(Samples{grid, std::move(values)}) {
  const long count = std::ssize(std::get<Samples>(source_).values);
  if (grid.n1 < 1 || grid.n2 < 1 || count != grid.matrix_size() / 2) {
    throw BadInput(fmt::format("got {} values for the grid {}: expected one per node", count,
                               grid.to_string()));
  }
}

std::string GridFunction::to_string() const {
  if (const auto* expression = std::get_if<Expression>(&source_)) return expression->text();
  return "values on the grid " + std::get<Samples>(source_).grid.to_string();
}

std::vector<Complex> GridFunction::evaluate_once(const CollocationProblem& problem,
                                                 Precision precision) const {
  const std::vector<Real> sigmas = compute_lobatto_points(Axis::sigma, problem.grid.n1, precision);
  const std::vector<Real> xs = compute_lobatto_points(Axis::x, problem.grid.n2, precision);
  std::vector<Complex> result;
  if (const auto* samples = std::get_if<Samples>(&source_)) {
    const auto [n1, n2] = samples->grid;
    Matrix values(n1, n2, precision);
    for (long k = 0; k < std::ssize(samples->values); ++k)
      values.set(k / n2, k % n2, samples->values[k].ball(precision));
    if (samples->grid != problem.grid) {
      const Matrix angular = build_interpolation_matrix(Axis::x, n2, xs, precision);
      values = build_interpolation_matrix(Axis::sigma, n1, sigmas, precision) * values *
               transpose(angular);
    }
    for (long i = 0; i < values.rows(); ++i) {
      for (long j = 0; j < values.columns(); ++j) result.push_back(values.get(i, j));
    }
    return result;
  }
  const auto& expression = std::get<Expression>(source_);
  const Spin& a = problem.sector.a;
  for (const Real& sigma : sigmas) {
    for (const Real& x : xs) {
      check_interrupt();
      Complex value =
          expression.evaluate(compute_kerr_variables(a, problem.gauge, sigma, x), precision);
      if (!value.is_finite() && arb_is_zero(sigma.raw()) != 0)
        value = evaluate_at_infinity(expression, a, problem.gauge, x);
      result.push_back(std::move(value));
    }
  }
  return result;
}

std::vector<Complex> GridFunction::evaluate(const CollocationProblem& problem, Precision precision,
                                            std::string_view name) const {
  // Cancellation costs a fixed number of bits. A root of order k at its zero costs a factor of k.
  const Precision max_precision = 16 * precision + 4096;
  const auto is_too_large = [](const Complex& value) {
    return bound_abs_below(value).exponent() > max_exponent;
  };
  const auto is_invalid = [&](const Complex& value) {
    const long scale = std::max(bound_abs_below(value).exponent() - 1, 0L);
    return is_too_large(value) || bound_radius(value).exponent() > scale - precision;
  };
  for (Precision working = precision + 64;; working = std::min(2 * working, max_precision)) {
    std::vector<Complex> values = evaluate_once(problem, working);
    const auto invalid = std::ranges::find_if(values, is_invalid);
    if (invalid == values.end()) return values;
    if (working < max_precision && !is_too_large(*invalid)) continue;

    const auto [n1, n2] = problem.grid;
    const long i = (invalid - values.begin()) / n2;
    const long j = (invalid - values.begin()) % n2;
    const std::string reason =
        is_too_large(*invalid) ? fmt::format("exceeds the limit of 2^{}", max_exponent)
        : invalid->is_finite() ? "may be discontinuous, so its value cannot be determined,"
                               : "is not finite";
    throw BadInput(fmt::format(
        "{} {} at the node ({}, {}) of the grid {}, where sigma = {:.6g} and x = {:.6g}", name,
        reason, i, j, problem.grid.to_string(),
        compute_lobatto_points(Axis::sigma, n1, 64)[i].approx(),
        compute_lobatto_points(Axis::x, n2, 64)[j].approx()));
  }
}

}  // namespace kerrball
