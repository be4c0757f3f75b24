#include "kerrball/counting/overtones.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <mutex>
#include <string>

#include <fmt/format.h>

#include "kerrball/counting/mode_count.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball {
namespace {

/// An Im omega slightly below overtone `last`, or below the next if `last` is the special
/// frequency.
Rational approx_depth_below(int s, int l, int last) {
  for (const int n : {last, last + 1}) {
    const LocatedMode located = locate_mode({s, l, 0, n}, {Spin()}).front();
    if (located.guess) return {std::lround(100 * located.guess->omega.approx().imag()) - 8, 100};
  }
  throw Unproved(fmt::format("overtone {} could not be found at a = 0", last));
}

/// A count, or the cause of its failure. The first thread that needs it computes it.
struct CachedCount {
  std::mutex mutex;
  std::optional<OvertoneCount> count;
  std::string cause;
};

const OvertoneCount& get_cached_count(int s, int l, int last, const Execution& execution) {
  static std::mutex mutex;
  static std::map<std::array<int, 3>, CachedCount> cache;
  std::unique_lock cache_lock(mutex);
  CachedCount& cached = cache[{s, l, last}];
  cache_lock.unlock();
  const std::lock_guard entry_lock(cached.mutex);
  try {
    if (!cached.count && cached.cause.empty()) cached.count.emplace(s, l, last, execution);
  } catch (const Unproved& failure) {
    cached.cause = failure.what();
  }
  if (!cached.count) throw Unproved(cached.cause);
  return *cached.count;
}

}  // namespace

// At a = 0 the radial equation has no m, and -conj(omega) is a mode whenever omega is.
OvertoneCount::OvertoneCount(int s, int l, int last, const Execution& execution) {
  require_in_range({s, l, 0, last});
  const SearchOptions options{.proof = {.digits = 15}};
  const auto [low, high] = get_counted_range(l);
  window_ = {low, high, approx_depth_below(s, l, last), 0};
  if (l > max_search_l || window_.im_low < -Window::max_frequency)
    throw Unproved(fmt::format(
        "l = {}, n = {} is out of range for a count: expected l <= {} and Im omega >= -{}", l, last,
        max_search_l, Window::max_frequency));
  const ModeSearch search =
      counting::count_and_prove_modes({s, 0, Spin()}, {l}, window_, options, execution);
  if (!search.complete || search.l != std::vector{l}) {
    throw Unproved("the modes at a = 0 could not be counted" +
                   (search.undecided.empty() ? "" : ": " + search.undecided.front().cause));
  }
  for (const FoundMode& mode : search.modes) modes_.push_back(mode.enclosure.omega());
  if (std::abs(s) == 2) special_damping_ = Rational((l - 1L) * l * (l + 1) * (l + 2), 12);
}

std::optional<int> OvertoneCount::find_overtone(const Complex& omega) const {
  const Complex regular = is_certainly_negative(omega.real()) ? -conj(omega) : omega;
  if (!window_.contains(regular)) return std::nullopt;
  std::vector<Real> imaginary_parts;
  for (const Complex& mode : modes_) {
    if (!mode.overlaps(regular)) imaginary_parts.push_back(mode.imag());
  }
  if (imaginary_parts.size() + 1 != modes_.size()) return std::nullopt;
  if (special_damping_) imaginary_parts.emplace_back(-*special_damping_, 64);
  int n = 0;
  for (const Real& imaginary_part : imaginary_parts) {
    if (imaginary_part.overlaps(regular.imag())) return std::nullopt;
    if (is_certainly_less(regular.imag(), imaginary_part)) ++n;
  }
  return n;
}

void prove_overtone(const ModeLabel& label, const Complex& origin, const Execution& execution) {
  const int last = std::min(label.n | 7, max_overtone);  // eight overtones share a count
  const std::optional<int> n =
      get_cached_count(label.s, label.l, last, execution).find_overtone(origin);
  if (!n)
    throw Unproved(
        fmt::format("the count at a = 0 does not decide whether the mode is overtone {}", label.n));
  if (*n != label.n)
    throw WrongOvertone(
        fmt::format("the count at a = 0 gives overtone {}: expected {}", *n, label.n));
}

// The fundamental mode has Re omega near (l + 1/2) / 5.2; that of the overtones is smaller.
std::array<Rational, 2> get_counted_range(int l) {
  return {SearchOptions().strip, Rational(l + 4, 2)};
}

}  // namespace kerrball
