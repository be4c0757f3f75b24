#include "kerrball/projection/integral.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/projection/angular_weight.hpp"
#include "kerrball/projection/formula_values.hpp"
#include "kerrball/projection/pole_bound.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::projection {
namespace {

constexpr std::size_t max_segments = 4000;
constexpr std::size_t max_panels = 256;
constexpr int max_subdivision_rounds = 32;
constexpr long max_rule_bits = 16384;
constexpr double max_evaluations = 2e8;
/// A disc is bisected if a bound on it exceeds both the local and the overall size by this.
constexpr long max_overestimate_bits = 64;

/// One magnitude per formula.
using Bounds = std::vector<Magnitude>;

class Integrator {
 public:
  Integrator(const KerrEnclosure& mode, Gauge gauge, WeightKind kind, const FormulaSet& formulas,
             const Contour& contour, const IntegralAccuracy& accuracy)
      : formulas_(formulas),
        contour_(contour),
        accuracy_(accuracy),
        count_(formulas.roots.size()),
        is_weight_decaying_(std::imag(mode.omega().approx() * contour.direction) > 0),
        evaluator_(formulas),
        radial_(mode, gauge, kind, accuracy.precision),
        angular_(mode, static_cast<int>(kind), accuracy.precision) {}

  std::vector<Integral> integrate() {
    std::vector<Integral> integrals(count_, {make_indeterminate(), {}});
    make_segments(plan_vertices());
    const HorizonWeight horizon =
        radial_.expand_at_horizon(contour_.horizon_radius, segments_.front().state);
    const Magnitude tail = radial_.bound_tail_solution(segments_.back().to, contour_.direction);
    if (!horizon.bound.is_finite() || !tail.is_finite()) return integrals;
    for (int round = 0;; ++round) {
      if (!std::ranges::all_of(segments_, &Magnitude::is_finite, &Segment::weight_bound))
        return integrals;
      if (!subdivide()) break;
      if (round == max_subdivision_rounds || segments_.size() > max_segments ||
          panels_.size() > max_panels)
        throw_size_limit();
    }

    // The pieces are the segments, the horizon and the tail.
    std::vector<QuadratureRule> radial;
    for (std::size_t i = 0; i < segments_.size(); ++i)
      radial.push_back(radial_.make_rule(segments_[i], count_bits(i, segments_[i].weight_bound)));
    radial.push_back(
        radial_.make_rule(horizon, pole_order_, count_bits(segments_.size(), horizon.bound)));
    radial.push_back({.error = tail});
    Bounds masses;
    for (const QuadratureRule& rule : radial) masses.push_back(rule.bound_weight_sum());
    if (!std::ranges::all_of(masses, &Magnitude::is_finite)) return integrals;
    const std::vector<QuadratureRule> angular =
        angular_.make_rules(panels_, count_angular_bits(masses));
    require_affordable(radial, angular);

    const std::vector<Complex> sums = sum_formulas(formulas_, radial, angular, accuracy_.precision);
    Bounds errors(count_);
    for (std::size_t j = 0; j < angular.size(); ++j) {
      const Magnitude norm = angular[j].bound_weight_sum() + angular[j].error;
      if (!norm.is_finite()) return integrals;
      for (std::size_t i = 0; i < radial.size(); ++i) {
        const Magnitude factor = radial[i].error * norm + masses[i] * angular[j].error;
        for (std::size_t k = 0; k < count_; ++k) errors[k] += bounds_[i][j][k] * factor;
      }
    }
    for (std::size_t k = 0; k < count_; ++k) {
      integrals[k] = {inflated(sums[k], errors[k]) * horizon.normalisation,
                      sizes_[k] * bound_abs(horizon.normalisation)};
    }
    return integrals;
  }

 private:
  [[noreturn]] static void throw_size_limit() {
    throw Unproved(fmt::format(
        "the quadrature exceeds its limits of {} radial segments, {} angular panels and {} bits",
        max_segments, max_panels, max_rule_bits));
  }

  static SingleLimbBall get_disc(const Panel& panel) {
    return inflated(SingleLimbBall::from_double(panel.centre),
                    Magnitude::from_double(2 * panel.half));
  }
  /// Off the centre, where a symmetric formula may vanish.
  static SingleLimbBall get_sample(const Panel& panel) {
    return SingleLimbBall::from_double(panel.centre + 0.2345 * panel.half);
  }

  Bounds bound_tails(std::complex<double> start, const Complex& cosine) const {
    const Real radius = lower_abs(Complex::from_double(start, error_precision));
    Bounds bounds;
    for (const auto& growth : bound_growth(formulas_, radius, contour_.direction, cosine)) {
      bounds.push_back(growth ? radial_.bound_tail(start, contour_.direction, *growth)
                              : Magnitude::infinity());
    }
    return bounds;
  }

