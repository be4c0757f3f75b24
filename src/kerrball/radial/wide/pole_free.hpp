// The Wronskian of radial/wronskian.hpp, with its poles removed, bounded over a wide set of complex
// spins, frequencies and separation constants. See docs/proofs/wide-sets.md.
#pragma once

#include <optional>
#include <span>

#include "kerrball/analytic/moduli.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/kerr/parameter_box.hpp"

namespace kerrball {

/// H = f times the product of n + 1 - s - 2 i sigma over a range of n, where f is the function of
/// make_make_wronskian_condition() on one side of the imaginary axis, continued analytically. Here
/// sigma = (2 r_+ omega - a m) / (r_+ - r_-).
class PoleFreeWronskian {
 public:
  /// Proves |H| <= bound() on every box. If a and omega are analytic on a filled ellipse and the
  /// boxes contain their boundary values, then H is analytic on the filled ellipse and entire in A;
  /// the bound is valid inside if A is analytic too. `side` is the sign of Re omega on which H is
  /// defined by f; the boxes may cross the axis. Returns nullopt if they are too close to a = 1,
  /// a = -1 or omega = 0, or reach the opposite real half-axis of omega. Consecutive boxes should
  /// be adjacent, with radii of omega well below r_+ - r_-.
  static std::optional<PoleFreeWronskian> bound_on(int s, int m, int side,
                                                   std::span<const ParameterBox> boundary);

  const Real& bound() const { return bound_; }
  const PoleRange& poles() const { return poles_; }

  /// H / f. For real a, and Re omega of sign `side` or Im omega > 0, H is this factor times the
  /// enclosure of make_wronskian_condition(). Away from a zero, that enclosure has only about half
  /// of the requested bits.
  Complex compute_pole_factor(const Spin& a, const Complex& omega) const;
  /// Whether H / f is proved to have no zero in `box`.
  bool is_pole_free(const ParameterBox& box) const;

 private:
  PoleFreeWronskian(int s, int m) : s_(s), m_(m) {}

  int s_, m_;
  PoleRange poles_;
  Real bound_;
};

}  // namespace kerrball
