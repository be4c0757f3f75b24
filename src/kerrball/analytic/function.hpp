// An analytic function of two complex variables, known through its enclosures.
#pragma once

#include <array>
#include <functional>
#include <utility>

#include "kerrball/ball/complex.hpp"

namespace kerrball {

using ComplexPair = std::array<Complex, 2>;
using NearbyPoints = std::array<ComplexPair, 3>;
using NearbyValues = std::array<Complex, 3>;

/// A function f(x, y) that is fixed at construction. Parameters chosen in a call (depth, steps,
/// precision) may change the enclosure but not f, because differences between calls are used as
/// derivatives. `bits` requests an error that would move a zero by about 2^-bits max(1, |x|); no
/// proof depends on it. The function adds its own guard bits, regardless of the precision of its
/// arguments. The caller measures the accuracy, and increases `bits` if necessary.
class AnalyticFunction {
 public:
  AnalyticFunction();
  AnalyticFunction(const AnalyticFunction&) = delete;
  AnalyticFunction& operator=(const AnalyticFunction&) = delete;
  virtual ~AnalyticFunction() = default;

  /// A ball that contains f at every point of the two balls. It is finite only if f is analytic in
  /// a neighbourhood of them. It may overestimate by many orders of magnitude, but must shrink with
  /// the balls as `bits` grows. Failure is a ball that is not finite, or Unproved where no smaller
  /// ball or larger `bits` could help.
  virtual Complex enclose(const Complex& x, const Complex& y, Precision bits) const = 0;

  /// Encloses f at three points that are close together, as enclose() does. Values after one that
  /// is not finite may also be so. An override can share work between the points.
  virtual NearbyValues enclose_nearby(const NearbyPoints& points, Precision bits) const;

  /// A model of the seconds that enclose() takes on a 2 GHz core; infinite where the method is not
  /// applicable. Used to select a method and to reject infeasible requests.
  virtual double approx_cost(Precision /*bits*/) const { return 0; }

  /// Enclosures are unlikely to be finite on balls much wider than 2^-approx_radius_bits().
  virtual long approx_radius_bits() const { return 0; }

  /// Unique among all functions of the process, including destroyed ones.
  using Identity = unsigned long long;
  Identity identity() const { return identity_; }

 private:
  Identity identity_;
};

/// Wraps a callable that satisfies the contract of enclose().
class AnalyticFormula final : public AnalyticFunction {
 public:
  using Enclose = std::function<Complex(const Complex& x, const Complex& y, Precision bits)>;
  explicit AnalyticFormula(Enclose enclose) : enclose_(std::move(enclose)) {}

  Complex enclose(const Complex& x, const Complex& y, Precision bits) const override {
    return enclose_(x, y, bits);
  }

 private:
  Enclose enclose_;
};

}  // namespace kerrball