  /// Extends the ray until the tail is expected to be negligible.
  std::vector<std::complex<double>> plan_vertices() {
    std::vector<std::complex<double>> vertices{contour_.horizon_radius / 4};
    Bounds sizes(count_);
    for (bool is_on_ray = false; vertices.size() <= max_segments;) {
      check_interrupt();
      const std::complex<double> from = vertices.back();
      std::complex<double> to =
          radial_.approx_next_vertex(from, is_on_ray ? contour_.direction : 1);
      if (!is_on_ray && to.real() >= contour_.corner) {
        to = contour_.corner;
        is_on_ray = true;
      }
      vertices.push_back(to);
      const Magnitude weight =
          radial_.approx_weight(to) * Magnitude::from_double(std::abs(to - from));
      const Bounds values =
          evaluator_.bound_moduli(SingleLimbBall::from_double(to), get_sample({}));
      bool is_small = true;
      for (std::size_t k = 0; k < count_; ++k) {
        if (values[k].is_finite()) sizes[k].update_max(weight * values[k]);
        is_small = is_small && !(ldexp(sizes[k], 32 - accuracy_.bits) < weight * values[k]);
      }
      if (!is_small || to == contour_.corner || !is_on_ray || std::abs(to) < contour_.far_radius)
        continue;
      const auto is_negligible = [&](const Complex& cosine) {
        const Bounds tails = bound_tails(to, cosine);
        for (std::size_t k = 0; k < count_; ++k) {
          if (ldexp(sizes[k], -accuracy_.bits) < tails[k]) return false;
        }
        return true;
      };
      if (is_true_for_all_cosines(formulas_, is_negligible)) return vertices;
    }
    throw_size_limit();
  }

  /// z is propagated in the direction in which it is dominant: inward where the weight decays, and
  /// outward where it grows.
  void make_segments(const std::vector<std::complex<double>>& vertices) {
    segments_.resize(vertices.size() - 1);
    const auto extend = [&](std::size_t i, ode::SolutionState& state) {
      segments_[i] = radial_.make_segment(vertices[i], vertices[i + 1], state);
      state = segments_[i].state;
    };
    const auto is_outward = [&](std::size_t i) {
      return vertices[i].imag() == 0 && vertices[i + 1].imag() == 0 ? vertices[i].real() > 0.625
                                                                    : !is_weight_decaying_;
    };
    ode::SolutionState state;
    if (!is_outward(segments_.size() - 1)) state = radial_.solve_from_infinity(vertices.back());
    for (std::size_t end = segments_.size(); end > 0;) {
      if (!is_outward(end - 1)) {
        extend(--end, state);
        continue;
      }
      std::size_t first = end - 1;
      while (first > 0 && is_outward(first - 1)) --first;
      state = radial_.solve_from_infinity(vertices[first]);
      ode::SolutionState outward = state;
      for (std::size_t i = first; i < end; ++i) extend(i, outward);
      end = first;
    }
  }

  /// Appends the bounds of the horizon and of the tail. Returns the panels on which one fails.
  std::vector<bool> bound_end_pieces() {
    std::vector<std::vector<PoleBound>> poles;
    std::vector<Bounds> horizon, tail;
    pole_order_ = 0;
    for (const Panel& panel : panels_) {
      poles.push_back(bound_poles(formulas_, contour_.horizon_radius, get_disc(panel)));
      for (const PoleBound& pole : poles.back()) pole_order_ = std::min(pole_order_, pole.order);
      tail.push_back(bound_tails(segments_.back().to, get_disc(panel).ball()));
    }
    const Real radius = Real::from_double(contour_.horizon_radius, error_precision);
    std::vector<bool> is_invalid;
    for (std::size_t j = 0; j < panels_.size(); ++j) {
      Bounds& bounds = horizon.emplace_back();
      for (const PoleBound& pole : poles[j]) {
        // |f / t^pole_order| for |t| <= 4.
        const Magnitude scale(ldexp(pow(radius, pole.order), -2 * pole_order_));
        bounds.push_back(pole.range.is_finite() ? bound_abs(pole.range) * scale
                                                : Magnitude::infinity());
      }
      is_invalid.push_back(!std::ranges::all_of(bounds, &Magnitude::is_finite) ||
                           !std::ranges::all_of(tail[j], &Magnitude::is_finite));
    }
    bounds_.push_back(std::move(horizon));
    bounds_.push_back(std::move(tail));
    return is_invalid;
  }

