// With Omega = i omega, the operator is D0 + Omega D1 + Omega^2 D2, and N = <dD/dOmega phi>.
#include "kerrball/projection/response.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/projection/integral.hpp"
#include "kerrball/scattering/singularities.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace projection {
namespace {

constexpr long first_extra_bits = 10;
constexpr long max_cancellation_bits = 2048;
constexpr Precision rounding_guard_bits = 24;

/// Builds the numerator's integrand for a mode.
using IntegrandBuilder = std::function<Formula(FormulaGraph&, const KerrEnclosure&)>;

/// The terms of the equations that the integrands share.
struct OperatorTerms {
  OperatorTerms(FormulaGraph& graph, const KerrEnclosure& mode)
      : s(mode.sector().s),
        rate(graph.make_constant(times_i(mode.omega()))),
        i_a(graph.make_constant(Complex::i(2)) * graph.spin()),
        i_a_m(mode.sector().m * i_a),
        r(graph.radius()),
        delta(graph.delta()),
        delta_derivative(graph.gap() + 2 * graph.offset()),
        angular_linear(2 * s * i_a * graph.cosine()),
        angular_quadratic(graph.spin() * graph.spin() *
                          (1 + -1 * (graph.cosine() * graph.cosine()))) {}

  int s;
  Formula rate;  ///< Omega
  Formula i_a, i_a_m, r, delta, delta_derivative;
  Formula angular_linear, angular_quadratic;  ///< the terms of D1 and D2 that contain cos(theta)
};

/// N is the sum of the integrals of these two formulas, with the weight of a shift.
std::vector<Formula> build_norm(FormulaGraph& graph, const KerrEnclosure& mode) {
  const OperatorTerms t(graph, mode);
  const Formula square = t.delta + 2 * t.r;  // r^2 + a^2
  const Formula drift = 2 * t.i_a_m - t.s * t.delta_derivative - 2 * t.rate * square;
  return {4 * t.s * t.r + square * drift / t.delta - 2 * t.i_a_m,
          t.angular_linear + 2 * t.rate * t.angular_quadratic};
}

/// D1 Psi + D2 (Omega Psi - dPsi/dt).
Formula build_source(FormulaGraph& graph, const KerrEnclosure& mode, const Expression& psi,
                     const Expression& psi_dot) {
  const Formula field = graph.translate(psi);
  const Formula derivative = graph.differentiate(field);
  const OperatorTerms t(graph, mode);
  const Formula u = graph.invert(graph.offset() + graph.length());
  const Formula h = 2 + 4 * u;
  const Formula advection = 2 * (t.delta * (1 + 4 * u) - 2 * t.r);
  const Formula linear = ((1 - t.s) * t.delta_derivative + 2 * t.i_a_m) * h -
                         t.delta * u * (2 + 12 * u) + t.r * (4 * t.s - 2 + 4 * u) - 2 * t.i_a_m;
  const Formula quadratic = 4 * h * (u * t.delta - t.r);
  const Formula velocity = t.rate * field - graph.translate(psi_dot);
  return advection * derivative + (linear + t.angular_linear) * field +
         (quadratic + t.angular_quadratic) * velocity;
}

/// Encloses the quotients of several integrals by N.
class Projector {
 public:
  Projector(KerrEnclosure mode, Gauge gauge, WeightKind kind,
            std::vector<IntegrandBuilder> builders, long digits)
      : mode_(std::move(mode)),
        gauge_(gauge),
        kind_(kind),
        builders_(std::move(builders)),
        digits_(digits),
        results_(builders_.size()) {}

  std::vector<ProvedShift> project() && {
    try {
      choose_contours();
      for (long extra = first_extra_bits; !pending_.empty();) extra = refine(extra);
    } catch (const Unproved& failure) {
      // One formula must not cause the failure of the others.
      const bool is_shared = pending_.size() > 1;
      for (std::size_t k = 0; k < results_.size(); ++k) {
        if (results_[k].value || !results_[k].cause.empty()) continue;
        results_[k] = is_shared
                          ? Projector(mode_, gauge_, kind_, {builders_[k]}, digits_).project()[0]
                          : ProvedShift{.cause = failure.what()};
      }
    }
    return std::move(results_);
  }

 private:
  void choose_contours() {
    const Spin& a = mode_.sector().a;
    if (a.is_extremal())
      throw Unproved(fmt::format("a = {} is extremal: expected |a| < 1", a.to_string()));
    scattering::require_off_imaginary_axis(mode_.omega());
    FormulaGraph graph(a, gauge_, digits_to_bits(digits_) + 128);
    norm_contour_ =
        choose_contour(graph.extract(build_norm(graph, mode_)), a, mode_.omega().approx());
    for (std::size_t k = 0; k < builders_.size(); ++k) {
      const Formula integrand = builders_[k](graph, mode_);
      if (graph.is_zero(integrand)) {
        results_[k].value = Complex(0, error_precision);
        continue;
      }
      try {
        pending_.emplace(k, find_contour(graph, integrand));
      } catch (const Unproved& failure) {
        if (has_termwise_contours(graph, integrand)) {
          pending_.emplace(k, std::nullopt);
        } else {
          results_[k].cause = failure.what();
        }
      }
    }
  }

  Contour find_contour(const FormulaGraph& graph, Formula integrand) const {
    return choose_contour(graph.extract({integrand}), mode_.sector().a, mode_.omega().approx());
  }

  /// A Gaussian in r and a power of r, for example, may have no ray in common.
  bool has_termwise_contours(FormulaGraph& graph, Formula integrand) const try {
    const std::vector<Formula> terms = graph.expand_terms(integrand);
    if (terms.size() == 1) return false;
    for (const Formula term : terms) find_contour(graph, term);
    return true;
  } catch (const Unproved&) {
    return false;
  }

