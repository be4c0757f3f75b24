#include "kerrball/counting/contour_segment.hpp"

#include <utility>

#include <fmt/format.h>

#include "kerrball/analytic/winding.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/counting/approx_edge.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::counting {
namespace {

Complex to_exact_point(Rectangle::Point z) { return Complex::from_double(z, 2 * error_precision); }

/// The change of arg (omega - pole) along the segment.
Real compute_argument_increment(const Complex& pole, const Segment& segment) {
  const Complex ratio = (to_exact_point(segment.to) - pole) / (to_exact_point(segment.from) - pole);
  if (!ratio.is_finite() || (ratio.imag().contains_zero() && !is_certainly_positive(ratio.real())))
    throw ContourTooClose();
  return arg(ratio);
}

}  // namespace

Complex Segment::at(const Complex& t) const {
  const Complex start = to_exact_point(from), end = to_exact_point(to);
  const Precision precision = t.precision();
  return ldexp(start.at(precision) + end.at(precision) + t * (end.at(precision) - start), -1);
}

// Where n + 1 - s = 2 i sigma.
Complex wronskian_pole(const Sector& sector, long n) {
  constexpr Precision bits = 2 * error_precision;

  const Real b = horizon_half_gap(sector.a, bits);
  return Complex(Real(sector.a.exact() * sector.m, bits), -b * (n + 1 - sector.s)) / (2 * (1 + b));
}

SegmentFunction::SegmentFunction(const Sector& sector, const EigenvalueCluster& cluster,
                                 const Segment& segment, double rho)
    : sector_(sector),
      source_(&cluster),
      segment_(segment),
      ellipse_(rho),
      cluster_(cluster.continue_to(Rectangle::from_ball(segment.at(ellipse_.bounding_box())),
                                   segment.from)) {
  bound_on_boxes(1);
}

SegmentFunction SegmentFunction::refine_boxes(long subdivision) const {
  SegmentFunction finer = *this;
  finer.bound_on_boxes(subdivision);
  return finer;
}

void SegmentFunction::bound_on_boxes(long subdivision) {
  radial_.reset();
  for (const long finer : {subdivision, 3 * subdivision}) {
    if (!radial_)
      radial_ = PoleFreeWronskian::bound_on(sector_.s, sector_.m, 1, make_edge_boxes(finer));
  }
  if (!radial_)
    throw Unproved(fmt::format("the Wronskian could not be bounded near omega = {:.4g}{:+.4g}i",
                               segment_.from.real(), segment_.from.imag()));
  bound_ = upper_abs(pow(radial_->bound(), std::ssize(cluster_.l())));
}

std::vector<ParameterBox> SegmentFunction::make_edge_boxes(long subdivision) const {
  const DoubleDisc a(Complex(sector_.a.ball(error_precision)));
  std::vector<ParameterBox> boxes;
  const auto add_arc = [&](const auto& self, long index, long count) -> void {
    const Complex omega = segment_.at(ellipse_.enclose_arc(index, count));
    if (omega.radius().approx() * static_cast<double>(subdivision) >
        approx_box_radius(sector_, omega.approx())) {
      self(self, 2 * index, 2 * count);
      self(self, 2 * index + 1, 2 * count);
      return;
    }
    for (const Complex& separation : cluster_.enclose_eigenvalues(omega))
      boxes.push_back({a, DoubleDisc(omega), DoubleDisc(separation)});
  };
  const long min_arc_count = 12 * subdivision;
  for (long index = 0; index < min_arc_count; ++index) add_arc(add_arc, index, min_arc_count);
  return boxes;
}

Complex SegmentFunction::operator()(const Complex& t, Precision bits) const {
  Complex value = make_indeterminate();
  const Precision guard = approx_guard_bits(sector_, segment_.approx_at(t.approx()));
  for (Precision requested_bits = bits + 12, attempt = 1; attempt <= 3;
       requested_bits = 2 * requested_bits + 32, ++attempt) {
    check_interrupt();
    const Complex omega = segment_.at(t.at(requested_bits + attempt * guard));
    value = Complex(1, omega.precision());
    for (const Complex& separation : cluster_.enclose_at(omega)) {
      value *= radial_->compute_pole_factor(sector_.a, omega) *
               enclose_wronskian(sector_, omega, separation, requested_bits);
    }
    if (value.is_finite() && acb_rel_accuracy_bits(value.raw()) >= bits) break;
  }
  if (!value.is_finite())
    throw Unproved(
        fmt::format("the Wronskian could not be enclosed to {} bits on the contour", bits));
  return value;
}

std::optional<ContourSegment> SegmentFunction::prove_argument_increment(long degree,
                                                                        Precision bits) const {
  std::vector<Complex> values;
  const Precision node_bits = 1024 + 3 * approx_guard_bits(sector_, segment_.approx_at(0));
  for (const Real& t : chebyshev_nodes(degree, node_bits)) values.push_back((*this)(t, bits));
  ChebyshevPolynomial polynomial = ChebyshevPolynomial::interpolate(values);
  const Real error = ellipse_.bound_interpolation_error(bound_, degree);
  std::optional<Real> argument_increment = enclose_argument_change(polynomial, error);
  if (!argument_increment) return std::nullopt;
  for (long n = poles().first; n <= poles().last; ++n)
    *argument_increment -=
        compute_argument_increment(wronskian_pole(sector_, n), segment_) * std::ssize(cluster_.l());
  return ContourSegment(*this, std::move(polynomial), error, *argument_increment);
}

ContourSegment::ContourSegment(const SegmentFunction& function, ChebyshevPolynomial polynomial,
                               Real error, Real argument_increment)
    : sector_(function.sector_),
      source_(function.source_),
      segment_(function.segment_),
      poles_(function.poles()),
      polynomial_(std::move(polynomial)),
      error_(std::move(error)),
      argument_increment_(std::move(argument_increment)) {}

bool ContourSegment::is_proved_for(const Sector& sector, const EigenvalueCluster& cluster,
                                   const Segment& segment) const {
  return sector.s == sector_.s && sector.m == sector_.m && sector.a == sector_.a &&
         &cluster == source_ && segment == segment_;
}

ContourSegment ContourSegment::reverse_direction() const {
  std::vector<Complex> c = polynomial_.coefficients();
  for (std::size_t k = 1; k < c.size(); k += 2) c[k] = -c[k];
  ContourSegment reversed_segment = *this;
  reversed_segment.polynomial_ = ChebyshevPolynomial(std::move(c));
  reversed_segment.segment_ = {segment_.to, segment_.from};
  reversed_segment.argument_increment_ = -argument_increment_;
  return reversed_segment;
}

}  // namespace kerrball::counting
