#include "kerrball/tracking/identify.hpp"

#include <algorithm>

#include "kerrball/support/float_environment.hpp"
#include "kerrball/tracking/locate.hpp"
#include "kerrball/tracking/members.hpp"
#include "kerrball/tracking/roots.hpp"
#include "kerrball/tracking/schwarzschild.hpp"
#include "kerrball/tracking/spheroidal.hpp"
#include "kerrball/tracking/symmetry.hpp"
#include "kerrball/tracking/track.hpp"

namespace kerrball {
namespace {

using namespace labelling;

/// For smaller angles, a damped mode is found at this angle and then tracked to the requested one.
constexpr double search_angle = 0.02;
/// Exceeds |omega| of every mode within the limits of l and n.
constexpr double max_frequency = 400;

struct RefinedRoot {
  Family family;
  Root search_root;  ///< at the search angle
  Root root;         ///< at the requested spin
};

/// Searches one side of the imaginary axis.
class RootRefiner {
 public:
  RootRefiner(const Sector& sector, const ApproxMode& approx, int sign)
      : symmetry_(sector, sign),
        theta_(angle_from_spin(sector.a)),
        omega_(symmetry_.reflect(approx.omega)),
        tolerance_(approx.tolerance) {
    const double from_line = std::abs(omega_.real() - symmetry_.get_family(0).m / 2.0);
    const bool is_damped = from_line > 2 * search_angle && -omega_.imag() > search_angle / 8;
    search_theta_ = is_damped ? std::max(theta_, search_angle) : theta_;
  }

  /// Searches only the sheet whose A is nearest to `separation`.
  std::optional<RefinedRoot> refine_near_separation(ComplexDouble separation) const {
    separation = symmetry_.reduce_separation(separation);
    const ComplexDouble c = spin_from_angle(search_theta_) * omega_;
    const double spread = std::norm(c) + 4 * magnitude(c) + 1;  // bounds |A - A(c = 0)|
    std::optional<std::pair<Family, ComplexDouble>> best;
    for (const Family& family : list_families()) {
      const double min_distance = magnitude(separation - spherical_eigenvalue(family)) - spread;
      if (min_distance > (best ? magnitude(best->second - separation) : 0)) continue;
      const std::optional<ComplexDouble> sheet = track_spheroidal_eigenvalue(family, c);
      if (!sheet) continue;
      if (!best || magnitude(*sheet - separation) < magnitude(best->second - separation)) {
        best = {family, *sheet};
      }
    }
    return best ? refine_on_sheet(best->first, best->second) : std::nullopt;
  }

  std::optional<RefinedRoot> refine_on_any_sheet() const {
    std::optional<RefinedRoot> best;
    for (const Family& family : list_families()) {
      const auto sheet =
          track_spheroidal_eigenvalue(family, spin_from_angle(search_theta_) * omega_);
      if (sheet) keep_nearest_root(best, refine_on_sheet(family, *sheet));
    }
    return best;
  }

  double measure_distance(const RefinedRoot& refined) const {
    return magnitude(refined.root.omega - omega_);
  }

 private:
  /// The l that can have a mode at this frequency: light-ring frequencies lie in [1/7, 1/2].
  std::vector<Family> list_families() const {
    const Family lowest = symmetry_.get_family(0);
    const int first = std::max(lowest_l(lowest.s, lowest.m),
                               static_cast<int>(2 * (omega_.real() - tolerance_)) - 2);
    const double right_edge = std::max(0.0, omega_.real() + tolerance_);
    const double frequency_bound =
        std::min(magnitude(omega_) + tolerance_, right_edge - omega_.imag() / 3);
    const int last = std::min(max_l, static_cast<int>(7.5 * frequency_bound) + 3);
    std::vector<Family> result;
    for (int l = first; l <= last; ++l) result.push_back(symmetry_.get_family(l));
    return result;
  }

  void keep_nearest_root(std::optional<RefinedRoot>& best,
                         const std::optional<RefinedRoot>& other) const {
    if (!other || measure_distance(*other) > tolerance_) return;
    if (!best || measure_distance(*other) < measure_distance(*best)) best = other;
  }

  /// Searches discs of increasing radius, so that a large tolerance adds no cost if a root is near.
  std::optional<RefinedRoot> refine_on_sheet(const Family& family, ComplexDouble separation) const {
    const double drift =
        (search_theta_ * search_theta_ - theta_ * theta_) * (1 + magnitude(omega_));
    const double max_radius = std::min({1.1 * tolerance_ + drift, 0.6 * magnitude(omega_), 0.2});
    const double scale = std::min(0.02, std::max(search_theta_, 1e-6) / 8);
    const Root centre{search_theta_, omega_, separation};
    for (double radius = std::clamp(max_radius, scale / 8, scale);;
         radius = std::min(4 * radius, max_radius)) {
      const std::optional<std::vector<Root>> roots = find_roots_in_disc(family, centre, radius);
      if (!roots) return std::nullopt;
      std::optional<RefinedRoot> best;
      for (const Root& root : *roots) {
        if (get_axis_side(root) <= 0) continue;
        const TrackingResult tracking_result = Track(family, root).track_to(theta_);
        if (tracking_result.status == TrackingResult::Status::found &&
            tracking_result.omega_origin == 0) {
          keep_nearest_root(best, RefinedRoot{family, root, tracking_result.root});
        }
      }
      if (best || radius >= max_radius) return best;
    }
  }

