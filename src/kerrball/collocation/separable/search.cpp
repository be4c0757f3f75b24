#include "kerrball/collocation/separable/search.hpp"

#include <numbers>
#include <optional>
#include <type_traits>

#include "kerrball/collocation/separable/precise_band.hpp"

namespace kerrball {
namespace {

/// The tolerance at which Newton's method on (s, A) takes over.
constexpr double root_tolerance = 1e-2;
/// The tolerance of the angular roots in doubles. The error after the last step is about its cube.
constexpr double sheet_tolerance = 1e-3;

/// A unit vector that differs with k and lies on no line of symmetry, which Aberth's iteration
/// could not leave.
ComplexDouble make_perturbation(std::size_t k) {
  return std::polar(1.0, 0.7 + 2.4 * static_cast<double>(k));
}

ComplexDouble log_derivative(const BandValue<ComplexDouble>& band_value) {
  return band_value.derivative * approx_inverse(band_value.value);
}
Complex log_derivative(const BandValue<Complex>& band_value) {
  return band_value.derivative / band_value.value;
}

/// A_j(s) ~ A_j(0) + s^2 <w>, exact at a = 0, where the angular band is triangular.
class SheetModel {
 public:
  explicit SheetModel(const ApproxBand& angular) {
    for (int j = 0; j < angular.size(); ++j) {
      at_zero_.push_back(-angular.diagonal(j)[0] / angular.diagonal(j)[3]);
    }
    curvature_ = -2.0 * angular.diagonal(0)[2] / angular.diagonal(0)[3];
  }

  std::size_t count() const { return at_zero_.size(); }
  BandProbe<ComplexDouble> make_probe(std::size_t j, ComplexDouble s) const {
    return {s, at_zero_[j] + curvature_ * s * s, 1.0, 2.0 * curvature_ * s};
  }
  std::vector<ComplexDouble> make_initial_values(ComplexDouble s) const {
    std::vector<ComplexDouble> values;
    for (std::size_t j = 0; j < count(); ++j)
      values.push_back(make_probe(j, s).separation + 0.01 * make_perturbation(j));
    return values;
  }

 private:
  std::vector<ComplexDouble> at_zero_;
  ComplexDouble curvature_;
};

/// The roots of det(R(s) - A_j(s)) with each modelled A_j in turn, starting from the roots for the
/// previous j.
std::vector<ComplexDouble> find_decoupled_roots(const GuardedBand& radial,
                                                const SheetModel& model) {
  const std::size_t count = 2 * static_cast<std::size_t>(radial.size());
  std::vector<ComplexDouble> roots(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double turn = (static_cast<double>(k) + 0.3) / static_cast<double>(count);
    roots[k] = (std::polar(1.0, 2 * std::numbers::pi * turn) - 0.9) * (0.25 * radial.size());
  }
  std::vector<ComplexDouble> all;
  for (std::size_t j = 0; j < model.count(); ++j) {
    for (std::size_t k = 0; k < count; ++k) roots[k] *= 1.0 + 1e-3 * make_perturbation(k);
    approx_aberth(roots, make_indices(count), root_tolerance, 100 + 50 * radial.size(),
                  [&](const RootIndices& active) {
                    check_interrupt();
                    std::vector<BandProbe<ComplexDouble>> probes;
                    for (const std::size_t k : active)
                      probes.push_back(model.make_probe(j, roots[k]));
                    std::vector<ComplexDouble> ratios;
                    for (const auto& band_value : radial.evaluate(probes)) {
                      ratios.push_back(log_derivative(band_value));
                    }
                    return ratios;
                  });
    all.insert(all.end(), roots.begin(), roots.end());
  }
  return all;
}

/// The angular roots A_j, continued as one guess of s changes.
template <class Band>
class Sheets {
 public:
  using Number = typename Band::Number;

  Sheets() = default;
  Sheets(const Number& s, std::vector<Number> values)
      : s_(s), values_(std::move(values)), derivatives_(values_.size()) {}

