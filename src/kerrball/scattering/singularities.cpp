#include "kerrball/scattering/singularities.hpp"

#include <optional>

#include <fmt/format.h>

#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::scattering {
namespace {

/// Whether `root` equals r_+ - 1 = sqrt(1 - a^2) exactly.
bool is_horizon_root(const Sector& sector, const Rational& root) {
  return root >= 0 && root * root == 1 - sector.a.exact() * sector.a.exact();
}

/// sqrt(1 - a^2), if it is rational.
std::optional<Rational> find_rational_horizon_root(const Sector& sector) {
  Rational root = 1 - sector.a.exact() * sector.a.exact();
  for (fmpz* part : {fmpq_numref(root.raw()), fmpq_denref(root.raw())}) {
    if (fmpz_is_square(part) == 0) return std::nullopt;
    fmpz_sqrt(part, part);
  }
  return root;
}

/// The j with omega = m a / (2 r_+) - i j (r_+ - r_-) / (4 r_+), if it is rational and omega != 0.
std::optional<Rational> find_pole_index(const Sector& sector, const ComplexRational& omega) {
  if (sector.a.is_extremal() || !is_at_threshold(sector, omega)) return std::nullopt;
  const std::optional<Rational> root = find_rational_horizon_root(sector);
  if (!root) return std::nullopt;
  return -2 * (1 + *root) * omega.im / *root;
}

}  // namespace

bool is_at_threshold(const Sector& sector, const ComplexRational& omega) {
  const Rational product = sector.m * sector.a.exact();
  if (omega.re.sign() == 0) return product.sign() == 0;
  return is_horizon_root(sector, product / (2 * omega.re) - 1);
}

void require_off_cuts(const Sector& sector, const ComplexRational& omega, CutSide side) {
  if (omega.re.sign() == 0 && omega.is_real())
    throw Unproved(
        "omega = 0 is a branch point of the amplitudes and of R_up: expected omega != 0");
  if (omega.re.sign() == 0 && omega.im.sign() < 0 && side == CutSide::none) {
    throw Unproved(fmt::format(
        "omega = {} lies on the branch cut of B_inc and R_up, the negative imaginary axis: "
        "select the limit with the option side (left or right)",
        quote(omega.to_string())));
  }
  if (sector.a.is_extremal() && is_at_threshold(sector, omega) && omega.im.sign() <= 0)
    throw Unproved(
        fmt::format("omega = {} lies on the branch cut that at |a| = 1 runs down from m a / 2: "
                    "expected Re omega != m a / 2 or Im omega > 0",
                    quote(omega.to_string())));
}

// The series divides by d (n + 1 - s) - 4 i r_+ (omega - m a / (2 r_+)), for n = 0, 1, ...
void require_off_poles(const Sector& sector, const ComplexRational& omega) {
  const std::optional<Rational> j = find_pole_index(sector, omega);
  if (!j || !j->is_integer() || *j < 1 - sector.s) return;
  throw Unproved(
      fmt::format("omega = {} is a pole of the ingoing solution: it equals m a / (2 r_+) - i j "
                  "(r_+ - r_-) / (4 r_+) with the integer j = {}",
                  quote(omega.to_string()), j->to_string()));
}

void require_off_upper_cut(const ComplexRational& omega, CutSide side) {
  if (omega.re.sign() == 0 && side == CutSide::none)
    throw Unproved(
        fmt::format("omega = {} lies on the branch cut of B_ref, the positive imaginary axis: "
                    "select the limit with the option side (left or right)",
                    quote(omega.to_string())));
}

void require_phase(const Sector& sector) {
  if (!sector.a.is_extremal() || sector.m == 0) return;
  throw Unproved(fmt::format(
      "R_in, B_inc and B_ref are undefined at |a| = 1 for m = {}: their common phase has a "
      "limit only for m = 0",
      sector.m));
}

void require_off_imaginary_axis(const Complex& omega) {
  if (!omega.real().contains_zero()) return;
  throw Unproved(
      fmt::format("the enclosure of omega = {} intersects the imaginary axis, a branch cut: "
                  "expected Re omega != 0",
                  format_approx_complex(omega.approx())));
}

}  // namespace kerrball::scattering
