#include "kerrball/eigen/approx_diagonaliser.hpp"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "kerrball/eigen/approx_search.hpp"
#include "kerrball/eigen/fixed.hpp"
#include "kerrball/eigen/norm.hpp"
#include "kerrball/eigen/refine.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

std::optional<Diagonalisation> Diagonaliser::refine_guess(long bits) {
  const long rows = guess_->right.rows();
  const long row_bits = static_cast<long>(std::bit_width<unsigned long>(rows));
  const long condition_bits = std::max(eigen::infinity_norm(guess_->left).exponent(), 0L);
  // Newton's method cannot converge if the Schur form has fewer bits than the guess loses.
  if (condition_bits > schur_limbs_ * eigen::limb_bits) return std::nullopt;
  const long target_exponent = -bits - condition_bits - row_bits - 2;
  const long matrix_bits = condition_bits - target_exponent + 2 * row_bits + 16;
  eigen::require_qr_memory(rows, matrix_bits);
  const std::vector<long> exponents = certifier_.scale_exponents();  // assembly resets them
  eigen::assemble_accurately(certifier_, matrix_bits, -matrix_bits, exponents);
  for (long previous = Magnitude::exponent_limit;;) {
    auto [residuals, result] = certifier_.test_diagonalisation(*guess_, target_exponent);
    if (result) return std::move(result);
    const long size = std::max(residuals.sizes().f, eigen::infinity_norm(residuals.e()).exponent());
    if (size > previous - 2 || !eigen::refine_eigensystem(*guess_, residuals, engine_))
      return std::nullopt;
    previous = size;
  }
}

Diagonalisation Diagonaliser::compute(long bits) {
  const FloatEnvironmentGuard float_environment;
  bits = std::max(bits, 1L);
  if (!guess_) certifier_.assemble(64);
  const long rows = certifier_.matrix().rows();
  const long first_limbs = eigen::choose_initial_schur_limbs(rows);
  const long limb_limit =
      std::min<long>(4 * (first_limbs + eigen::bits_to_limbs(bits)), eigen::max_limbs - 1);
  for (;;) {
    if (guess_) {
      if (std::optional<Diagonalisation> result = refine_guess(bits)) return std::move(*result);
    }
    if (schur_limbs_ >= limb_limit) {
      throw Unproved(fmt::format(
          "the matrix may not be diagonalisable: its eigenvectors did not converge at {} bits",
          schur_limbs_ * eigen::limb_bits));
    }
    schur_limbs_ =
        guess_ ? std::min(schur_limbs_ + std::max(2L, schur_limbs_ / 2), limb_limit) : first_limbs;
    const long schur_bits = schur_limbs_ * eigen::limb_bits;
    guess_.reset();
    eigen::require_qr_memory(rows, schur_bits + bits);
    eigen::assemble_accurately(certifier_, schur_bits, -schur_bits);
    guess_ =
        eigen::approx_eigensystem(certifier_.matrix(), static_cast<int>(schur_limbs_), engine_);
  }
}

}  // namespace kerrball