  /// Returns Q'/Q at s, or NaN if the A_j do not converge. `one` determines the precision.
  Number move_to(const Number& s, const std::array<Band, 2>& bands, const Number& one,
                 double tolerance) {
    const Number zero{};
    for (std::size_t j = 0; j < values_.size(); ++j) values_[j] = predict_value(j, s);
    s_ = s;
    std::vector<BandProbe<Number>> in_s(values_.size());
    std::vector<BandValue<Number>> along_a(values_.size());
    const RootIndices unconverged = approx_aberth(
        values_, make_indices(values_.size()), tolerance, 100, [&](const RootIndices& active) {
          std::vector<BandProbe<Number>> probes;
          probes.reserve(active.size());
          for (const std::size_t j : active) {
            probes.push_back({s, values_[j], zero, one});
            in_s[j] = {s, values_[j], one, zero};
          }
          const auto band_values = bands[1].evaluate(probes);
          std::vector<Number> ratios(active.size());
          for (std::size_t k = 0; k < active.size(); ++k) {
            along_a[active[k]] = band_values[k];
            ratios[k] = log_derivative(band_values[k]);
          }
          return ratios;
        });
    // In doubles, non-convergence may be due to rounding. In high precision it indicates a multiple
    // A_j, for which every further call would reach the iteration limit.
    unconverged_move_count_ = unconverged.empty() ? 0 : unconverged_move_count_ + 1;
    if (std::is_same_v<Number, Complex> && unconverged_move_count_ > 1) return approx_inverse(zero);

    const auto along_s = bands[1].evaluate(in_s);
    std::vector<BandProbe<Number>> probes(values_.size());
    for (std::size_t j = 0; j < values_.size(); ++j) {
      derivatives_[j] = approx_midpoint(
          -scale_by_power_of_two(along_s[j].derivative * approx_inverse(along_a[j].derivative),
                                 along_s[j].exponent - along_a[j].exponent));
      probes[j] = {s, values_[j], one, derivatives_[j]};
    }
    const auto radial = bands[0].evaluate(probes);
    Number sum = zero;
    double largest = 0;
    for (std::size_t j = 0; j < radial.size(); ++j) {
      Number term = log_derivative(radial[j]);
      if (!(approx_norm(term) <= largest)) nearest_ = j;
      if (!is_finite(term)) return term;  // on a root
      largest = std::max(largest, approx_norm(term));
      sum += term;
    }
    return sum;
  }

  const std::vector<Number>& values() const { return values_; }
  /// A at s, on the sheet whose root was nearest at the last move.
  Number predict_separation(const Number& s) const { return predict_value(nearest_, s); }

 private:
  static ComplexDouble scale_by_power_of_two(ComplexDouble z, long exponent) {
    return z * std::ldexp(1.0, static_cast<int>(exponent));
  }
  static Complex scale_by_power_of_two(const Complex& z, long exponent) {
    return ldexp(z, exponent);
  }
  static bool is_finite(const Number& z) { return std::isfinite(approx_norm(z)); }

  Number predict_value(std::size_t j, const Number& s) const {
    const Number value = approx_midpoint(values_[j] + derivatives_[j] * (s - s_));
    return is_finite(value) ? value : values_[j];
  }