  /// Bounds the formulas on each pair of discs, and bisects the discs on which a bound is infinite
  /// or much too large. Returns false if there are none.
  bool subdivide() {
    std::vector<std::vector<Bounds>> samples(segments_.size());
    bounds_.assign(segments_.size(), {});
    sizes_.assign(count_, {});
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      check_interrupt();
      for (const Panel& panel : panels_) {
        bounds_[i].push_back(evaluator_.bound_moduli(segments_[i].disc, get_disc(panel)));
        const Bounds& values = samples[i].emplace_back(
            evaluator_.bound_moduli(get_centre(segments_[i].disc), get_sample(panel)));
        for (std::size_t k = 0; k < count_; ++k) {
          if (values[k].is_finite()) sizes_[k].update_max(values[k] * segments_[i].approx_size);
        }
      }
    }
    std::vector<bool> is_panel_split = bound_end_pieces(), is_segment_split(segments_.size());
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      for (std::size_t j = 0; j < panels_.size(); ++j) {
        const auto is_excessive = [&](const Bounds& bounds) {
          for (std::size_t k = 0; k < count_; ++k) {
            const Magnitude reduced = ldexp(bounds[k], -max_overestimate_bits);
            if (!reduced.is_finite() ||
                (samples[i][j][k] < reduced && sizes_[k] < reduced * segments_[i].approx_size))
              return true;
          }
          return false;
        };
        if (!is_excessive(bounds_[i][j])) continue;
        const SingleLimbBall& disc = segments_[i].disc;
        const bool is_radial = is_excessive(evaluator_.bound_moduli(disc, get_sample(panels_[j])));
        const bool is_angular =
            is_excessive(evaluator_.bound_moduli(get_centre(disc), get_disc(panels_[j])));
        if (is_radial || !is_angular) is_segment_split[i] = true;
        if (is_angular || !is_radial) is_panel_split[j] = true;
      }
    }
    return bisect(is_segment_split, is_panel_split);
  }

  bool bisect(const std::vector<bool>& is_segment_split, const std::vector<bool>& is_panel_split) {
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      const Segment& segment = segments_[i];
      if (!is_segment_split[i]) {
        segments.push_back(segment);
        continue;
      }
      const std::complex<double> middle = (segment.from + segment.to) / 2.0;
      segments.push_back(radial_.make_segment(segment.from, middle, segment.state));
      segments.push_back(radial_.make_segment(middle, segment.to, segment.state));
    }
    std::vector<Panel> panels;
    for (std::size_t j = 0; j < panels_.size(); ++j) {
      const auto [centre, half] = panels_[j];
      if (is_panel_split[j]) {
        panels.insert(panels.end(), {{centre - half / 2, half / 2}, {centre + half / 2, half / 2}});
      } else {
        panels.push_back(panels_[j]);
      }
    }
    const bool is_changed = segments.size() + panels.size() > segments_.size() + panels_.size();
    segments_ = std::move(segments);
    panels_ = std::move(panels);
    return is_changed;
  }

  /// The bits by which `weight` times the formulas' bounds exceeds the tolerance.
  long count_bits(const Bounds& bounds, const Magnitude& weight) const {
    long bits = -1;
    for (std::size_t k = 0; k < count_; ++k) {
      if (bounds[k].is_zero()) continue;
      bits = std::max(bits, (bounds[k] * weight / sizes_[k]).exponent() + accuracy_.bits + 3);
    }
    if (bits > max_rule_bits) throw_size_limit();
    return bits;
  }

  long count_bits(std::size_t piece, const Magnitude& weight) const {
    long bits = -1;
    for (const Bounds& bounds : bounds_[piece]) bits = std::max(bits, count_bits(bounds, weight));
    return bits;
  }

  std::vector<long> count_angular_bits(const Bounds& masses) const {
    std::vector<long> bits(panels_.size(), 0);
    for (std::size_t i = 0; i < masses.size(); ++i) {
      for (std::size_t j = 0; j < bits.size(); ++j)
        bits[j] = std::max(bits[j], count_bits(bounds_[i][j], masses[i]));
    }
    return bits;
  }

  void require_affordable(const std::vector<QuadratureRule>& radial,
                          const std::vector<QuadratureRule>& angular) const {
    auto evaluations =
        static_cast<double>(std::ranges::count_if(formulas_.nodes, [](const FormulaNode& node) {
          return node.has_offset && node.has_cosine;
        }));
    for (const auto* rules : {&radial, &angular}) {
      std::size_t points = 0;
      for (const QuadratureRule& rule : *rules) points += rule.points.size();
      evaluations *= static_cast<double>(points);
    }
    if (evaluations <= max_evaluations) return;
    throw Unproved(fmt::format("the quadrature needs {:.2g} operations: expected at most {:.2g}",
                               evaluations, max_evaluations));
  }

  const FormulaSet& formulas_;
  Contour contour_;
  IntegralAccuracy accuracy_;
  std::size_t count_;
  bool is_weight_decaying_;
  DiscEvaluator evaluator_;
  RadialWeight radial_;
  AngularWeight angular_;
  std::vector<Segment> segments_;
  std::vector<Panel> panels_{Panel{}};
  std::vector<std::vector<Bounds>> bounds_;  ///< by piece, then panel
  Bounds sizes_;
  long pole_order_ = 0;
};

}  // namespace

std::vector<Integral> integrate_formulas(const KerrEnclosure& mode, Gauge gauge, WeightKind kind,
                                         const FormulaSet& formulas, const Contour& contour,
                                         const IntegralAccuracy& accuracy) {
  return Integrator(mode, gauge, kind, formulas, contour, accuracy).integrate();
}

}  // namespace kerrball::projection
