#include "kerrball/counting/search.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/counting/approx_labelled_modes.hpp"
#include "kerrball/counting/deadline.hpp"
#include "kerrball/counting/mode_count.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/tracking/identify.hpp"

namespace kerrball {
namespace {

bool is_within_search_radius(const ModeGuess& guess, const KerrEnclosure& mode) {
  return std::abs((guess.omega - mode.omega()).approx()) < guess.omega_search_radius &&
         std::abs((guess.separation - mode.separation()).approx()) < guess.separation_search_radius;
}

void label_mode(const Sector& sector, FoundMode& mode) {
  constexpr double tolerance = 1e-6;
  const ApproxMode point{mode.enclosure.omega().approx(), mode.enclosure.separation().approx(),
                         tolerance};
  const auto identified = identify_modes(sector, {point}, {.threads = 1}).front();
  if (!identified || !is_within_search_radius(identified->guess, mode.enclosure)) return;
  mode.label = identified->label;
  if (mode.label || !mode.l) mode.l = identified->l;
}

void label_modes(ModeSearch& search, double seconds, const Execution& execution) {
  const counting::Deadline deadline(seconds, execution);
  std::atomic<long> timeout_count = 0;
  parallel_for(search.modes.size(), execution, "labelling modes", [&](std::size_t i) {
    try {
      deadline.run([&] { label_mode(search.sector, search.modes[i]); });
    } catch (const Unproved&) {
      ++timeout_count;
    }
  });
  search.unnamed_in_time = timeout_count;
}

/// A search is complete only if it also lists each mode that continuation located in its window.
void require_labelled_modes(ModeSearch& search, counting::LabelledModes labelled) {
  // A guess this close to an edge may belong to a mode outside the window.
  const Real guess_error = power_of_two(-22);
  for (const counting::LabelledMode& mode : labelled.modes) {
    const auto is_same_mode = [&](const FoundMode& found) {
      return is_within_search_radius(mode.guess, found.enclosure);
    };
    if (search.complete && mode.part.contains(mode.guess.omega.midpoint().inflated(guess_error)) &&
        std::ranges::none_of(search.modes, is_same_mode)) {
      labelled.undecided.push_back(
          {mode.part,
           {mode.label.l},
           fmt::format(
               "the mode {} lies there, on an angular eigenvalue that could not be identified",
               describe(mode.label))});
    }
  }
  for (UndecidedPart& part : labelled.undecided) {
    const auto is_same_part = [&](const UndecidedPart& other) {
      return other.window == part.window && std::ranges::includes(other.l, part.l);
    };
    if (std::ranges::none_of(search.undecided, is_same_part))
      search.undecided.push_back(std::move(part));
    search.complete = false;
  }
}

// The angular eigenvalues are isolated on cells of roughly constant size in c = a omega. The cost
// of a cell grows as |c|^3.
// about |c|^3.
void require_window_within_limits(const Spin& a, const Window& window) {
  const double spin = std::abs(a.exact().approx());
  const double max_abs_omega = std::hypot(std::max(-window.re_low, window.re_high).approx(),
                                          std::max(-window.im_low, window.im_high).approx());
  if (spin * max_abs_omega > max_search_c) {
    throw BadInput(fmt::format("window extends to |a omega| = {:.4g}: expected at most {}",
                               spin * max_abs_omega, max_search_c));
  }
  const Rational area =
      a.exact() * a.exact() * (window.re_high - window.re_low) * (window.im_high - window.im_low);
  if (area > max_search_area) {
    throw BadInput(fmt::format(
        "window has area * a^2 = {:.4g}: expected at most {}; split it into smaller windows",
        area.approx(), max_search_area));
  }
}

}  // namespace

void validate_search(const Sector& sector, const std::vector<int>& l, const Window& window,
                     const SearchOptions& options) {
  const FloatEnvironmentGuard float_environment;
  validate(sector);
  validate(window);
  require_digits(options.proof.digits);
  if (sector.a.is_extremal()) {
    throw BadInput(
        fmt::format("a = {} is out of range: a search requires |a| < 1, because omega = a m / 2 is "
                    "a second branch point at |a| = 1",
                    sector.a.to_string()));
  }
  require_window_within_limits(sector.a, window);
  if (options.strip < Rational(1, 1000000) || options.strip > 1)
    throw BadInput(fmt::format("strip {} is out of range: expected a half-width from 1e-6 to 1",
                               quote(options.strip.to_string())));
  if (!(options.time_limit > 0))
    throw BadInput(
        fmt::format("time_limit = {} is out of range: expected a positive number of seconds",
                    options.time_limit));
  if (l.empty()) throw BadInput("l is empty: expected at least one value");
  for (const int multipole : l) {
    validate(ModeLabel{sector.s, multipole, sector.m, 0});
    if (multipole > max_search_l)
      throw BadInput(fmt::format("l = {} is out of range: a search requires l <= {}", multipole,
                                 max_search_l));
  }
}

ModeSearch search_modes(const Sector& sector, const std::vector<int>& l, const Window& window,
                        const SearchOptions& options, const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  validate_search(sector, l, window, options);
  // Locating labelled modes and labelling the results share one time limit. The count has its own.
  const counting::Deadline deadline(options.time_limit, execution);
  counting::LabelledModes labelled = counting::approx_labelled_modes(
      sector, l, counting::divide_window(sector, window, options.strip), deadline, execution);
  const double labelling_seconds = options.time_limit - deadline.get_elapsed_seconds();
  std::vector<int> sheets = l;
  for (const counting::LabelledMode& mode : labelled.modes) {
    if (mode.sheet >= lowest_l(sector.s, sector.m) && mode.sheet <= max_search_l)
      sheets.push_back(mode.sheet);
  }
  ModeSearch search = counting::count_and_prove_modes(sector, sheets, window, options, execution);
  require_labelled_modes(search, std::move(labelled));
  label_modes(search, labelling_seconds, execution);
  return search;
}

}  // namespace kerrball
