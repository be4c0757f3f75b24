// Eigenvalues A of the angular equation, without error bounds. In spin-weighted spherical harmonics
// it is the complex symmetric five-diagonal matrix l(l+1) - s(s+1) + 2 c s X - c^2 X^2, where X is
// multiplication by the cosine of the polar angle and c = a omega.
//
// angular/operator.hpp has the same matrix in balls. This version runs at every continuation step,
// in doubles, on a window of rows and with partial pivoting.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

/// A at c = 0.
inline double spherical_eigenvalue(const Family& family) {
  return family.l * (family.l + 1.0) - family.s * (family.s + 1.0);
}

class SpheroidalMatrix {
 public:
  /// Includes enough harmonics on both sides of family.l for |c| up to about abs_c.
  SpheroidalMatrix(const Family& family, double abs_c);

  /// The eigenvalue nearest to `shift`, by Rayleigh quotient iteration; NaN without convergence.
  ComplexDouble find_eigenvalue(ComplexDouble c, ComplexDouble shift);
  /// For the last eigenvalue found: dA/dc, and the estimated distance to the nearest other one.
  ComplexDouble eigenvalue_derivative() const;
  double estimate_gap() const;
  /// The coefficient of the spherical harmonic l in its eigenvector (unit norm, arbitrary phase).
  ComplexDouble coefficient(int l) const {
    return l < first_l_ || l >= first_l_ + size_ ? 0 : vector_[l - first_l_];
  }

 private:
  /// The diagonal and superdiagonal entries of one row.
  struct Harmonic {
    double spherical = 0;
    std::array<double, 3> cosine{};
    std::array<double, 3> cosine_squared{};
  };
  /// One step of Gaussian elimination with row exchanges.
  struct Elimination {
    std::array<ComplexDouble, 5> upper;  ///< upper[0] is the reciprocal of the pivot
    std::array<ComplexDouble, 2> multipliers;
    int pivot_row = 0;
  };

  std::array<ComplexDouble, 5> get_shifted_row(int i, ComplexDouble shift) const;
  void factor(ComplexDouble shift);
  void solve(std::vector<ComplexDouble>& x) const;
  std::vector<ComplexDouble> make_start_vector() const;

  Family family_;
  int first_l_;
  int size_;
  ComplexDouble c_;
  std::vector<Harmonic> harmonics_;
  std::vector<Elimination> factors_;
  std::vector<ComplexDouble> vector_;
  std::vector<ComplexDouble> image_;
};

/// The eigenvalue that is spherical_eigenvalue() at 0, continued along the straight line to c.
std::optional<ComplexDouble> track_spheroidal_eigenvalue(const Family& family, ComplexDouble c);

}  // namespace kerrball::labelling
