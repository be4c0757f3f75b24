// Proposes discs that cover the line from 0 to c, and a polynomial approximation of the eigenvalue
// on each disc. Not trusted.
#pragma once

#include "kerrball/angular/branch.hpp"
#include "kerrball/angular/label.hpp"
#include "kerrball/ball/complex_rational.hpp"

namespace kerrball {

class LineCoverPlanner {
 public:
  LineCoverPlanner(const HarmonicLabel& label, ComplexRational c);

  struct Segment {
    Rational from, to;  ///< as fractions of c
    Precision precision;
    int rows;
    long terms;
    TaylorModel separation;
  };

  /// Returns the segment that starts at `from` times c. Throws Unproved if the segments become too
  /// short, as they do near a branch point, or too numerous.
  Segment propose_segment(const Rational& from);
  /// Adapts the length and precision to the outcome of the proof on `segment`.
  void record_result(const Segment& segment, const EigenvalueBranch& branch, bool proved);

 private:
  HarmonicLabel label_;
  ComplexRational c_;
  /// Lengths of the next segment and of the last proved one, as fractions of c.
  double length_;
  Rational last_length_ = 1;
  TaylorModel last_;
  /// log2 of the curvature. It adds to both the required accuracy and the cancellation.
  long curvature_bits_ = 0;
  int attempt_count_ = 0;
};

}  // namespace kerrball
