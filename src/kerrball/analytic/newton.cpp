// Let the curvature cost c bits. From a point and a step of t bits, Krawczyk's test has the rate
// 2^(c - t), and gives 2t - c bits at once. Each further value gains about t bits of the centre.
// At high precision the cheapest t is a third of the requested bits, with one full-precision
// evaluation; at very high precision it is a quarter, with two.
#include "kerrball/analytic/newton.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "kerrball/analytic/approx_sampler.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

constexpr int max_newton_steps = 40;
constexpr int max_rejections = 6;
/// The accuracy of a double-precision guess or Jacobian.
constexpr long double_bits = 44;
/// The minimum accuracy of a point for Krawczyk's test or a chord step.
constexpr long min_tested_bits = 18;
/// In the seconds of approx_cost(). Above this cost, low-precision differences and one more
/// evaluation are cheaper than high-precision differences.
constexpr double expensive_evaluation_cost = 4e-4;

class Newton {
 public:
  Newton(const AnalyticFunction& f0, const AnalyticFunction& f1, const ZeroSearch& search)
      : search_(search),
        sampler_(f0, f1, search),
        point_(search.guess),
        required_bits_(search.bits > 160 ? search.bits / 5 : min_tested_bits),
        final_step_bits_(std::max(
            search.bits / (search.bits > 200 ? 4 : 3) + 8 + std::min(search.bits / 40, 64L), 40L)),
        step_bits_(std::min(final_step_bits_, 48L)),
        is_expensive_(f0.approx_cost(128) > expensive_evaluation_cost) {}

  Zero run() {
    if (search_.approx_jacobian) initialise_from_jacobian(*search_.approx_jacobian);
    for (int steps = 0; steps < max_newton_steps; ++steps) {
      const Precision bits = choose_difference_bits();
      point_ = round_point(point_, 2 * step_bits_ + 32);
      const Linearisation f = sampler_.linearise(point_, step_bits_, bits);
      const ApproxInverse inverse(f);
      const long accuracy = apply_newton_step(inverse, f[0].value(), f[1].value(), bits);
      const long gain = std::min({accuracy, step_bits_, bits - step_bits_});
      const long accurate_bits = std::min(accuracy + gain, bits);
      if (std::min(accuracy, step_bits_) >= required_bits_) {
        if (const auto passed = try_krawczyk_test(f, inverse)) {
          return refine_zero(passed->contraction, passed->zero, inverse, accurate_bits, gain);
        }
      }
      const long refined_bits = accuracy >= min_tested_bits
                                    ? apply_chord_steps(inverse, accurate_bits, gain)
                                    : accurate_bits;
      step_bits_ =
          std::clamp(refined_bits, std::min(step_bits_, final_step_bits_), final_step_bits_);
    }
    throw Unproved(fmt::format("Newton's iteration does not converge in {} steps from {}",
                               max_newton_steps, format_point(search_.guess)));
  }

 private:
  struct PassedTest {
    Contraction contraction;
    Zero zero;
  };

  std::string format_point(const ComplexPair& point) const {
    const std::complex<double> x = point[0].approx(), y = point[1].approx();
    return fmt::format("{} = {:.6g}{:+.6g}i, {} = {:.6g}{:+.6g}i", search_.variable_names[0],
                       x.real(), x.imag(), search_.variable_names[1], y.real(), y.imag());
  }

  ComplexPair round_point(const ComplexPair& z, Precision bits) const {
    const Precision precision = bits + sampler_.scale_offset_bits();
    return {z[0].midpoint().at(precision).midpoint(), z[1].midpoint().at(precision).midpoint()};
  }

