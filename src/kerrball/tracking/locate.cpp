#include "kerrball/tracking/locate.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/tracking/members.hpp"
#include "kerrball/tracking/near_axis.hpp"
#include "kerrball/tracking/schwarzschild.hpp"
#include "kerrball/tracking/symmetry.hpp"
#include "kerrball/tracking/track.hpp"

namespace kerrball {
namespace {

using namespace labelling;

/// Below this angle, the offset of a zero-damping mode from m/2 is outside the range of a double.
constexpr double min_angle = 1e-150;

Symmetry get_symmetry(const ModeLabel& label, const Spin& a) {
  return {{label.s, label.m, a}, get_frequency_sign(label.branch, label.m, a)};
}

/// Formats the spin at angle theta, with the sign of `a`.
std::string format_spin(double theta, const Spin& a) {
  if (theta < 0.01) {
    return fmt::format("{}{:.3g}", a.sign() < 0 ? "-1 + " : "1 - ", theta * theta / 2);
  }
  return fmt::format("{:.6g}", a.sign() < 0 ? -spin_from_angle(theta) : spin_from_angle(theta));
}

LocatedMode report_absent(const std::string& reason) {
  return {
      std::nullopt,
      "numerical continuation (not a proof) finds no mode with this label at this spin: " + reason};
}

LocatedMode report_undetermined(const std::string& reason) {
  return {std::nullopt, "the label could not be established: " + reason, true};
}

LocatedMode report_tracking_failure(const TrackingResult& result, int m, const Spin& a) {
  using Status = TrackingResult::Status;
  const std::string event = format_spin(result.event_angle, a);
  switch (result.status) {
    case Status::emerges_later:
      return report_absent("the root emerges from the imaginary axis at a = " + event);
    case Status::stays_behind_axis:
      return report_absent(
          "the root moves from the algebraically special frequency behind the imaginary axis, and "
          "is still there at a = " +
          event);
    case Status::ended:
      return report_absent("the root ends on the imaginary axis at a = " + event);
    case Status::zero_damping:
      return {std::nullopt,
              fmt::format("numerical continuation (not a proof) finds a zero-damping mode: it "
                          "tends to the real frequency {}m/2 = {}, where infinitely many overtones "
                          "accumulate, and has no isolated limit at a = {}",
                          a.sign() < 0 ? "-" : "", a.sign() * m / 2.0, a.to_string())};
    default:
      return report_undetermined("continuation from a = 0 fails beyond a = " + event);
  }
}

/// The tracks of one label. Spins of both signs may need two, since m changes sign with a.
class Locator {
 public:
  explicit Locator(const ModeLabel& label)
      : label_(label), overtone_(Overtones(-std::abs(label.s), label.l).find_overtone(label.n)) {}

  LocatedMode locate_at(const Spin& a) {
    if (!overtone_) {
      return report_undetermined(
          fmt::format("overtone n = {} of l = {} was not found at a = 0", label_.n, label_.l));
    }
    const Symmetry symmetry = get_symmetry(label_, a);
    const Family family = symmetry.get_family(label_.l);
    if (a.sign() == 0 && is_special(*overtone_)) {
      return report_absent(fmt::format(
          "overtone n = {} at a = 0 is the algebraically special frequency M omega = -{}i, which "
          "lies on the branch cut, where the boundary conditions do not define a mode",
          label_.n, special_damping(label_.l)));
    }
    const std::optional<Root> start = find_start(family);
    if (!start) return report_absent(fmt::format("the label has no member {}", label_.member));

    const double theta = angle_from_spin(a);
    const TrackingResult tracking_result =
        tracks_.try_emplace(family.m, family, *start).first->second.track_to(theta);
    const bool is_out_of_range = tracking_result.omega_origin != 0 && theta < min_angle;
    if (is_out_of_range && !a.is_extremal()) {
      return report_undetermined(
          "1 - |a| is below 1e-300, the limit for tracking a zero-damping mode");
    }
    if (tracking_result.status == TrackingResult::Status::on_axis)
      return locate_near_axis(symmetry.make_guess(tracking_result.root), a);
    if (tracking_result.status != TrackingResult::Status::found)
      return report_tracking_failure(tracking_result, label_.m, a);
    return {symmetry.make_guess(tracking_result.root, tracking_result.omega_origin), ""};
  }

 private:
  LocatedMode locate_near_axis(const ModeGuess& initial_guess, const Spin& a) const {
    const int sign = get_frequency_sign(label_.branch, label_.m, a);
    std::optional<ModeGuess> guess = refine_near_axis({label_.s, label_.m, a}, initial_guess, sign);
    if (!guess) {
      return report_undetermined(
          fmt::format("{} bits do not determine the sign of Re omega", max_axis_bits));
    }
    if (is_certainly_positive(guess->omega.real() * sign)) return {std::move(guess), ""};
    return report_absent("the root is behind the imaginary axis, which it crosses near a = " +
                         format_spin(angle_from_spin(a), a));
  }

  std::optional<Root> find_start(const Family& family) const {
    if (!is_paired_overtone(family, label_.n)) return label_.member == 0 ? overtone_ : std::nullopt;
    const std::vector<Member>& members = get_paired_members(family.m);
    if (label_.member >= static_cast<int>(members.size())) return std::nullopt;
    return members[label_.member].start;
  }

  ModeLabel label_;
  std::optional<Root> overtone_;
  std::map<int, Track> tracks_;
};

}  // namespace

void require_in_range(const ModeLabel& label) {
  validate(label);
  if (label.l > max_l) {
    throw BadInput(fmt::format("l = {} is out of range: expected l <= {}", label.l, max_l));
  }
  if (label.n > max_overtone) {
    throw BadInput(fmt::format("n = {} is out of range: expected n <= {}", label.n, max_overtone));
  }
}

int count_members(const ModeLabel& label, const Spin& a) {
  const FloatEnvironmentGuard float_environment;
  require_in_range(label);
  const Family family = get_symmetry(label, a).get_family(label.l);
  if (a.sign() == 0 || !is_paired_overtone(family, label.n)) return 1;
  const double theta = angle_from_spin(a);
  int count = 0;
  for (const Member& member : get_paired_members(family.m))
    count += theta <= member.emergence ? 1 : 0;
  return std::max(count, 1);
}

std::vector<LocatedMode> locate_mode(const ModeLabel& label, const std::vector<Spin>& spins) {
  const FloatEnvironmentGuard float_environment;
  require_in_range(label);
  Locator locator(label);
  std::vector<LocatedMode> located;
  located.reserve(spins.size());
  for (const Spin& a : spins) {
    check_interrupt();
    located.push_back(locator.locate_at(a));
  }
  return located;
}

}  // namespace kerrball
