// The argument increment of Phi along one segment of a rectangular contour.
//
// With f the radial Wronskian continued from Re omega > 0, Phi is the product of f(omega, A) over
// the eigenvalues A of a cluster. See docs/proofs/counting.md.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kerrball/analytic/bernstein.hpp"
#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/angular/cluster.hpp"
#include "kerrball/radial/wide/pole_free.hpp"

namespace kerrball::counting {

/// omega = ((1 - t) from + (1 + t) to) / 2, with exact endpoints.
struct Segment {
  Complex at(const Complex& t) const;
  Rectangle::Point approx_at(std::complex<double> t) const {
    return ((1.0 - t) * from + (1.0 + t) * to) / 2.0;
  }
  /// The mean of two equal doubles is exact, so the halves of a rectangle's side lie on it.
  std::array<Segment, 2> halves() const {
    return {{{from, (from + to) / 2.0}, {(from + to) / 2.0, to}}};
  }

  bool operator==(const Segment&) const = default;

  Rectangle::Point from, to;
};

/// Pole n >= 0 of f, for |a| < 1. The poles have equal real parts and descend with n.
Complex wronskian_pole(const Sector& sector, long n);

class SegmentFunction;

/// A segment with a proved argument increment. Only SegmentFunction constructs one.
class ContourSegment {
 public:
  const Segment& segment() const { return segment_; }
  const PoleRange& poles() const { return poles_; }
  const ChebyshevPolynomial& polynomial() const { return polynomial_; }
  /// An upper bound of |H - polynomial| on the segment.
  const Real& error() const { return error_; }
  /// The increment of arg Phi. Phi has no zero on the segment.
  const Real& argument_increment() const { return argument_increment_; }

  /// Whether it was proved for this sector, this cluster object and this segment.
  bool is_proved_for(const Sector& sector, const EigenvalueCluster& cluster,
                     const Segment& segment) const;
  /// The same segment with the opposite orientation.
  ContourSegment reverse_direction() const;

 private:
  friend SegmentFunction;
  ContourSegment(const SegmentFunction& function, ChebyshevPolynomial polynomial, Real error,
                 Real argument_increment);

  Sector sector_;
  const EigenvalueCluster* source_;
  Segment segment_;
  PoleRange poles_;
  ChebyshevPolynomial polynomial_;
  Real error_, argument_increment_;
};

/// H(t): Phi on a segment, times the factors that cancel the poles in an ellipse around it.
class SegmentFunction {
 public:
  /// The segment lies in the cluster's region. Throws Unproved unless H is proved analytic in the
  /// filled ellipse, and bounded there.
  SegmentFunction(const Sector& sector, const EigenvalueCluster& cluster, const Segment& segment,
                  double rho);
  /// The same function, bounded on boxes whose radii are about `subdivision` times smaller.
  SegmentFunction refine_boxes(long subdivision) const;

  const BernsteinEllipse& ellipse() const { return ellipse_; }
  const Real& bound() const { return bound_; }
  const PoleRange& poles() const { return radial_->poles(); }

  /// Boxes that cover omega and each A of the cluster along the boundary of the ellipse.
  std::vector<ParameterBox> make_edge_boxes(long subdivision) const;

  /// Encloses H on a narrow ball around a point of the ellipse, on this side of the cut, with a
  /// target relative error of 2^-bits. Throws Unproved if the enclosure is not finite.
  Complex operator()(const Complex& t, Precision bits) const;

  /// Uses an interpolant of the given degree. Returns nullopt if its error admits a zero of H.
  std::optional<ContourSegment> prove_argument_increment(long degree, Precision bits) const;

 private:
  friend ContourSegment;
  void bound_on_boxes(long subdivision);

  Sector sector_;
  const EigenvalueCluster* source_;
  Segment segment_;
  BernsteinEllipse ellipse_;
  EigenvalueCluster cluster_;
  std::optional<PoleFreeWronskian> radial_;
  Real bound_;
};

/// A zero or a pole lies on the segment, or too close to it for the proof.
class ContourTooClose : public Unproved {
 public:
  ContourTooClose() : Unproved("a zero or pole of the Wronskian is too close to the contour") {}
};

}  // namespace kerrball::counting
