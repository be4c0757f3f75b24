// A mode as a function of the spin: a piecewise Chebyshev series with an error bound that is valid
// at every spin. See docs/guides/curves.md.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kerrball/curves/label_status.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {

/// Both parts of the sum of c[k] T_k(t), from k = 0, lie within `radius` of the mode's.
struct CurveSeries {
  std::vector<std::array<Rational, 2>> coefficients;  ///< real and imaginary parts
  Rational radius;

  bool operator==(const CurveSeries&) const = default;
};

/// Its series are in t = (2a - from - to) / (to - from).
struct CurvePiece {
  Rational from, to;
  CurveSeries omega, separation;
  /// d(M omega)/da and the excitation factor. They have no coefficients if they were not requested.
  CurveSeries derivative = {}, excitation = {};
  /// The mixing coefficients from the lowest l on, and a bound of the 2-norm of the others.
  std::vector<CurveSeries> mixing = {};
  Rational mixing_tail = {};

  bool operator==(const CurvePiece&) const = default;
};

/// Selects a series of each piece, as &CurvePiece::omega does.
using SeriesSelector = std::function<const CurveSeries&(const CurvePiece&)>;
/// Selects the mixing coefficient of the lowest l plus `index`.
SeriesSelector select_mixing(std::size_t index);

/// The quantities of a curve besides omega and A.
struct CurveQuantities {
  bool derivative = false;
  bool mixing = false;
  bool excitation = false;
  /// The last l' of the mixing coefficients. The default is l + 8.
  std::optional<int> l_max = std::nullopt;

  bool operator==(const CurveQuantities&) const = default;
};

struct CurveBalls {
  Complex omega;
  Complex separation;
};

/// As in CurvePiece. A member is absent or empty if the curve lacks the quantity.
struct CurveQuantityBalls {
  std::optional<Complex> derivative = std::nullopt, excitation = std::nullopt;
  std::vector<Complex> mixing = {};
  Real mixing_tail = {};
};

/// Both parts of `value` lie within `bound` of the mode's. The bound covers the rounding too.
struct RoundedValue {
  std::complex<double> value;
  double bound = 0;
};

/// A curve, exactly as it is printed. It is proved only if its source is: prove_curve() or a file.
/// Copies are cheap, and evaluation is thread-safe.
class Curve {
 public:
  /// The branch must be regular or mirror. Throws BadInput unless the pieces are contiguous,
  /// ascending, within |a| < 1, and have the same quantities. `pieces` may be empty.
  Curve(const ModeLabel& label, LabelStatus status, std::vector<CurvePiece> pieces,
        std::string cause = "", std::optional<Complex> origin = std::nullopt);

  const ModeLabel& label() const;
  LabelStatus label_status() const;
  const std::vector<CurvePiece>& pieces() const;
  /// Why the curve does not cover the requested interval; empty if it does.
  const std::string& cause() const;
  /// An enclosure of omega at a = 0, if the curve was joined to it. It is not stored in files.
  const std::optional<Complex>& origin() const;
  /// What the pieces have. l_max is set if they have mixing coefficients.
  CurveQuantities quantities() const;

  /// Both throw BadInput if there are no pieces.
  const Rational& from() const;
  const Rational& to() const;
  bool covers(const Spin& a) const;

  /// Encloses the mode. This and the functions below throw BadInput for a spin that is not covered.
  CurveBalls at(const Spin& a) const;
  CurveQuantityBalls quantities_at(const Spin& a) const;

  /// Evaluates at the exact value of the double. If the double nearest to an endpoint lies outside
  /// the curve, it represents that endpoint.
  RoundedValue omega(double a) const;
  RoundedValue separation(double a) const;
  /// Evaluates at many spins. `values` must have the size of `spins`, and so must `bounds` unless
  /// it is empty. Returns the largest bound.
  double omega(std::span<const double> spins, std::span<std::complex<double>> values,
               std::span<double> bounds = {}) const;
  double separation(std::span<const double> spins, std::span<std::complex<double>> values,
                    std::span<double> bounds = {}) const;

  /// These are as omega(), and also throw BadInput if the curve lacks the quantity.
  RoundedValue derivative(double a) const;
  RoundedValue excitation(double a) const;
  double derivative(std::span<const double> spins, std::span<std::complex<double>> values,
                    std::span<double> bounds = {}) const;
  double excitation(std::span<const double> spins, std::span<std::complex<double>> values,
                    std::span<double> bounds = {}) const;
  /// The coefficient of the spherical harmonic `l`, up to l_max. Below the lowest l it is 0.
  RoundedValue mixing(double a, int l) const;
  /// `values` has one row for each spin, and one column for each of `multipoles`.
  double mixing(std::span<const double> spins, std::span<const int> multipoles,
                std::span<std::complex<double>> values, std::span<double> bounds = {}) const;

  /// The curve (-conj omega, conj A) of -m, on the other branch.
  Curve mirrored() const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace kerrball