  Number s_;
  std::vector<Number> values_;
  std::vector<Number> derivatives_;
  std::size_t nearest_ = 0;
  int unconverged_move_count_ = 0;
};

/// Aberth's iteration on Q. Returns whether it converged. It stops after `max_stalled_iterations`
/// consecutive iterations in which no root converged.
template <class Band, class Number>
bool iterate_roots(const std::array<Band, 2>& bands, std::vector<Number>& roots,
                   std::vector<Sheets<Band>>& sheets, RootIndices unconverged, const Number& one,
                   double angular_tolerance, long sweeps, long max_stalled_iterations,
                   const Execution& execution) {
  const auto log_derivatives = [&](const RootIndices& active) {
    execution.report_progress("finding eigenvalues", 1 - static_cast<double>(active.size()) /
                                                             static_cast<double>(roots.size()));
    std::vector<Number> ratios(active.size());
    parallel_for(active.size(), execution.thread_count(), [&](std::size_t k) {
      ratios[k] = sheets[active[k]].move_to(roots[active[k]], bands, one, angular_tolerance);
    });
    return ratios;
  };
  for (long stalled_iterations = 0;
       sweeps > 0 && stalled_iterations < max_stalled_iterations && !unconverged.empty();
       --sweeps) {
    const std::size_t before = unconverged.size();
    unconverged = approx_aberth(roots, std::move(unconverged), root_tolerance, 1, log_derivatives);
    stalled_iterations = unconverged.size() < before ? 0 : stalled_iterations + 1;
  }
  return unconverged.empty();
}

}  // namespace

std::vector<ComplexPair> approx_roots(const SeparatedSystem& system,
                                      std::vector<ComplexDouble> start,
                                      const Execution& execution) {
  const std::array bands{GuardedBand(system, 0, true), GuardedBand(system, 1, false)};
  const SheetModel model(system.approx_pencils()[1]);
  const bool is_cold_start = start.empty();
  std::vector<ComplexDouble> s =
      is_cold_start ? find_decoupled_roots(bands[0], model) : std::move(start);
  std::vector<Sheets<GuardedBand>> sheets(s.size());
  for (std::size_t k = 0; k < s.size(); ++k) {
    s[k] += 1e-9 * (std::abs(s[k]) + 1e-30) * make_perturbation(k);
    sheets[k] = {s[k], model.make_initial_values(s[k])};
  }
  const bool has_converged =
      iterate_roots(bands, s, sheets, make_indices(s.size()), ComplexDouble(1), sheet_tolerance,
                    is_cold_start ? 300 : 40, 30, execution);
  if (!has_converged && !is_cold_start) return approx_roots(system, {}, execution);

  std::vector<ComplexPair> roots;
  for (std::size_t k = 0; k < s.size(); ++k) {
    roots.push_back({Complex::from_double(s[k], 64),
                     Complex::from_double(sheets[k].predict_separation(s[k]), 64)});
  }
  return roots;
}

std::vector<std::optional<ComplexPair>> approx_unused_sheets(const SeparatedSystem& system,
                                                             const std::vector<ComplexPair>& roots,
                                                             const RootIndices& duplicates) {
  constexpr double cluster_width = 1e-4;
  const SheetModel model(system.approx_pencils()[1]);
  std::vector<std::array<ComplexDouble, 2>> assigned_roots;
  for (std::size_t k = 0; k < roots.size(); ++k) {
    if (std::binary_search(duplicates.begin(), duplicates.end(), k)) continue;
    assigned_roots.push_back({roots[k][0].approx(), roots[k][1].approx()});
  }
  std::vector<std::optional<ComplexPair>> guesses;
  for (const std::size_t k : duplicates) {
    const ComplexDouble s = roots[k][0].approx();
    Sheets<ApproxBand> sheets(s, model.make_initial_values(s));
    sheets.move_to(s, system.approx_pencils(), 1, 1e-5);
    const std::vector<ComplexDouble>& values = sheets.values();
    std::vector<bool> is_unused(values.size(), true);
    for (const auto& root : assigned_roots) {
      if (!(std::abs(root[0] - s) <= cluster_width * std::abs(s))) continue;
      const auto nearest = std::min_element(values.begin(), values.end(), [&](auto x, auto y) {
        return approx_norm(x - root[1]) < approx_norm(y - root[1]);
      });
      is_unused[nearest - values.begin()] = false;
    }
    const std::size_t j = std::find(is_unused.begin(), is_unused.end(), true) - is_unused.begin();
    guesses.emplace_back();
    if (j == values.size()) continue;
    assigned_roots.push_back({s, values[j]});
    guesses.back() = {Complex::from_double(s, 64), Complex::from_double(values[j], 64)};
  }
  return guesses;
}

void approx_search_again(const SeparatedSystem& system, std::vector<ComplexPair>& roots,
                         const RootIndices& unresolved, Precision precision,
                         const Execution& execution) {
  const std::array<BandPencil, 2>& pencils = system.pencils(precision);
  const std::array bands{PreciseBand(pencils[0], precision), PreciseBand(pencils[1], precision)};
  const SheetModel model(system.approx_pencils()[1]);
  std::vector<Complex> s(roots.size());
  for (std::size_t k = 0; k < roots.size(); ++k) s[k] = roots[k][0].at(precision).midpoint();
  std::vector<Sheets<PreciseBand>> sheets(s.size());
  for (const std::size_t k : unresolved) {
    s[k] = (s[k] + ldexp(Complex::from_double(make_perturbation(k), precision), -precision / 8))
               .midpoint();
    std::vector<Complex> values;
    for (const ComplexDouble value : model.make_initial_values(s[k].approx())) {
      values.push_back(Complex::from_double(value, precision));
    }
    sheets[k] = {s[k], std::move(values)};
  }
  const double angular_tolerance =
      std::ldexp(1.0, -static_cast<int>(std::min(precision / 4, 400L)));
  iterate_roots(bands, s, sheets, unresolved, Complex(1, precision), angular_tolerance,
                precision / 4, precision / 4, execution);
  for (const std::size_t k : unresolved) roots[k] = {s[k], sheets[k].predict_separation(s[k])};
}

}  // namespace kerrball
