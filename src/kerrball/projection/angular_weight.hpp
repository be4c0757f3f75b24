// The angular weight (1 + x)^|m - s| (1 - x)^|m + s| S(x)^power, with x = cos(theta) and S(1) = 1.
#pragma once

#include <vector>

#include "kerrball/modes/prove.hpp"
#include "kerrball/projection/quadrature_rule.hpp"

namespace kerrball::projection {

/// An interval of [-1, 1] from repeated bisection.
struct Panel {
  double centre = 0;
  double half = 1;
};

class AngularWeight {
 public:
  /// `mode` must outlive this object.
  AngularWeight(const KerrEnclosure& mode, int power, Precision precision);

  /// One rule per panel, whose error is about 2^-bits[j] times the size of the weight.
  std::vector<QuadratureRule> make_rules(const std::vector<Panel>& panels,
                                         const std::vector<long>& bits) const;
  /// Bounds the weight on the disc of radius 2 half around the panel's centre.
  Magnitude bound_on_disc(const Panel& panel) const;

 private:
  std::vector<Complex> evaluate(const std::vector<Real>& points) const;

  const KerrEnclosure& mode_;
  int power_;
  Precision precision_;
  long south_exponent_, north_exponent_;
  std::vector<Magnitude> terms_;  ///< |S(-1) a_n| of Leaver's series, up to its geometric tail
  long approx_size_bits_ = -Magnitude::exponent_limit;
};

}  // namespace kerrball::projection