  /// About twice step_bits_, unless fewer bits reach the target in one test.
  Precision choose_difference_bits() const {
    if (rejection_count_ > (search_.approx_jacobian ? 0 : 1)) return 2 * step_bits_;
    // After a rejection that requires far more accuracy, each step should double it.
    if (rejection_count_ > 0 && step_bits_ + 24 < required_bits_)
      return std::min(2 * step_bits_, final_step_bits_ + 24);
    if (is_expensive_ && step_bits_ <= 48 && !search_.approx_jacobian)
      return step_bits_ + std::min(step_bits_, 28L);
    const long extra_bits = search_.approx_jacobian ? 10 : 2;
    const Precision max_bits = 2 * step_bits_ - (search_.approx_jacobian ? 0 : 4);
    return std::min(max_bits, std::max(search_.bits + extra_bits, step_bits_ + 24));
  }

  /// Updates the point, and returns -log2 of the step length.
  long apply_newton_step(const ApproxInverse& inverse, const PointValue& f0, const PointValue& f1,
                         Precision bits) {
    const ComplexPair correction = inverse * ComplexPair{f0.ball(), f1.ball()};
    const Magnitude length = upper_norm(correction);
    if (!length.is_finite()) throw Unproved("the Jacobian is singular at " + format_point(point_));
    sampler_.update_guard_bits(inverse, f0, f1, bits);
    for (int j = 0; j < 2; ++j) {
      point_[j] = (point_[j] - ldexp(correction[j].midpoint(), sampler_.scale()[j])).midpoint();
    }
    require_within_radius(4, point_);
    return negative_log2(length);
  }

  void require_within_radius(double radius_factor, const ComplexPair& z) const {
    for (int j = 0; j < 2; ++j) {
      const double distance = bound_abs(z[j] - search_.guess[j].midpoint()).approx();
      if (distance <= radius_factor * search_.search_radius[j]) continue;
      throw Unproved(fmt::format("{} is {:.1e} from the guess, outside the search radius {:.1e}",
                                 search_.variable_names[j], distance, search_.search_radius[j]));
    }
  }

  /// Applies steps with a fixed Jacobian, which gain about `gain` bits each, if a few of them raise
  /// `accurate_bits` to final_step_bits_. Returns the resulting accuracy.
  long apply_chord_steps(const ApproxInverse& inverse, long accurate_bits, long gain) {
    constexpr int max_chord_steps = 4;
    if (accurate_bits +
            (rejection_count_ > 0 || search_.approx_jacobian ? max_chord_steps : 2) * gain <
        final_step_bits_)
      return accurate_bits;
    for (int step = 0;
         step < max_chord_steps && accurate_bits > 0 && accurate_bits < final_step_bits_; ++step) {
      const Precision bits = std::min(accurate_bits + gain, final_step_bits_ + 4);
      point_ = round_point(point_, bits + 32);
      const auto [f0, f1] = sampler_.evaluate_values(point_, bits);
      accurate_bits = gain + std::min(apply_newton_step(inverse, f0, f1, bits), accurate_bits);
    }
    return accurate_bits;
  }

  void initialise_from_jacobian(std::array<ComplexPair, 2> jacobian) {
    for (ComplexPair& row : jacobian) {
      for (int j = 0; j < 2; ++j) row[j] = ldexp(row[j], sampler_.scale()[j]);
    }
    const ApproxInverse inverse(jacobian);
    variations_ = sampler_.enclose_variations(point_, inverse, /*shrink=*/false);
    const long curvature = estimate_curvature_bits(inverse, *variations_);
    // A test at too low an accuracy gives a slow contraction and many further steps.
    required_bits_ = curvature + (search_.bits > 160 ? search_.bits / 4 : 7);
    final_step_bits_ = std::max(required_bits_ + 2, (search_.bits + curvature) / 2 + 5);
    const long accurate_bits = apply_chord_steps(inverse, double_bits, double_bits);
    step_bits_ = std::min(final_step_bits_, 2 * std::max(accurate_bits, double_bits));
  }

