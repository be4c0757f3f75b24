#include "kerrball/curves/remnant_enclosure.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/kerr/units.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// How Re omega / -Im omega compares with the measured 2 pi f tau at every spin of a cell.
enum class RatioRelation { below, above, inside, undecided };

struct SpinCell {
  RatioRelation relation = RatioRelation::undecided;
  Complex omega;
  /// Whether halving the cell could decide more, or tighten the mass.
  bool should_split = false;
};

/// One piece of a regular curve, and a measurement with a positive frequency.
class CellClassifier {
 public:
  CellClassifier(const CurveSeries& omega, const RingdownMeasurement& measurement)
      : polynomial_(curves::to_polynomial(omega)),
        derivative_(polynomial_.derivative()),
        curvature_(derivative_.derivative().bound()),
        precision_(polynomial_.coefficients()[0].precision()),
        radius_(omega.radius, precision_),
        measurement_(measurement),
        two_pi_(2 * Real::pi(precision_)) {
    const RationalInterval &f = measurement.frequency_hz, &tau = measurement.damping_time_s;
    ratios_ = {two_pi_ * to_real(f.low * tau.low), two_pi_ * to_real(f.high * tau.high)};
    mass_tolerance_ = to_real(std::max(f.width() / f.high, tau.width() / tau.high) / 256);
  }

  /// For the cell |t - centre| <= half_width, within [-1, 1].
  SpinCell classify_cell(const Rational& centre, const Rational& half_width) const {
    const Complex value = polynomial_(to_real(centre));
    const Complex step = derivative_(to_real(centre)) * to_real(half_width);
    const Real remainder = curvature_ * to_real(half_width * half_width / 2);
    const Real variation = abs(step) + remainder;
    SpinCell cell{.omega = value.inflated(variation + radius_)};

    std::array<Real, 2> residuals;
    for (std::size_t k = 0; k < 2; ++k) {
      const Real& q = ratios_[k];
      const Real reducible = abs(step.real() + q * step.imag()) + (1 + q) * remainder;
      const Real irreducible = (1 + q) * radius_;
      residuals[k] = (value.real() + q * value.imag()).inflated(reducible + irreducible);
      if (residuals[k].contains_zero() && is_certainly_less(irreducible, 8 * reducible))
        cell.should_split = true;
    }
    if (is_certainly_negative(residuals[0])) return {RatioRelation::below, cell.omega};
    if (is_certainly_positive(residuals[1])) return {RatioRelation::above, cell.omega};
    if (is_certainly_positive(residuals[0]) && is_certainly_negative(residuals[1]))
      cell.relation = RatioRelation::inside;
    if (cell.relation == RatioRelation::inside) {
      const Real scale = min(abs(value.real()), abs(value.imag()));
      cell.should_split = is_certainly_less(radius_ + mass_tolerance_ * scale, variation);
    }
    return cell;
  }

  /// Contains the mass of every solution whose M omega lies in `omega`.
  RationalInterval enclose_mass(const Complex& omega) const {
    const RationalInterval &f = measurement_.frequency_hz, &tau = measurement_.damping_time_s;
    const Real re = omega.real(), damping = -omega.imag();
    const Real low = max(to_real(tau.low) * damping, re / (two_pi_ * to_real(f.high)));
    const Real high = min(to_real(tau.high) * damping, re / (two_pi_ * to_real(f.low)));
    const auto to_mass = [&](const Real& seconds, const Rational& redshift) {
      return seconds / to_real(PhysicalScale(1, redshift).seconds());
    };
    return {to_mass(low, measurement_.redshift.high).lower().exact_midpoint(),
            to_mass(high, measurement_.redshift.low).upper().exact_midpoint()};
  }

 private:
  Real to_real(const Rational& x) const { return {x, precision_}; }

  ChebyshevPolynomial polynomial_, derivative_;
  Real curvature_;
  Precision precision_;
  Real radius_;
  RingdownMeasurement measurement_;
  Real two_pi_;
  std::array<Real, 2> ratios_;
  Real mass_tolerance_;
};

/// Receives contiguous cells in ascending order, and merges those that are not excluded.
class RemnantCollector {
 public:
  void add_excluded_cell(RatioRelation relation) {
    close_box(last_exclusion_ && *last_exclusion_ != relation);
    last_exclusion_ = relation;
  }

  void add_cell(const SpinCell& cell, const RationalInterval& spin, const RationalInterval& mass) {
    if (!box_) box_ = Remnant{mass, spin};
    box_->mass = {std::min(box_->mass.low, mass.low), std::max(box_->mass.high, mass.high)};
    box_->spin.high = spin.high;
    is_damped_ = is_damped_ && is_certainly_negative(cell.omega.imag());
    if (cell.relation == RatioRelation::inside) {
      box_->has_solution = true;
    } else {
      box_->undecided_length = box_->undecided_length + spin.width();
    }
  }

