// Any mode as the image of one with s <= 0, a >= 0 and Re omega > 0:
// (m, -a) is (-m, a); omega(-m) = -conj omega(m), with conj A; A(-s) = A(s) + 2s.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/tracking/approx.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball::labelling {

/// theta = acos |a|, with a small relative error even for |a| near 1.
inline double angle_from_spin(const Spin& a) {
  return std::atan2(approx_horizon_half_gap(a), std::abs(a.exact().approx()));
}

class Symmetry {
 public:
  /// For the modes of a sector on which Re omega has this sign.
  Symmetry(const Sector& sector, int sign)
      : s_(sector.s), m_(sector.a.sign() < 0 ? -sign * sector.m : sign * sector.m), sign_(sign) {}

  Family get_family(int l) const { return {-std::abs(s_), l, m_}; }
  /// Maps omega between the sector and the family; the map is its own inverse.
  ComplexDouble reflect(ComplexDouble omega) const { return {sign_ * omega.real(), omega.imag()}; }
  ComplexDouble reduce_separation(ComplexDouble separation) const {
    return conjugate(separation) + shift();
  }

  /// Converts the family's mode at origin + root.omega to a guess for the sector's mode.
  ModeGuess make_guess(const Root& root, double origin = 0) const {
    constexpr double gap_fraction = 0.1;  // search radius / gap
    const Precision bits = 64 + (origin == 0 ? 0 : std::max(0, -std::ilogb(root.gap)) + 16);
    return {Complex::from_double(reflect(root.omega), bits) +
                Complex::from_double(reflect(origin), bits),
            Complex::from_double(conjugate(root.separation) - shift(), bits),
            gap_fraction * root.gap, gap_fraction * root.angular_gap};
  }

 private:
  ComplexDouble conjugate(ComplexDouble z) const { return sign_ > 0 ? z : std::conj(z); }
  double shift() const { return 2.0 * std::max(s_, 0); }

  int s_;
  int m_;
  int sign_;
};

}  // namespace kerrball::labelling