  /// The two terms of N, then the pending integrals. Formulas with the same ray share their nodes.
  std::vector<Integral> integrate(const IntegralAccuracy& accuracy) const {
    struct Group {
      Contour contour;
      std::vector<Formula> formulas = {};
      std::vector<std::size_t> indices = {};
    };
    std::map<std::tuple<WeightKind, double, double>, Group> groups;
    std::vector<Integral> integrals;
    const auto add_to_group = [&](WeightKind kind, const Contour& contour, Formula formula) {
      const std::tuple key(kind, contour.corner, contour.direction.real());
      Group& group = groups.emplace(key, Group{contour}).first->second;
      group.contour.horizon_radius = std::min(group.contour.horizon_radius, contour.horizon_radius);
      group.contour.far_radius = std::max(group.contour.far_radius, contour.far_radius);
      group.formulas.push_back(formula);
      group.indices.push_back(integrals.size() - 1);
    };
    FormulaGraph graph(mode_.sector().a, gauge_, accuracy.precision + 64);
    for (const Formula term : build_norm(graph, mode_)) {
      integrals.emplace_back();
      add_to_group(WeightKind::shift, norm_contour_, term);
    }
    for (const auto& [k, contour] : pending_) {
      integrals.emplace_back();
      const Formula integrand = builders_[k](graph, mode_);
      if (contour) {
        add_to_group(kind_, *contour, integrand);
        continue;
      }
      for (const Formula term : graph.expand_terms(integrand))
        add_to_group(kind_, find_contour(graph, term), term);
    }
    for (const auto& [key, group] : groups) {
      const std::vector<Integral> found = integrate_formulas(
          mode_, gauge_, std::get<0>(key), graph.extract(group.formulas), group.contour, accuracy);
      for (std::size_t k = 0; k < found.size(); ++k) {
        Integral& sum = integrals[group.indices[k]];
        sum.value += found[k].value;
        sum.approx_size.update_max(found[k].approx_size);
      }
    }
    return integrals;
  }

  /// One attempt. Returns the extra bits for the next one.
  long refine(long extra) {
    const long target = digits_to_bits(digits_);
    const Precision precision = target + extra + rounding_guard_bits;
    mode_ = refine_mode(mode_, (precision + 8) * 3 / 10);
    const std::vector<Integral> integrals = integrate({target + extra, precision});
    const Complex norm = integrals[0].value + integrals[1].value;
    long missing_bits = extra / 4 + 8;
    auto integral = integrals.begin() + 2;
    for (auto entry = pending_.begin(); entry != pending_.end(); ++integral) {
      const Complex value = integral->value / norm;
      ProvedShift& result = results_[entry->first];
      const Magnitude size =
          std::min(Magnitude(1), integral->approx_size / integrals[0].approx_size);
      if (has_relative_digits(value, digits_)) {
        result.value = value;
      } else if (value.contains_zero() && bound_abs(value) < ldexp(size, -target - 128)) {
        result.cause =
            fmt::format("it is too close to 0 for {} significant digits: its modulus is below {}",
                        digits_, format_upper_bound(upper_abs(value)));
      } else if (extra == max_cancellation_bits) {
        result.cause = fmt::format(
            "its enclosure is too wide for digits = {}, even with {} extra bits", digits_, extra);
      } else {
        missing_bits = std::max(missing_bits, value.is_finite() && !value.contains_zero()
                                                  ? target - acb_rel_accuracy_bits(value.raw()) + 8
                                                  : std::max(extra, 80L));
        ++entry;
        continue;
      }
      entry = pending_.erase(entry);
    }
    return std::min(max_cancellation_bits, extra + missing_bits);
  }

  KerrEnclosure mode_;
  Gauge gauge_;
  WeightKind kind_;
  std::vector<IntegrandBuilder> builders_;
  long digits_;
  std::vector<ProvedShift> results_;
  Contour norm_contour_;
  /// An integrand without a contour is integrated term by term.
  std::map<std::size_t, std::optional<Contour>> pending_;
};

void require_response_digits(long digits) {
  if (digits >= 1 && digits <= max_response_digits) return;
  throw BadInput(
      fmt::format("digits = {} is out of range for a shift or an amplitude: expected 1 to {}",
                  digits, max_response_digits));
}

}  // namespace
}  // namespace projection

std::vector<ProvedShift> prove_shifts(const KerrEnclosure& mode,
                                      const std::vector<Expression>& potentials, Gauge gauge,
                                      long digits) {
  using namespace projection;
  const FloatEnvironmentGuard float_environment;
  require_response_digits(digits);
  std::vector<IntegrandBuilder> builders;
  builders.reserve(potentials.size());
  for (const Expression& potential : potentials) {
    builders.emplace_back([&potential](FormulaGraph& graph, const KerrEnclosure&) {
      return graph.translate(potential);
    });
  }
  std::vector<ProvedShift> shifts =
      Projector(mode, gauge, WeightKind::shift, std::move(builders), digits).project();
  for (ProvedShift& shift : shifts) {
    if (shift.value) shift.value = -times_i(*shift.value);
  }
  return shifts;
}

Complex prove_amplitude(const KerrEnclosure& mode, const Expression& psi, const Expression& psi_dot,
                        Gauge gauge, long digits) {
  using namespace projection;
  const FloatEnvironmentGuard float_environment;
  require_response_digits(digits);
  const IntegrandBuilder builder = [&](FormulaGraph& graph, const KerrEnclosure& refined) {
    return build_source(graph, refined, psi, psi_dot);
  };
  const ProvedShift result =
      Projector(mode, gauge, WeightKind::amplitude, {builder}, digits).project()[0];
  if (!result.value) throw Unproved(result.cause);
  return *result.value;
}

}  // namespace kerrball
