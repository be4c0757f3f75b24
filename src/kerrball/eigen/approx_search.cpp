#include "kerrball/eigen/approx_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/magnitude.hpp"
#include "kerrball/eigen/balance.hpp"
#include "kerrball/eigen/fixed.hpp"
#include "kerrball/eigen/refine.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace eigen {
namespace {

/// Precisions rise to at most this multiple of what a simple, well conditioned spectrum needs. A
/// Jordan block of order k needs k times the digits.
constexpr long precision_cap_factor = 16;
/// Back substitution uses one additional limb.
constexpr long max_schur_limbs = max_limbs - 1;

/// Upper bounds of the entries' moduli and of their radii.
std::pair<Magnitude, Magnitude> bound_entries_and_radii(const Matrix& a) {
  Magnitude size, radius;
  for (long i = 0; i < a.rows(); ++i) {
    for (long j = 0; j < a.columns(); ++j) {
      size.update_max(Magnitude::from_ball(a.entry(i, j)));
      radius.update_max(Magnitude::from_radius(a.entry(i, j)));
    }
  }
  return {size, radius};
}

/// Refines the guess from one Schur form until the proof reaches the digits or progress stops. The
/// back ends round differently, so it continues for up to 64 more bits while the last printed digit
/// is ambiguous.
bool try_schur_precision(Certifier& certifier, int limbs, long digits, long target_exponent,
                         const Engine& engine) {
  const auto is_tight = [&](const MatrixEnclosure& z) { return has_digits(z.ball(), digits); };
  const auto is_stable = [&](const MatrixEnclosure& z) {
    return z.multiplicity() > 1 || has_stable_digits(z.ball(), digits);
  };
  const long min_target_exponent = target_exponent - 64;
  ApproxEigensystem guess = approx_eigensystem(certifier.matrix(), limbs, engine);
  for (long previous = Magnitude::exponent_limit;;) {
    const Residuals residuals = certifier.test_guess(guess, target_exponent);
    const auto& spectrum = certifier.spectrum();
    const bool tight = spectrum && std::ranges::all_of(*spectrum, is_tight);
    if (tight &&
        (target_exponent == min_target_exponent || std::ranges::all_of(*spectrum, is_stable)))
      return true;
    if (residuals.sizes().f > previous - 2 || !refine_eigensystem(guess, residuals, engine))
      return tight;
    previous = tight ? Magnitude::exponent_limit : residuals.sizes().f;
    if (tight) target_exponent -= 32;
  }
}

double estimate_memory(long rows, double bits) {
  // At the peak, inside a product, there are seven matrices of balls and one in fixed point. A
  // ball takes 96 bytes, and each part of its midpoint a block on the heap.
  const double entry = 7 * (96 + 2 * (bits / 8 + 16)) + 2 * 8 * bits / limb_bits;
  return entry * static_cast<double>(rows) * static_cast<double>(rows);
}

}  // namespace

void assemble_accurately(Certifier& certifier, long bits, long target_exponent,
                         const std::vector<long>& exponents) {
  const Precision first = bits + 64;
  for (Precision precision = first;; precision *= 2) {
    const bool last = precision >= precision_cap_factor * first;
    certifier.assemble(precision);
    const Matrix& a = certifier.matrix();
    if (bound_entries_and_radii(a).first.exponent() > max_limbs * limb_bits) {
      if (!last) continue;
      throw Unproved(fmt::format("a matrix entry is not finite or exceeds 2^{}, at {} bits",
                                 max_limbs * limb_bits, precision));
    }
    certifier.rescale(exponents.empty() ? approx_balancing(a) : exponents);
    if (bound_entries_and_radii(a).second.exponent() <= (last ? target_exponent : -bits)) return;
    if (last) {
      throw Unproved(
          fmt::format("the radius of a matrix entry exceeds 2^{} at the precision limit of {} bits",
                      target_exponent, precision));
    }
  }
}

void require_qr_memory(long rows, long bits) {
  if (estimate_memory(rows, static_cast<double>(bits)) <= get_usable_memory()) return;
  throw Unproved(fmt::format(
      "QR on {} rows requires at least {} bits, which exceeds the {:.1f} GB of available memory",
      rows, bits, get_usable_memory() / 1e9));
}

// Measured on collocation matrices, whose eigenvalues lose more bits on finer grids.
int choose_initial_schur_limbs(long rows) {
  return static_cast<int>(
      bits_to_limbs(50 + std::lround(5 * std::sqrt(static_cast<double>(rows)))));
}

void search_until_tight(Certifier& certifier, long digits, const Engine& engine) {
  const long bits = digits_to_bits(digits);
  const long target_exponent = -bits - 8;
  const long rows = certifier.matrix().rows();
  require_memory(estimate_qr_memory(rows, digits), "the QR solver");

  const long first = choose_initial_schur_limbs(rows);
  const long limb_limit =
      std::min(precision_cap_factor * (first + bits_to_limbs(bits)), max_schur_limbs);
  for (long limbs = first;; limbs = std::min(limbs + std::max(2L, limbs / 2), limb_limit)) {
    require_qr_memory(rows, bits + limbs * limb_bits);
    assemble_accurately(certifier, limbs * limb_bits - target_exponent, target_exponent);
    if (try_schur_precision(certifier, static_cast<int>(limbs), digits, target_exponent, engine))
      return;
    if (limbs == limb_limit) {
      throw Unproved(fmt::format(
          "the eigenvalues are too ill conditioned for {} digits: QR reached its limit of {} bits",
          digits, limbs * limb_bits));
    }
  }
}

}  // namespace eigen

double estimate_qr_memory(long rows, long digits) {
  const long schur_bits = eigen::choose_initial_schur_limbs(rows) * eigen::limb_bits;
  return eigen::estimate_memory(rows, static_cast<double>(digits_to_bits(digits) + schur_bits));
}

}  // namespace kerrball
