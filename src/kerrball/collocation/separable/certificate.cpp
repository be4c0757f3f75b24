#include "kerrball/collocation/separable/certificate.hpp"

#include <algorithm>

namespace kerrball {

std::optional<MatrixEigenvalue> SeparatedProof::make_eigenvalue(const SeparatedSystem& system,
                                                                const Zero& zero) {
  if (!zero.is_zero_of(system.equation(0), system.equation(1))) return std::nullopt;
  const auto& [s, separation] = zero.balls();
  return MatrixEigenvalue(omega_from_eigenvalue(s, system.problem().sector.a), separation, 1,
                          system.equation(0).identity());
}

bool SeparatedProof::is_eigenvalue_of(const SeparatedSystem& system,
                                      const MatrixEigenvalue& value) {
  return value.origin_ == system.equation(0).identity();
}

// If alpha1 and alpha0 vanish at both ends, so do two rows of R(0). If T(0) also annihilates
// constants, L1 has two independent null vectors, and so has L.
std::optional<MatrixEigenvalue> SeparatedProof::prove_double_zero(const SeparatedSystem& system) {
  constexpr Precision precision = 64;
  const Coefficients coefficients = system.problem().coefficients(precision);
  const Complex zero(0, precision);
  std::vector<Complex> values = coefficients.angular.alpha0;
  for (const int sigma : {0, 1}) {
    values.push_back(evaluate_polynomial(coefficients.radial.alpha1, Complex(sigma, precision)));
    values.push_back(evaluate_polynomial(coefficients.radial.alpha0, Complex(sigma, precision)));
  }
  const auto is_zero = [&](const Complex& value) { return zero.contains(value); };
  if (!std::all_of(values.begin(), values.end(), is_zero)) return std::nullopt;
  return MatrixEigenvalue(zero, zero, 2, system.equation(0).identity());
}

}  // namespace kerrball
