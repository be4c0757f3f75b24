#include "kerrball/counting/approx_near_poles.hpp"

#include <complex>
#include <optional>
#include <utility>

#include "kerrball/support/interrupt.hpp"
#include "kerrball/tracking/identify.hpp"

namespace kerrball::counting {
namespace {

/// Proceeds upward from the lowest pole, where the modes are nearest to the poles. The offset from
/// a pole to its mode varies slowly, and so does A.
void append_guesses_near_poles(const Sector& sector, const ZeroCount& count,
                               std::complex<double> separation, std::vector<ModeGuess>& guesses) {
  constexpr int max_failure_count = 4;
  const double spacing = std::abs((wronskian_pole(sector, 1) - wronskian_pole(sector, 0)).approx());
  std::complex<double> offset = 0;
  int failure_count = 0;
  for (auto pole = count.poles().rbegin();
       pole != count.poles().rend() && failure_count < max_failure_count; ++pole) {
    check_interrupt();
    std::optional<ModeGuess> guess = refine_approx_mode(
        sector, {pole->approx() + offset, separation, (0.7 + failure_count) * spacing});
    failure_count = guess ? 0 : failure_count + 1;
    if (!guess) continue;
    offset = guess->omega.approx() - pole->approx();
    separation = guess->separation.approx();
    if (count.rectangle().contains(guess->omega.approx())) guesses.push_back(std::move(*guess));
  }
}

}  // namespace

std::vector<ModeGuess> approx_modes_near_poles(const ZeroCounter& counter, const ZeroCount& count) {
  std::vector<ModeGuess> guesses;
  if (count.poles().empty()) return guesses;
  try {
    for (const Complex& separation : counter.cluster().enclose_at(count.poles().back()))
      append_guesses_near_poles(counter.sector(), count, separation.approx(), guesses);
  } catch (const Unproved&) {
    return {};  // the pole is at a branch point
  }
  return guesses;
}

}  // namespace kerrball::counting
