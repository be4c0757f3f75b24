// The proof of one piece of a curve: a mode at every spin of an interval, in a tube around a
// polynomial. See docs/proofs/curves.md.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "kerrball/curves/bounded_series.hpp"
#include "kerrball/curves/tube.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/radial/wide/pole_free.hpp"

namespace kerrball::curves {

/// The equations of one s and m on an interval of spins. As t runs from -1 to 1, the spin runs from
/// `from` up to `to`.
struct SpinInterval {
  /// At an exact t.
  Spin to_spin(const Real& t) const;
  Real to_coordinate(const Rational& a, Precision precision) const;

  int s = -2;
  int m = 0;
  Rational from, to;
};

/// The accuracy of an enclosure. Like TubePlan, it affects only whether the proof succeeds.
struct Accuracy {
  Precision bits = 0;
  /// More bits are tried if the radius of an enclosure is above 2^this.
  double radius_bits = INFINITY;
};

/// The radial and angular Wronskians at a real spin, for use near the given point. Throws Unproved
/// if there is no integration path.
std::array<PairFunction, 2> make_wronskians(const Sector& sector, const ComplexPair& point,
                                            const std::array<Accuracy, 2>& accuracy,
                                            const PoleFreeWronskian* pole_free = nullptr);

/// A polynomial P(t) = (omega, A) with exact coefficients, and bounds of both functions around it.
class NeighbourhoodBounds {
 public:
  /// Returns nullopt if no bound is found; see PoleFreeWronskian.
  static std::optional<NeighbourhoodBounds> try_compute(const SpinInterval& interval,
                                                        SeriesPair centre, double rho,
                                                        double polydisc_radius);

  const SpinInterval& interval() const { return interval_; }
  const SeriesPair& centre() const { return centre_; }
  const PoleFreeWronskian& radial() const { return radial_; }
  const TubeBounds& bounds() const { return bounds_; }
  /// The boxes on which bounds() were computed.
  std::vector<ParameterBox> make_boundary_boxes() const;

 private:
  NeighbourhoodBounds(SpinInterval interval, SeriesPair centre, PoleFreeWronskian radial,
                      TubeBounds bounds);

  SpinInterval interval_;
  SeriesPair centre_;
  PoleFreeWronskian radial_;
  TubeBounds bounds_;
};

struct ExcitationPlan;

/// At each spin of the interval there is exactly one mode within tube().unique_radius of centre().
/// It lies within tube().radius, has Re omega > 0, and is continuous in the spin.
class ProvedPiece {
 public:
  /// With `excitation_plan`, also proves the excitation factor. Throws Unproved, with the cause.
  static ProvedPiece prove(const NeighbourhoodBounds& neighbourhood, const TubePlan& plan,
                           const std::array<Accuracy, 2>& accuracy,
                           const ExcitationPlan* excitation_plan = nullptr);

  const SpinInterval& interval() const { return interval_; }
  const SeriesPair& centre() const { return centre_; }
  const Tube& tube() const { return tube_; }
  /// As TubePlan::inner_rho.
  double inner_rho() const { return inner_rho_; }
  const std::optional<BoundedSeries>& excitation() const { return excitation_; }

  /// Encloses the mode at a spin of the interval.
  ComplexPair at(const Rational& a) const;
  /// Whether every mode of this s and m in `balls` at spin `a` is proved to be that of the piece.
  bool is_in_uniqueness_region(const Rational& a, const ComplexPair& balls) const;

 private:
  ProvedPiece(const NeighbourhoodBounds& neighbourhood, Tube tube);
  ComplexPair evaluate_centre(const Rational& a) const;

  SpinInterval interval_;
  SeriesPair centre_;
  Tube tube_;
  double inner_rho_ = 1;
  std::optional<BoundedSeries> excitation_;
};

}  // namespace kerrball::curves