  /// A rejection increases the accuracy required of the point and the step. If the increase is
  /// small, it selects the accuracy at which one test reaches the target.
  std::optional<PassedTest> try_krawczyk_test(const Linearisation& f,
                                              const ApproxInverse& inverse) {
    const auto covers_point = [&](const Variation& v) { return v.covers(point_, Magnitude()); };
    if (!variations_ || rejection_count_ > 1 || !std::ranges::all_of(*variations_, covers_point)) {
      variations_ = sampler_.enclose_variations(point_, inverse, /*shrink=*/true);
    }
    // A contraction that passes narrowly may be too slow to enclose its zero from this point.
    if (const auto contraction = Contraction::prove(f, *variations_, inverse)) {
      if (const auto zero = contraction->enclose_zero(f[0].value(), f[1].value()))
        return PassedTest{*contraction, *zero};
    }
    if (++rejection_count_ == max_rejections) {
      throw Unproved(fmt::format(
          "Krawczyk's test failed {} times at {}: the zero may be multiple or on a singularity",
          max_rejections, format_point(point_)));
    }
    const long curvature = estimate_curvature_bits(inverse, *variations_) + 6;
    required_bits_ = std::max(required_bits_ + 8, curvature + 4);
    const long single_test_bits = (search_.bits + curvature) / 2;
    final_step_bits_ = std::max(
        {final_step_bits_, required_bits_ + 4, std::min(single_test_bits, required_bits_ + 48)});
    sampler_.extend_budget(2 * final_step_bits_);
    return std::nullopt;
  }

  /// Applies the contraction until `is_tight` is true. The centre has about `accurate_bits` bits
  /// and gains `gain` per step; an enclosure has the bits of its point plus those of the rate.
  Zero refine_zero(const Contraction& contraction, Zero zero, const ApproxInverse& inverse,
                   long accurate_bits, long gain) {
    const long rate_bits = negative_log2(contraction.rate());
    Precision target_bits = search_.bits;
    for (int steps = 0; steps < max_newton_steps; ++steps) {
      if (search_.is_tight(zero.balls())) {
        require_within_radius(1, zero.balls());
        return zero;
      }
      target_bits = std::max(target_bits, measure_accuracy(zero) + 6);
      const bool may_finish = accurate_bits + rate_bits + 6 >= target_bits;
      const Precision bits =
          may_finish ? target_bits : std::min(accurate_bits + gain, target_bits - rate_bits + 4);
      const auto [f0, f1] = sampler_.evaluate_values(
          round_point(zero.balls(), std::max(bits, 2 * step_bits_) + 32), bits);
      sampler_.update_guard_bits(inverse, f0, f1, bits);
      if (auto better = contraction.enclose_zero(f0, f1)) zero = std::move(*better);
      accurate_bits = std::min(accurate_bits + gain, bits);
    }
    throw Unproved(fmt::format(
        "a zero exists, but its enclosure has {} bits after {} steps: expected at least {}",
        measure_accuracy(zero), max_newton_steps, search_.bits));
  }

  long measure_accuracy(const Zero& zero) const {
    const auto& [x, y] = zero.balls();
    return negative_log2(std::max(ldexp(bound_radius(x), -sampler_.scale()[0]),
                                  ldexp(bound_radius(y), -sampler_.scale()[1])));
  }

  const ZeroSearch& search_;
  ApproxSampler sampler_;
  ComplexPair point_;
  std::optional<std::array<Variation, 2>> variations_;
  long required_bits_;    ///< the accuracy of the point and the step required for a test
  long final_step_bits_;  ///< minus the curvature bits: the gain of a contraction step
  long step_bits_;
  bool is_expensive_;
  int rejection_count_ = 0;
};

}  // namespace

Zero find_zero(const AnalyticFunction& f0, const AnalyticFunction& f1, const ZeroSearch& search) {
  for (int j = 0; j < 2; ++j) {
    if (search.guess[j].is_finite()) continue;
    throw Unproved(fmt::format("the guess of {} is not finite", search.variable_names[j]));
  }
  return Newton(f0, f1, search).run();
}

}  // namespace kerrball
