#include "kerrball/counting/zero_count.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

#include "kerrball/analytic/winding.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/counting/approx_degree.hpp"
#include "kerrball/counting/approx_edge.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::counting {
namespace {

/// The precision of the spin, above that of any evaluation.
constexpr Precision spin_bits = 8192;
constexpr std::size_t max_segment_count = 5000;
constexpr long max_pole_count = 100000;

std::array<double, 4> make_segment_key(const Segment& segment) {
  return {segment.from.real(), segment.from.imag(), segment.to.real(), segment.to.imag()};
}

const Rectangle& validate_region(const Sector& sector, const Rectangle& region) {
  if (sector.a.is_extremal() || !(region.re_low > 0 || region.im_low > 0))
    throw std::invalid_argument(fmt::format(
        "a = {}, re_low = {}, im_low = {}: expected |a| < 1, and re_low > 0 or im_low > 0",
        sector.a.to_string(), region.re_low, region.im_low));
  return region;
}

std::vector<Complex> find_poles_within(const Sector& sector, const Rectangle& rectangle) {
  std::vector<Complex> poles;
  for (long n = 0; n < max_pole_count; ++n) {
    check_interrupt();
    Complex pole = wronskian_pole(sector, n);
    const Rectangle pole_box = Rectangle::from_ball(pole);
    if (pole_box.im_high < rectangle.im_low || pole_box.re_high < rectangle.re_low ||
        pole_box.re_low > rectangle.re_high) {
      return poles;
    }
    if (!pole_box.intersects(rectangle)) continue;
    if (!rectangle.contains_in_interior(pole)) throw ContourTooClose();
    poles.push_back(std::move(pole));
  }
  throw Unproved(fmt::format("the Wronskian has more than {} poles above Im omega = {:g}",
                             max_pole_count, rectangle.im_low));
}

}  // namespace

// The winding number is zeros minus poles, and the factor of each eigenvalue has each pole once.
ZeroCount::ZeroCount(const ZeroCounter& counter, const Rectangle& rectangle,
                     std::vector<ContourSegment> edge)
    : counter_(&counter),
      rectangle_(rectangle),
      edge_(std::move(edge)),
      poles_(find_poles_within(counter.sector(), rectangle)) {
  Real angle;
  for (const ContourSegment& contour_segment : edge_) angle += contour_segment.argument_increment();
  const std::optional<long> winding_count = count_turns(angle);
  if (!winding_count) throw ContourTooClose();
  zero_count_ = *winding_count + std::ssize(poles_) * std::ssize(counter.cluster().l());
}

bool ZeroCount::includes(const KerrEnclosure& mode) const {
  return counter_->is_for(mode.sector()) && rectangle_.contains_in_interior(mode.omega()) &&
         counter_->cluster().contains(mode.omega(), mode.separation());
}

std::vector<KerrEnclosure> ZeroCount::select_members(
    const std::vector<KerrEnclosure>& modes) const {
  std::vector<KerrEnclosure> members;
  for (const KerrEnclosure& mode : modes) {
    const auto is_distinct = [&](const KerrEnclosure& other) { return are_distinct(mode, other); };
    if (includes(mode) && std::all_of(members.begin(), members.end(), is_distinct))
      members.push_back(mode);
  }
  return members;
}

bool are_distinct(const KerrEnclosure& first, const KerrEnclosure& second) {
  return !first.omega().overlaps(second.omega()) ||
         !first.separation().overlaps(second.separation());
}

ZeroCounter::ZeroCounter(const Sector& sector, const std::vector<int>& l, const Rectangle& region)
    : sector_(sector),
      cluster_(EigenvalueCluster::track_over_region(sector.s, sector.m, l, sector.a.ball(spin_bits),
                                                    validate_region(sector, region))) {}

