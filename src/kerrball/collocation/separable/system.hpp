// The collocation problem as two equations, F(s, A) = (det(R(s) - A), det(T(s) + A)) = 0. The s of
// each solution is an eigenvalue of the collocation matrix, and every eigenvalue is such an s.
#pragma once

#include <array>
#include <map>
#include <mutex>

#include "kerrball/analytic/function.hpp"
#include "kerrball/collocation/problem.hpp"
#include "kerrball/collocation/separable/approx_band.hpp"

namespace kerrball {

/// Thread-safe.
class SeparatedSystem {
 public:
  /// Throws BadInput if the problem is invalid, and Unproved as BandPencil does, or if the weight w
  /// may vanish at a point of the grid: the matrix is then undefined.
  explicit SeparatedSystem(CollocationProblem problem);

  const CollocationProblem& problem() const { return problem_; }
  /// Radial, then angular. Each precision is assembled once.
  const std::array<BandPencil, 2>& pencils(Precision precision) const;
  const std::array<ApproxBand, 2>& approx_pencils() const { return approx_pencils_; }

  /// The radial (0) or the angular (1) determinant, as a function of (s, A).
  const AnalyticFunction& equation(int axis) const { return equations_.at(axis); }

 private:
  class Determinant final : public AnalyticFunction {
   public:
    Determinant(const SeparatedSystem& system, int axis) : system_(system), axis_(axis) {}
    Complex enclose(const Complex& s, const Complex& separation, Precision bits) const override;
    double approx_cost(Precision bits) const override;

   private:
    const SeparatedSystem& system_;
    int axis_;
  };

  CollocationProblem problem_;
  mutable std::mutex mutex_;
  mutable std::map<Precision, std::array<BandPencil, 2>> pencils_;
  std::array<ApproxBand, 2> approx_pencils_;
  std::array<Determinant, 2> equations_{{{*this, 0}, {*this, 1}}};
};

}  // namespace kerrball
