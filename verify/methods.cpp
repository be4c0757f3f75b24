#include "verify/methods.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/eigenpair.hpp"
#include "kerrball/study/modes.hpp"
#include "records/mode_rows.hpp"

namespace kerrball::verify {
namespace {

/// Far more digits than any of the grids resolves.
constexpr long method_digits = 40;
/// Two errors agree if their ratio is within this factor.
constexpr double agreement_factor = 10;

double approx_distance(const Complex& z, const Complex& w) { return abs(z - w).approx(); }

Comparison compare_proofs(const Case& mode, const KerrEnclosure& leaver) {
  const KerrEnclosure wronskian =
      certified_mode(mode.label, mode.a, {method_digits, Method::wronskian});
  const bool overlap = leaver.omega().overlaps(wronskian.omega()) &&
                       leaver.separation().overlaps(wronskian.separation());
  return {
      "Leaver and Wronskian: " + mode.name(),
      overlap,
      fmt::format("the balls {} at {} digits", overlap ? "overlap" : "are disjoint", method_digits),
      {{"leaver", serialize_enclosure(leaver, method_digits)},
       {"wronskian", serialize_enclosure(wronskian, method_digits)}}};
}

/// One gauge's eigenvalue for a mode, on several grids.
class GaugeRun {
 public:
  GaugeRun(const Case& mode, const KerrEnclosure& kerr, Gauge gauge, bool full,
           const CoefficientSource& source)
      : name_(fmt::format("{} gauge: {}", to_string(gauge), mode.name())),
        sizes_(full ? std::array{22, 38, 55} : std::array{22, 33, 44}) {
    // The harmonic of l takes this many more points in x than the lowest does.
    const int extra = mode.label.l - lowest_l(mode.label.s, mode.label.m);
    const auto eigenvalue = [&](int n1, int n2) {
      return prove_matrix_eigenvalue({kerr.sector(), gauge, {n1, n2 + extra}, source}, kerr.omega(),
                                     kerr.separation(), method_digits)
          .omega();
    };
    constexpr int resolved_angular_points = 24;
    for (const int i : {0, 1, 2}) {
      distances_[i] = approx_distance(eigenvalue(sizes_[i], resolved_angular_points), kerr.omega());
    }
    const int fine = sizes_[2];
    const int coarse = fine / 11 * 10;
    omega_ = eigenvalue(fine, coarse / 5 + 1);
    const Complex coarse_omega = eigenvalue(coarse, coarse / 5);
    estimate_ = approx_distance(omega_, coarse_omega);
    fine_distance_ = approx_distance(omega_, kerr.omega());
    coarse_distance_ = approx_distance(coarse_omega, kerr.omega());
  }

  const Complex& omega() const { return omega_; }
  double estimate() const { return estimate_; }

  // For an error exp(-c N^(2/3)) both steps have the rate c. A wrong operator's error stagnates.
  Comparison to_comparison() const {
    const bool is_decreasing = compute_rate(0) > 0 && compute_rate(1) >= compute_rate(0) / 2;
    const bool matches_estimate = coarse_distance_ <= agreement_factor * estimate_ &&
                                  fine_distance_ <= agreement_factor * estimate_ &&
                                  estimate_ <= agreement_factor * coarse_distance_;
    Json points = Json::array();
    for (const int i : {0, 1, 2}) {
      points.push_back({{"N", sizes_[i]}, {"error", serialize_estimate(distances_[i])}});
    }
    return {name_,
            is_decreasing && matches_estimate,
            fmt::format(
                "error {:.0e}, {:.0e}, {:.0e}{}; two grids {} {:.0e} for {:.0e}", distances_[0],
                distances_[1], distances_[2], is_decreasing ? "" : " stagnates",
                matches_estimate ? "estimate" : "wrongly estimate", estimate_, coarse_distance_),
            {{"points", points},
             {"rates", {serialize_estimate(compute_rate(0)), serialize_estimate(compute_rate(1))}},
             {"two_grid_estimate", serialize_estimate(estimate_)},
             {"coarse_error", serialize_estimate(coarse_distance_)},
             {"fine_error", serialize_estimate(fine_distance_)}}};
  }

 private:
  double compute_rate(int step) const {
    const auto scale = [&](int i) { return std::pow(sizes_[i], 2.0 / 3); };
    return std::log(distances_[step] / distances_[step + 1]) / (scale(step + 1) - scale(step));
  }

  std::string name_;
  std::array<int, 3> sizes_;
  std::array<double, 3> distances_{};
  Complex omega_;
  double estimate_, fine_distance_, coarse_distance_;
};

Comparison compare_gauges(const Case& mode, const GaugeRun& radial, const GaugeRun& cauchy) {
  const double distance = approx_distance(radial.omega(), cauchy.omega());
  const double estimate = radial.estimate() + cauchy.estimate();
  return {"both gauges: " + mode.name(),
          distance <= agreement_factor * estimate,
          fmt::format("{:.0e} apart; their estimates add to {:.0e}", distance, estimate),
          {{"radial_matrix_omega", serialize_ball(radial.omega(), method_digits)},
           {"cauchy_matrix_omega", serialize_ball(cauchy.omega(), method_digits)},
           {"distance", serialize_estimate(distance)},
           {"two_grid_estimate", serialize_estimate(estimate)}}};
}

}  // namespace

std::vector<Case> get_standard_cases() {
  const auto mode = [](int s, int l, int m, int n, Branch branch, const char* a) {
    return Case{{s, l, m, n, branch}, Spin::parse(a)};
  };
  using enum Branch;
  return {mode(-2, 2, 2, 0, prograde, "0.7"),    mode(-2, 2, 2, 0, retrograde, "0.7"),
          mode(-2, 2, 2, 3, prograde, "0.9"),    mode(-2, 5, 2, 1, retrograde, "0.5"),
          mode(-2, 3, 0, 2, prograde, "0"),      mode(2, 3, -3, 1, prograde, "0.8"),
          mode(-1, 1, 1, 0, prograde, "0.95"),   mode(-1, 3, -2, 2, retrograde, "0.3"),
          mode(1, 2, 0, 1, retrograde, "0.6"),   mode(0, 0, 0, 0, prograde, "0.5"),
          mode(0, 4, 1, 1, retrograde, "-0.85"), mode(2, 2, 1, 0, retrograde, "0.4"),
          mode(-2, 3, 3, 0, prograde, "0.99")};
}

Comparisons compare_methods(const std::vector<Case>& cases, bool full, const Execution& execution,
                            const CoefficientSource& source) {
  std::vector<ComparisonTask> tasks;
  for (const Case& mode : cases) {
    const auto run = [&]() -> Comparisons {
      const KerrEnclosure kerr =
          certified_mode(mode.label, mode.a, {method_digits, Method::leaver});
      const GaugeRun radial(mode, kerr, Gauge::radial, full, source);
      const GaugeRun cauchy(mode, kerr, Gauge::cauchy, full, source);
      return {compare_proofs(mode, kerr), radial.to_comparison(), cauchy.to_comparison(),
              compare_gauges(mode, radial, cauchy)};
    };
    tasks.push_back({"methods: " + mode.name(), run});
  }
  return run_comparison_tasks(tasks, "comparing methods", execution);
}

}  // namespace kerrball::verify