ZeroCount ZeroCounter::count_zeros(const Rectangle& rectangle, const Execution& execution) {
  const auto [a, b, c, d] = rectangle.corners();
  if (!cluster_.region().contains(a) || !cluster_.region().contains(c) ||
      !(a.real() < c.real() && a.imag() < c.imag())) {
    throw std::invalid_argument(fmt::format(
        "rectangle must have a positive area and lie in the counter's region: got [{}, {}] x [{}, "
        "{}], expected a rectangle within [{}, {}] x [{}, {}]",
        a.real(), c.real(), a.imag(), c.imag(), cluster_.region().re_low, cluster_.region().re_high,
        cluster_.region().im_low, cluster_.region().im_high));
  }
  prove_segments({{a, b}, {b, c}, {d, c}, {a, d}}, execution);
  std::vector<ContourSegment> edge, backward;
  collect_segments({a, b}, edge);
  collect_segments({b, c}, edge);
  collect_segments({a, d}, backward);
  collect_segments({d, c}, backward);
  for (auto contour_segment = backward.rbegin(); contour_segment != backward.rend();
       ++contour_segment)
    edge.push_back(contour_segment->reverse_direction());
  return {*this, rectangle, std::move(edge)};
}

// Each round bisects the segments that failed in the previous round.
void ZeroCounter::prove_segments(const std::vector<Segment>& segments, const Execution& execution) {
  constexpr int max_round_count = 14;
  std::vector<std::pair<Segment, double>> tasks;
  const auto plan_segment = [&](const auto& self, const Segment& segment) -> void {
    if (tasks.size() > max_segment_count)
      throw Unproved(fmt::format(
          "the contour needs more than {} segments: the window is too large for this spin",
          max_segment_count));
    const auto cached = segment_cache_.find(make_segment_key(segment));
    if (cached != segment_cache_.end() && cached->second) return;
    const std::optional<double> rho = approx_rho(sector_, segment.from, segment.to);
    if (rho && cached == segment_cache_.end()) return tasks.push_back({segment, *rho});
    for (const Segment& half : segment.halves()) self(self, half);
  };
  std::size_t failure_count = 0, max_failure_count = 0;
  for (int round = 0;; ++round) {
    tasks.clear();
    for (const Segment& segment : segments) plan_segment(plan_segment, segment);
    if (tasks.empty()) return;
    if (round == 0) max_failure_count = 40 + 4 * tasks.size();

    std::vector<std::optional<ContourSegment>> contour_segments(tasks.size());
    std::vector<std::string> causes(tasks.size());
    std::vector<char> is_blocked(tasks.size());
    parallel_for(tasks.size(), execution, "counting modes", [&](std::size_t i) {
      try {
        contour_segments[i] =
            prove_contour_segment(sector_, cluster_, tasks[i].first, tasks[i].second);
      } catch (const ContourTooClose&) {
        is_blocked[i] = 1;
      } catch (const Unproved& failure) {
        causes[i] = failure.what();
      }
    });
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      if (is_blocked[i] != 0) continue;
      if (!contour_segments[i] && (++failure_count > max_failure_count || round == max_round_count))
        throw Unproved(causes[i]);
      if (contour_segments[i] &&
          !contour_segments[i]->is_proved_for(sector_, cluster_, tasks[i].first))
        throw std::logic_error(
            fmt::format("a contour segment was proved for another count: expected segment {} to "
                        "match s = {}, m = {}, a = {} and the eigenvalue cluster of the counter",
                        i, sector_.s, sector_.m, sector_.a.to_string()));
      segment_cache_[make_segment_key(tasks[i].first)] = std::move(contour_segments[i]);
    }
    if (std::ranges::count(is_blocked, 1) > 0) throw ContourTooClose();
  }
}

void ZeroCounter::collect_segments(const Segment& segment,
                                   std::vector<ContourSegment>& contour_segments) const {
  const auto cached = segment_cache_.find(make_segment_key(segment));
  if (cached != segment_cache_.end() && cached->second)
    return contour_segments.push_back(*cached->second);
  for (const Segment& half : segment.halves()) collect_segments(half, contour_segments);
}

}  // namespace kerrball::counting
