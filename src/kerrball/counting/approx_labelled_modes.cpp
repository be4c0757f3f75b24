#include "kerrball/counting/approx_labelled_modes.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/counting/approx_sheets.hpp"
#include "kerrball/counting/contour_segment.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball::counting {
namespace {

/// At every spin, overtone n has -Im omega below this constant times n + 4.
constexpr double max_overtone_spacing = 0.3;
/// The branch points that modes pass have Im(a omega) below -1.8.
constexpr double min_branch_point_depth = 1.5;
/// A scan ends after this many consecutive overtones that are absent or below the window. The
/// longer run applies while later overtones may be less damped than earlier ones.
constexpr int short_run_length = 6, long_run_length = 32;

/// The lowest n that can both lie in the rectangle and be on the eigenvalue of another l.
double estimate_first_overtone(double abs_spin, const Rectangle& rectangle) {
  const double first_n = -rectangle.im_high / max_overtone_spacing - 4;
  if (-abs_spin * rectangle.im_low > min_branch_point_depth) return std::max(0.0, first_n);
  // Near |a| = 1 a high overtone passes the branch points and then returns to the real axis.
  return std::max(first_n, min_branch_point_depth / (abs_spin * max_overtone_spacing) - 1);
}

/// Overtones above this n lie below the rectangle. Corotating overtones are about as far apart as
/// the poles of the Wronskian, or farther, and the others by more than 1/6.
double estimate_last_overtone(const Sector& sector, bool is_corotating,
                              const Rectangle& rectangle) {
  const double pole_spacing =
      (wronskian_pole(sector, 0) - wronskian_pole(sector, 1)).approx().imag();
  return -rectangle.im_low / (is_corotating ? pole_spacing : 1.0 / 6) + 8;
}

void scan_overtones(const Sector& sector, int l, const WindowPart& part, LabelledModes& result) {
  const Spin& a = sector.a;
  const double spin = a.exact().approx();
  const Rectangle rectangle = part.inflate_by(1e-6);
  const Window window = part.to_original(part.window);
  const double first_n = estimate_first_overtone(std::abs(spin), rectangle);
  const bool is_corotating = part.sector.m * spin >= 0;
  const double last_n = estimate_last_overtone(part.sector, is_corotating, rectangle);
  if (part.window.im_low >= 0 || first_n > last_n) return;

  int run_length = 0;
  bool is_below = false;
  for (int n = static_cast<int>(first_n); n <= max_overtone; ++n, ++run_length) {
    const bool is_past_window = n > last_n || (is_below && !is_corotating);
    if (run_length >= (is_past_window ? short_run_length : long_run_length)) return;
    ModeLabel label{sector.s, l, sector.m, n, part.is_mirrored ? Branch::mirror : Branch::regular};
    for (; label.member < count_members(label, a); ++label.member) {
      check_interrupt();
      const LocatedMode located = locate_mode(label, {a}).front();
      if (located.is_undetermined && !is_past_window) {
        const std::string cause =
            fmt::format("the mode {} may lie there, on the angular eigenvalue of another l: {}",
                        describe(label), located.cause);
        if (result.undecided.empty()) result.undecided.push_back({window, {l}, cause});
      }
      if (!located.guess) continue;
      std::complex<double> omega = located.guess->omega.approx();
      std::complex<double> separation = located.guess->separation.approx();
      if (part.is_mirrored) omega = -std::conj(omega), separation = std::conj(separation);
      is_below = omega.imag() < rectangle.im_low;
      if (!is_below) run_length = -1;
      if (!rectangle.contains(omega)) continue;
      const std::optional<int> sheet = approx_sheet(
          part.sector, {l}, {}, spin * rectangle.centre_point(), spin * omega, separation);
      result.modes.push_back({label, *located.guess, sheet.value_or(l), window});
    }
  }
}

}  // namespace

LabelledModes approx_labelled_modes(const Sector& sector, const std::vector<int>& l,
                                    const DividedWindow& divided, const Deadline& deadline,
                                    const Execution& execution) {
  std::vector<LabelledModes> scans(divided.parts.size() * l.size());
  parallel_for(scans.size(), execution, "locating labelled modes", [&](std::size_t i) {
    const WindowPart& part = divided.parts[i / l.size()];
    const int multipole = l[i % l.size()];
    try {
      deadline.run([&] { scan_overtones(sector, multipole, part, scans[i]); });
    } catch (const Unproved& failure) {
      scans[i].undecided = {
          {part.to_original(part.window),
           {multipole},
           fmt::format("the labelled modes were not located: {}", failure.what())}};
    }
  });
  LabelledModes result;
  for (const LabelledModes& scan : scans) {
    result.modes.insert(result.modes.end(), scan.modes.begin(), scan.modes.end());
    result.undecided.insert(result.undecided.end(), scan.undecided.begin(), scan.undecided.end());
  }
  return result;
}

}  // namespace kerrball::counting
