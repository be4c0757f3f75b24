#include "kerrball/dynamics/gram.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <utility>
#include <vector>

#include "kerrball/ball/quadrature.hpp"
#include "kerrball/ball/transpose.hpp"
#include "kerrball/collocation/chebyshev.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// Integrals of products of one axis's cardinal polynomials, by Gauss-Legendre quadrature.
class AxisIntegrals {
 public:
  using Weight = std::function<Complex(const Real&)>;

  /// The quadrature is exact for weights of degree at most `weight_degree`.
  AxisIntegrals(Axis axis, int n, int weight_degree, int max_order, Precision precision)
      : nodes_(compute_gauss_legendre(n + weight_degree / 2, precision)) {
    std::vector<Real> points;
    for (QuadratureNode& node : nodes_) {
      if (axis == Axis::sigma) node = {ldexp(1 + node.x, -1), ldexp(node.weight, -1)};
      points.push_back(node.x);
    }
    derivatives_.push_back(build_interpolation_matrix(axis, n, points, precision));
    const Matrix d = build_differentiation_matrix(axis, n, precision);
    for (int order = 0; order < max_order; ++order) {
      check_interrupt();
      derivatives_.push_back(derivatives_.back() * d);
    }
  }

  /// Entry (i, j) is the sum over the orders first..last of the integral of the weight times the
  /// derivatives of cardinal polynomials i and j.
  Matrix integrate(const Weight& weight, int first, int last) const {
    const long n = derivatives_[0].columns();
    Matrix sum(n, n, derivatives_[0].precision());
    for (int order = first; order <= last; ++order) {
      check_interrupt();
      Matrix weighted = derivatives_[order];
      for (long k = 0; k < weighted.rows(); ++k) {
        const Complex factor = nodes_[k].weight * weight(nodes_[k].x);
        for (long j = 0; j < n; ++j) weighted.set(k, j, factor * weighted.get(k, j));
      }
      sum = sum + transpose(derivatives_[order]) * weighted;
    }
    return sum;
  }

 private:
  std::vector<QuadratureNode> nodes_;
  std::vector<Matrix> derivatives_;  ///< by order: from the grid's values to those at the nodes
};

/// (a1 x b1 + a2 x b2) / 2, where x is the Kronecker product.
Matrix average_kronecker_products(const Matrix& a1, const Matrix& b1, const Matrix& a2,
                                  const Matrix& b2) {
  const long n2 = b1.rows();
  const Precision precision = a1.precision();
  Matrix result(a1.rows() * n2, a1.rows() * n2, precision);
  for (long i = 0; i < result.rows(); ++i) {
    check_interrupt();
    for (long j = 0; j <= i; ++j) {
      acb_ptr entry = result.entry(i, j);
      acb_mul(entry, a1.entry(i / n2, j / n2), b1.entry(i % n2, j % n2), precision);
      acb_addmul(entry, a2.entry(i / n2, j / n2), b2.entry(i % n2, j % n2), precision);
      acb_mul_2exp_si(entry, entry, -1);
      acb_set(result.entry(j, i), entry);
    }
  }
  return result;
}

int get_pencil_degree(const Pencil& pencil) {
  return static_cast<int>(std::max(pencil.alpha2_cofactor.size() + 1, pencil.w.size()));
}

}  // namespace

std::array<Matrix, 2> build_gram_blocks(const OperatorProblem& problem, Precision precision) {
  validate(problem);
  const CollocationProblem& collocation = problem.collocation;
  const int delta1 = std::abs(collocation.sector.m - collocation.sector.s);
  const int delta2 = std::abs(collocation.sector.m + collocation.sector.s);
  const long l0 = lowest_l(collocation.sector.s, collocation.sector.m);
  const int order = problem.derivatives;
  const Coefficients coefficients = collocation.coefficients(precision);
  const Pencil& r = coefficients.radial;
  const Pencil& t = coefficients.angular;

  const AxisIntegrals radial(Axis::sigma, collocation.grid.n1, std::max(get_pencil_degree(r), 2),
                             order + 1, precision);
  const AxisIntegrals angular(Axis::x, collocation.grid.n2,
                              delta1 + delta2 + std::max(get_pencil_degree(t), 2), 1, precision);
  const auto integrate_angular = [&](const AxisIntegrals::Weight& weight, int angular_order) {
    return angular.integrate(
        [&](const Real& x) { return pow(1 + x, delta1) * pow(1 - x, delta2) * weight(x); },
        angular_order, angular_order);
  };
  const auto get_one = [&](const Real&) { return Complex(1, precision); };
  const auto get_alpha2 = [&](const Real& sigma) {
    return sigma * (1 - sigma) * evaluate_polynomial(r.alpha2_cofactor, sigma);
  };
  const auto get_potential = [&](const Real& sigma) { return Complex(sigma + l0 * (l0 + 1)); };
  const auto get_radial_w = [&](const Real& sigma) { return evaluate_polynomial(r.w, sigma); };
  const auto get_angular_w = [&](const Real& x) { return evaluate_polynomial(t.w, x); };
  const auto get_gamma2 = [](const Real& x) { return Complex(1 - sqr(x)); };

  const Matrix radial_mass = radial.integrate(get_one, 0, order);
  const Matrix angular_mass = integrate_angular(get_one, 0);
  const Matrix radial_energy =
      radial.integrate(get_alpha2, 1, order + 1) + radial.integrate(get_potential, 0, order);
  return {average_kronecker_products(radial_energy, angular_mass, radial_mass,
                                     integrate_angular(get_gamma2, 1)),
          average_kronecker_products(radial.integrate(get_radial_w, 0, order), angular_mass,
                                     radial_mass, integrate_angular(get_angular_w, 0))};
}

Matrix build_gram_matrix(const OperatorProblem& problem, Precision precision) {
  std::array<Matrix, 2> blocks = build_gram_blocks(problem, precision);
  const long half = blocks[0].rows();
  Matrix gram(2 * half, 2 * half, precision);
  for (long i = 0; i < half; ++i) {
    for (long j = 0; j < half; ++j) {
      acb_swap(gram.entry(i, j), blocks[0].entry(i, j));
      acb_swap(gram.entry(half + i, half + j), blocks[1].entry(i, j));
    }
  }
  return gram;
}

}  // namespace kerrball