  std::vector<Remnant> finish() {
    close_box(false);
    return std::move(boxes_);
  }

 private:
  void close_box(bool has_sign_change) {
    // A box whose masses are an empty interval contains no solution.
    if (box_ && box_->mass.low <= box_->mass.high) {
      box_->has_solution = is_damped_ && (box_->has_solution || has_sign_change);
      boxes_.push_back(std::move(*box_));
    }
    box_.reset();
    is_damped_ = true;
  }

  std::vector<Remnant> boxes_;
  std::optional<Remnant> box_;
  std::optional<RatioRelation> last_exclusion_;
  bool is_damped_ = true;
};

void subdivide_piece(const CurvePiece& piece, const RingdownMeasurement& measurement,
                     RemnantCollector& collector) {
  constexpr int max_cell_count = 200000;
  // A cell of solutions is halved, to tighten the mass, at most this many times.
  constexpr int max_inside_depth = 8;
  struct PendingCell {
    Rational centre, half_width;
    int inside_depth = 0;
  };
  const CellClassifier classifier(piece.omega, measurement);
  const auto to_spin = [&](const Rational& t) {
    return (piece.from + piece.to + t * (piece.to - piece.from)) / 2;
  };
  std::vector<PendingCell> stack{{0, 1}};
  for (int cell_count = 0; !stack.empty(); ++cell_count) {
    check_interrupt();
    if (cell_count == max_cell_count) {
      throw Unproved(fmt::format("the subdivision of the spins exceeds the limit of {} cells",
                                 max_cell_count));
    }
    const auto [centre, half_width, inside_depth] = std::move(stack.back());
    stack.pop_back();
    const SpinCell cell = classifier.classify_cell(centre, half_width);
    const int depth = cell.relation == RatioRelation::inside ? inside_depth + 1 : inside_depth;
    if (cell.relation == RatioRelation::below || cell.relation == RatioRelation::above) {
      collector.add_excluded_cell(cell.relation);
    } else if (cell.should_split && depth <= max_inside_depth) {
      stack.push_back({centre + half_width / 2, half_width / 2, depth});
      stack.push_back({centre - half_width / 2, half_width / 2, depth});
    } else {
      collector.add_cell(cell, {to_spin(centre - half_width), to_spin(centre + half_width)},
                         classifier.enclose_mass(cell.omega));
    }
  }
}

RationalInterval to_positive_interval(const RationalInterval& x) {
  return x.high.sign() < 0 ? RationalInterval{-x.high, -x.low} : x;
}

}  // namespace

Real RationalInterval::to_ball() const {
  const Rational size = std::max(abs(low), abs(high));
  const long digits = low < high ? decimal_exponent(size / width()) : max_digits;
  const Precision precision = 128 + 4 * std::max(digits, 0L);
  return Real((low + high) / 2, precision).inflated(Real(width() / 2, precision));
}

void validate(const RingdownMeasurement& measurement) {
  const auto require_range = [](std::string_view name, const RationalInterval& given,
                                const RationalInterval& x, std::string_view expression) {
    if (Rational::power_of_ten(-30) <= x.low && x.low <= x.high &&
        x.high <= Rational::power_of_ten(30))
      return;
    const std::string text =
        quote(given.low.to_string()) +
        (given.low == given.high ? "" : " to " + quote(given.high.to_string()));
    throw BadInput(fmt::format("{} = {} is out of range: expected 1e-30 <= {} <= 1e30", name, text,
                               expression));
  };
  const auto& [f, tau, z] = measurement;
  require_range("frequency", f, to_positive_interval(f), "|frequency|");
  require_range("damping_time", tau, tau, "damping time");
  require_range("redshift", z, {z.low + 1, z.high + 1}, "1 + redshift");
}

std::vector<Remnant> enclose_remnants(const Curve& curve, const RingdownMeasurement& measurement) {
  const FloatEnvironmentGuard float_environment;
  validate(measurement);
  const bool is_mirror = curve.label().branch == Branch::mirror;
  if (is_mirror != (measurement.frequency_hz.high.sign() < 0)) return {};
  RingdownMeasurement positive = measurement;
  positive.frequency_hz = to_positive_interval(measurement.frequency_hz);
  const Curve regular = is_mirror ? curve.mirrored() : curve;
  RemnantCollector collector;
  for (const CurvePiece& piece : regular.pieces()) subdivide_piece(piece, positive, collector);
  return collector.finish();
}

}  // namespace kerrball
