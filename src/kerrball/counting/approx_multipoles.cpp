#include "kerrball/counting/approx_multipoles.hpp"

#include <complex>

#include "kerrball/counting/search.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball {
namespace {

/// Whether an overtone of the label has |Re omega| < max_real and Im omega above about min_imag.
bool has_overtone_within(ModeLabel label, const Spin& a, double max_real, double min_imag) {
  constexpr int max_overtone_count = 100, max_failure_count = 5;
  for (int failure_count = 0;
       max_real > 0 && label.n < max_overtone_count && failure_count < max_failure_count;
       ++label.n) {
    check_interrupt();
    const std::optional<ModeGuess> guess = locate_mode(label, {a}).front().guess;
    if (!guess) {
      ++failure_count;
      continue;
    }
    const std::complex<double> omega = guess->omega.approx();
    if (omega.imag() < min_imag - 0.2) break;
    if (std::abs(omega.real()) < max_real) return true;
  }
  return false;
}

}  // namespace

std::vector<int> approx_multipoles(const Sector& sector, const Window& window) {
  const auto& [s, m, a] = sector;
  const double min_imag = window.im_low.approx();
  std::vector<int> l{lowest_l(s, m)};
  while (l.back() < max_search_l && (has_overtone_within({s, l.back(), m, 0, Branch::regular}, a,
                                                         window.re_high.approx(), min_imag) ||
                                     has_overtone_within({s, l.back(), m, 0, Branch::mirror}, a,
                                                         -window.re_low.approx(), min_imag))) {
    l.push_back(l.back() + 1);
  }
  return l;
}

}  // namespace kerrball