  Symmetry symmetry_;
  double theta_;
  double search_theta_;
  ComplexDouble omega_;
  double tolerance_;
};

struct SignedMode {
  RefinedRoot mode;
  int sign;
};

std::optional<SignedMode> refine_on_either_side(const Sector& sector, const ApproxMode& approx) {
  const double size = magnitude(approx.omega);
  if (!(size > 0 && size < max_frequency && approx.tolerance > 0)) return std::nullopt;
  ApproxMode bounded = approx;
  bounded.tolerance = std::min(approx.tolerance, 1.0);
  if (approx.omega.imag() >= bounded.tolerance) return std::nullopt;
  for (const bool uses_separation : {true, false}) {
    if (uses_separation && !approx.separation) continue;
    std::optional<SignedMode> best;
    double best_distance = HUGE_VAL;
    for (const int sign : {1, -1}) {
      if (sign * approx.omega.real() < -bounded.tolerance) continue;
      const RootRefiner refiner(sector, bounded, sign);
      const std::optional<RefinedRoot> found =
          uses_separation ? refiner.refine_near_separation(*approx.separation)
                          : refiner.refine_on_any_sheet();
      if (found && refiner.measure_distance(*found) < best_distance) {
        best = {*found, sign};
        best_distance = refiner.measure_distance(*found);
      }
    }
    if (best) return best;
  }
  return std::nullopt;
}

/// Tracks a mode back to a = 0. Returns nullopt if it emerges from the imaginary axis; only a root
/// that starts at an algebraically special frequency is tracked behind the axis.
std::optional<Root> find_origin(const RefinedRoot& mode) {
  Path path(mode.family, mode.search_root, schwarzschild_angle);
  while (path.advance()) {
    const Root& root = path.nodes().back();
    if (get_axis_side(root) >= 0) continue;
    const double from_special = std::abs(root.omega.imag() + special_damping(mode.family.l));
    if (mode.family.s != -2 || from_special > 1 || root.omega.real() < -0.3) return std::nullopt;
  }
  if (path.nodes().back().theta != schwarzschild_angle) return std::nullopt;
  return path.nodes().back();
}

/// The label is accepted only if forward continuation from it reaches the same mode.
std::optional<ModeLabel> find_label(const Sector& sector, const RefinedRoot& mode, Branch branch,
                                    const ModeGuess& guess) {
  const std::optional<Root> origin = find_origin(mode);
  if (!origin) return std::nullopt;
  const double s = mode.family.s;
  const int l = static_cast<int>(
      std::lround(std::sqrt(origin->separation.real() + s * (s + 1) + 0.25) - 0.5));
  if (l > max_l) return std::nullopt;
  const bool is_behind_axis = get_axis_side(*origin) < 0;
  const std::optional<int> n = is_behind_axis
                                   ? paired_overtone
                                   : Overtones(mode.family.s, l).find_index(*origin, max_overtone);
  if (!n) return std::nullopt;
  ModeLabel label{sector.s, l, sector.m, *n, branch};
  for (; label.member < count_members(label, sector.a); ++label.member) {
    const std::optional<ModeGuess> forward = locate_mode(label, {sector.a})[0].guess;
    if (forward && magnitude((forward->omega - guess.omega).approx()) < guess.omega_search_radius &&
        magnitude((forward->separation - guess.separation).approx()) <
            guess.separation_search_radius) {
      return label;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<ModeGuess> refine_approx_mode(const Sector& sector, const ApproxMode& approx) {
  const FloatEnvironmentGuard float_environment;
  validate(sector);
  const std::optional<SignedMode> found = refine_on_either_side(sector, approx);
  if (!found) return std::nullopt;
  return Symmetry(sector, found->sign).make_guess(found->mode.root);
}

std::vector<std::optional<IdentifiedMode>> identify_modes(const Sector& sector,
                                                          const std::vector<ApproxMode>& modes,
                                                          const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  validate(sector);
  std::vector<std::optional<IdentifiedMode>> identified(modes.size());
  parallel_for(modes.size(), execution, "labelling modes", [&](std::size_t i) {
    const std::optional<SignedMode> found = refine_on_either_side(sector, modes[i]);
    if (!found) return;
    const ModeGuess guess = Symmetry(sector, found->sign).make_guess(found->mode.root);
    const Branch branch = get_rotation_branch(found->sign, sector.m, sector.a);
    const std::optional<ModeLabel> label = find_label(sector, found->mode, branch, guess);
    identified[i] = {guess, label, label ? label->l : found->mode.family.l, branch};
  });
  return identified;
}

}  // namespace kerrball
