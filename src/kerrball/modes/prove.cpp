#include "kerrball/modes/prove.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "kerrball/angular/fraction.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/modes/root.hpp"
#include "kerrball/radial/leaver/fraction.hpp"
#include "kerrball/radial/wronskian.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace {

constexpr double max_guess_omega = 1e4;
constexpr double max_guess_separation = 1e9;

/// In the units of approx_cost(). Below this cost, planning the Wronskian is slower than solving.
constexpr double fraction_cost_threshold = 2.5e-4;

/// The radial conditions in order of estimated cost, and the cause of each failure.
class RadialMethods {
 public:
  struct Candidate {
    Method method;
    std::unique_ptr<ModeCondition> condition;
    double cost;
  };

  RadialMethods(const Sector& sector, const ComplexPair& centre, const ProofOptions& options)
      : sector_(sector),
        centre_(centre),
        bits_(digits_to_bits(options.digits)),
        is_wronskian_pending_(options.method != Method::leaver) {
    if (options.method != Method::wronskian) add_candidate(Method::leaver);
  }

  std::optional<Candidate> pop_next() {
    if (is_wronskian_pending_ &&
        (candidates_.empty() || candidates_[0].cost > fraction_cost_threshold)) {
      is_wronskian_pending_ = false;
      add_candidate(Method::wronskian);
    }
    if (candidates_.empty()) return std::nullopt;
    if (candidates_.front().cost <= candidates_.back().cost) std::ranges::reverse(candidates_);
    Candidate best = std::move(candidates_.back());
    candidates_.pop_back();
    return best;
  }

  void record_failure(Method method, const Unproved& failure) {
    causes_ +=
        fmt::format("{}{}: {}", causes_.empty() ? "" : "; ", to_string(method), failure.what());
  }
  const std::string& causes() const { return causes_; }

 private:
  void add_candidate(Method method) {
    const auto& [omega, separation] = centre_;
    try {
      auto condition = method == Method::wronskian
                           ? make_wronskian_condition(sector_, omega, separation)
                           : std::make_unique<leaver::RadialFraction>(sector_, omega, separation);
      // A condition that needs narrow balls also needs more evaluations, at a higher precision.
      const auto extra_bits =
          static_cast<double>(std::max(condition->approx_radius_bits() - 30, 0L));
      const double cost = condition->approx_cost(bits_) * (1 + std::min(extra_bits / 10, 7.0));
      candidates_.push_back({method, std::move(condition), cost});
    } catch (const Unproved& failure) {
      record_failure(method, failure);
    }
  }

  const Sector& sector_;
  const ComplexPair& centre_;
  Precision bits_;
  bool is_wronskian_pending_;
  std::vector<Candidate> candidates_;
  std::string causes_;
};

}  // namespace

KerrEnclosure prove_mode(const Sector& sector, const ModeGuess& guess,
                         const ProofOptions& options) {
  const FloatEnvironmentGuard float_environment;
  validate(sector);
  require_digits(options.digits);
  const Complex omega = guess.omega.midpoint();
  const Complex separation = guess.separation.midpoint();
  if (!(std::abs(omega.approx()) <= max_guess_omega &&
        std::abs(separation.approx()) <= max_guess_separation)) {
    throw Unproved(fmt::format(
        "the guess omega = {}, A = {} is out of range: expected |omega| <= {:g} and |A| <= {:g}",
        format_approx_complex(omega.approx()), format_approx_complex(separation.approx()),
        max_guess_omega, max_guess_separation));
  }

  const ComplexPair centre{omega, separation};
  const AngularFraction angular(sector, omega, separation);
  RadialMethods methods(sector, centre, options);
  while (const auto radial = methods.pop_next()) {
    try {
      const Zero mode = find_root(*radial->condition, angular, guess, options.digits);
      if (!mode.is_zero_of(*radial->condition, angular))
        throw Unproved(
            fmt::format("internal error: the zero was not proved for the {} radial condition and "
                        "the angular fraction",
                        to_string(radial->method)));
      for (const Complex& ball : mode.balls()) {
        if (!has_digits(ball, options.digits))
          throw Unproved(fmt::format("the enclosure of radius {:.3g} is too wide for digits = {}",
                                     ball.radius().approx(), options.digits));
      }
      return {sector, mode.balls()[0], mode.balls()[1], radial->method};
    } catch (const Unproved& failure) {
      methods.record_failure(radial->method, failure);
    }
  }
  throw Unproved(methods.causes());
}

}  // namespace kerrball
