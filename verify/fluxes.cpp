#include "verify/fluxes.hpp"

#include <cmath>
#include <numbers>
#include <tuple>

#include <fmt/format.h>

#include "kerrball/ball/relative.hpp"
#include "kerrball/kerr/horizons.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::verify {
namespace {

constexpr long flux_identity_digits = 30;
constexpr Precision flux_identity_precision = 200;

/// Collects the cases of one identity.
class IdentityLog {
 public:
  void record(const std::string& name, bool is_satisfied, const std::string& left,
              const std::string& right) {
    if (!is_satisfied) failed_case_ = name;
    cases_.push_back({{"case", name}, {"left", left}, {"right", right}, {"passed", is_satisfied}});
  }

  Comparison summarise(const std::string& title) const {
    return {title,
            failed_case_.empty(),
            failed_case_.empty() ? fmt::format("{} cases", cases_.size())
                                 : "violated by " + failed_case_,
            {{"cases", cases_}}};
  }

 private:
  Json cases_ = Json::array();
  std::string failed_case_;
};

void check_wronskians(IdentityLog& log, const FluxSources& sources) {
  const std::vector<Rational> radii = {Rational(2001, 1000), 3, 10, 100, 5000};
  for (const auto& [label, spin, frequency] : {std::tuple(HarmonicLabel{-2, 2, 2}, "0.9", "0.3"),
                                               {{2, 3, -1}, "0.5", "-1.2"},
                                               {{0, 4, 0}, "0", "0.05"},
                                               {{-1, 1, 1}, "0.9999", "0.7+0.01i"},
                                               {{1, 12, 7}, "-0.7", "0.4-0.02i"}}) {
    const Spin a = Spin::parse(spin);
    const ComplexRational omega = ComplexRational::parse(frequency);
    const RadialProfile profile =
        sources.profile(label, a, omega, radii, flux_identity_digits, CutSide::none);
    const Amplitudes wave = scattering_amplitudes(label, a, omega, flux_identity_digits);
    if (!profile.cause.empty() || !wave.cause.empty()) throw Unproved(profile.cause + wave.cause);
    const Complex expected =
        2 * times_i(omega.ball(flux_identity_precision)) * wave.incident.value();
    for (const RadialPoint& point : profile.points) {
      const RadialValue &in = point.in.value(), &up = point.up.value();
      const Real delta(point.r * (point.r - 2) + a.exact() * a.exact(), flux_identity_precision);
      const Complex wronskian =
          pow(delta, label.s + 1) * (in.value * up.derivative - up.value * in.derivative);
      log.record(fmt::format("s = {}, (l, m) = ({}, {}), a = {}, omega = {}, r = {}", label.s,
                             label.l, label.m, spin, frequency, point.r.to_string()),
                 wronskian.overlaps(expected),
                 format_proved_relative_digits(wronskian, flux_identity_digits),
                 format_proved_relative_digits(expected, flux_identity_digits));
    }
  }
}

FluxMode require_flux_mode(const FluxSources& sources, const CircularOrbit& orbit, int l, int m) {
  FluxMode mode = sources.mode(orbit, l, m, 15);
  if (!mode.cause.empty()) throw Unproved(mode.cause);
  return mode;
}

/// At a = 0.6 the orbit and the horizon corotate at r = 3.0780.
void check_horizon_signs(IdentityLog& log, const FluxSources& sources) {
  for (const auto& [spin, radius] : {std::pair("0.6", "3.077"),
                                     {"0.6", "3.079"},
                                     {"-0.6", "20"},
                                     {"0", "6"},
                                     {"0.99", "1.2"},
                                     {"0.99", "1.5"},
                                     {"0.01", "1000"}}) {
    const CircularOrbit orbit(Spin::parse(spin), Rational::parse(radius));
    const Real lead = orbit.enclose_frequency(flux_identity_precision) -
                      orbit.a().ball(flux_identity_precision) /
                          (2 * outer_horizon(orbit.a(), flux_identity_precision));
    for (const auto& [l, m] : {std::pair(2, 2), {3, -1}}) {
      const Real flux = require_flux_mode(sources, orbit, l, m).flux_horizon.value();
      log.record(fmt::format("a = {}, r = {}, (l, m) = ({}, {})", spin, radius, l, m),
                 is_certainly_positive(flux * lead), format_proved_relative_digits(flux, 15),
                 format_proved_relative_digits(lead, 15));
    }
  }
}

/// The flux over 32/5 v^10, with v^3 = Omega, through v^5 (Tagoshi, Shibata, Tanaka & Sasaki, Phys.
/// Rev. D 54, 1439, 1996). The coefficient of v^6 is between 100 and 300 in these cases.
void check_post_newtonian_series(IdentityLog& log, const FluxSources& sources) {
  using std::numbers::pi;
  for (const auto& [spin, radius] : {std::pair("0", 10000), {"0.9", 10000}, {"-0.5", 100000}}) {
    const CircularOrbit orbit(Spin::parse(spin), Rational(radius));
    double sum = 0;
    for (int l = 2; l <= 5; ++l) {
      for (int m = 1; m <= l; ++m)
        sum += 2 * require_flux_mode(sources, orbit, l, m).flux_infinity.value().approx();
    }
    const double v = std::cbrt(orbit.enclose_frequency(64).approx()),
                 a = orbit.a().exact().approx();
    const double ratio = sum / (6.4 * std::pow(v, 10));
    const double series = 1 - 1247.0 / 336 * v * v + (4 * pi - 11 * a / 4) * std::pow(v, 3) +
                          (33 * a * a / 16 - 44711.0 / 9072) * std::pow(v, 4) -
                          (8191 * pi / 672 + 59 * a / 16) * std::pow(v, 5);
    log.record(fmt::format("a = {}, r = {}", spin, radius),
               std::abs(ratio - series) < 300 * std::pow(v, 6), fmt::format("{:.15g}", ratio),
               fmt::format("{:.15g}", series));
  }
}

}  // namespace

Comparisons compare_flux_identities(const Execution& execution, const FluxSources& sources) {
  const auto make_task = [&](const std::string& title,
                             void (*check)(IdentityLog&, const FluxSources&)) {
    return ComparisonTask{title, [title, check, &sources]() -> Comparisons {
                            IdentityLog log;
                            check(log, sources);
                            return {log.summarise(title)};
                          }};
  };
  return run_comparison_tasks(
      {make_task("the Wronskian of R_in and R_up is 2 i omega B_inc at every radius",
                 check_wronskians),
       make_task("the horizon flux has the sign of Omega - a / (2 r_+)", check_horizon_signs),
       make_task("the flux approaches the post-Newtonian series at large r",
                 check_post_newtonian_series)},
      "testing fluxes", execution);
}

}  // namespace kerrball::verify
