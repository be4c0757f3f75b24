#include "kerrball/eigen/eigenvalues.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/eigen/approx_search.hpp"
#include "kerrball/eigen/certifier.hpp"
#include "kerrball/eigen/gershgorin.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball::eigen {

void Certifier::assemble(Precision precision) {
  matrix_ = {};  // release the old matrix first, to reduce peak memory
  matrix_ = source_(precision);
  scale_exponents_.assign(matrix_.rows(), 0);
  if (matrix_.rows() != matrix_.columns()) {
    throw std::invalid_argument(fmt::format("the matrix is {}x{}: expected a square matrix",
                                            matrix_.rows(), matrix_.columns()));
  }
}

void Certifier::rescale(const std::vector<long>& exponents) {
  if (std::ssize(exponents) != matrix_.rows()) {
    throw std::invalid_argument(fmt::format("exponents has {} entries: expected {}, one per row",
                                            exponents.size(), matrix_.rows()));
  }
  for (const long exponent : exponents) {
    if (exponent < -(1L << 60) || exponent > 1L << 60) {
      throw Unproved(fmt::format(
          "the scale exponent {} is out of range: expected |exponent| <= 2^60", exponent));
    }
  }
  for (long i = 0; i < matrix_.rows(); ++i) {
    scale_exponents_[i] += exponents[i];
    for (long j = 0; j < matrix_.columns(); ++j) {
      acb_mul_2exp_si(matrix_.entry(i, j), matrix_.entry(i, j), exponents[j] - exponents[i]);
    }
  }
}

Residuals Certifier::test_guess(const ApproxEigensystem& guess, long target_exponent) {
  if (matrix_.rows() == 0)
    throw std::invalid_argument("the matrix has 0 rows: call assemble() first");
  Residuals residuals(matrix_, guess, target_exponent, engine_);
  spectrum_ = GershgorinProof::enclose(residuals, engine_);
  return residuals;
}

std::pair<Residuals, std::optional<Diagonalisation>> Certifier::test_diagonalisation(
    const ApproxEigensystem& guess, long target_exponent) const {
  const long rounding_exponent = target_exponent - 8;
  Residuals residuals(matrix_, guess, rounding_exponent, engine_, rounding_exponent);
  std::optional<Diagonalisation> result;
  if (std::max(residuals.sizes().f, infinity_norm(residuals.e()).exponent()) <=
      std::min(target_exponent, -1L))
    result = Diagonalisation(guess, residuals, scale_exponents_);
  return {std::move(residuals), std::move(result)};
}

std::vector<MatrixEnclosure> certified_eigenvalues(const MatrixSource& assemble, long digits,
                                                   const Engine& engine) {
  const FloatEnvironmentGuard float_environment;
  require_digits(digits);
  Certifier certifier(assemble, engine);
  certifier.assemble(64);
  if (certifier.matrix().rows() == 0) return {};
  search_until_tight(certifier, digits, engine);
  const auto& spectrum = certifier.spectrum();
  if (!spectrum)
    throw Unproved(
        fmt::format("no approximate eigensystem passed Gershgorin's test at {} digits", digits));
  return *spectrum;
}

}  // namespace kerrball::eigen

namespace kerrball {

std::string_view get_kernel_name() { return eigen::get_default_kernel().name; }

std::vector<MatrixEnclosure> certified_eigenvalues(const MatrixSource& assemble, long digits,
                                                   const Execution& execution) {
  return eigen::certified_eigenvalues(assemble, digits, eigen::Engine{execution});
}

}  // namespace kerrball
