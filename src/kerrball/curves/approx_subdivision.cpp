#include "kerrball/curves/approx_subdivision.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "kerrball/curves/approx_quantities.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball::curves {
namespace {

/// Up to this depth an interval is also split to reduce the cost. It is never split once it is
/// narrower than (1 - |a|) / max_subdivision.
constexpr int max_cost_split_depth = 2;
constexpr long max_subdivision = 400000;
/// Only the first failures of a round are split, which limits the cost of a path that cannot be
/// proved.
constexpr int splits_per_round = 2;
constexpr int max_failed_attempts = 400;
/// Later intervals are deferred, because the curve may end before them.
constexpr long intervals_per_round = 12;
/// No interval extends beyond 1 - |a| = 10^-max_extremality_decade.
constexpr long max_extremality_decade = 10;
/// Beyond this decade, a failure is attributed to the spin.
constexpr long near_extremal_decade = 6;

/// 0, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99, ...
std::vector<Rational> get_default_breakpoints() {
  std::vector<Rational> ends;
  for (long decade = 0; decade < max_extremality_decade; ++decade) {
    for (const long parts : {1, 2, 4}) ends.push_back(1 - Rational::power_of_ten(-decade) / parts);
  }
  ends.push_back(1 - Rational::power_of_ten(-max_extremality_decade));
  return ends;
}

/// A short decimal near the middle.
Rational choose_split_point(const Rational& from, const Rational& to) {
  const Rational unit = Rational::power_of_ten(decimal_exponent(abs(to - from) / 4));
  return floor((from + to) / (2 * unit) + Rational(1, 2)) * unit;
}

struct PieceAttempt {
  SpinInterval to_interval(const ModeLabel& label) const {
    return {label.s, label.m, std::min(start, end), std::max(start, end)};
  }
  Rational outer_end() const { return std::max(abs(start), abs(end)); }
  bool is_too_near_extremal() const {
    return 1 - outer_end() < Rational::power_of_ten(-max_extremality_decade);
  }
  bool can_be_split() const {
    return !is_too_near_extremal() && abs(end - start) * max_subdivision > 1 - outer_end();
  }
  std::string format_cause() const {
    const bool is_near = 1 - outer_end() < Rational::power_of_ten(-near_extremal_decade);
    return is_near ? "too near |a| = 1: " + cause : cause;
  }
  bool is_pending() const { return !piece && cause.empty(); }

  Rational start, end;
  int split_depth = 0;
  std::optional<ProvedPiece> piece = std::nullopt;
  std::string cause = {};
};

std::vector<PieceAttempt> make_initial_attempts(const SpinPath& path) {
  const Rational low = std::min(abs(path.start), abs(path.end));
  const Rational high = std::max(abs(path.start), abs(path.end));
  const int sign = (path.start + path.end).sign();
  std::vector<Rational> ends = {sign * low};
  for (const Rational& a : get_default_breakpoints()) {
    if (low < a && a < high) ends.push_back(sign * a);
  }
  ends.push_back(sign * high);
  if (ends.front() != path.start) std::ranges::reverse(ends);
  std::vector<PieceAttempt> attempts;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    attempts.push_back({ends[k - 1], ends[k]});
    if (!attempts.back().is_too_near_extremal()) continue;
    attempts.back().cause = "curves stop at 1 - |a| = 1e-" + std::to_string(max_extremality_decade);
  }
  return attempts;
}

ProvedPiece prove_interval(const SpinInterval& interval, const std::vector<ModeGuess>& guesses,
                           const SpinPath& path, bool force) {
  ProvedPiece piece = prove_piece_to_digits(interval, CoarseInterpolant(interval, guesses),
                                            path.digits, path.quantities, force);
  for (const auto& [a, guess] :
       {std::pair{interval.to, guesses.front()}, {interval.from, guesses.back()}}) {
    const auto [omega, separation] = piece.at(a);
    if (!(std::abs((omega - guess.omega).approx()) <= guess.omega_search_radius &&
          std::abs((separation - guess.separation).approx()) <= guess.separation_search_radius))
      throw Unproved(
          fmt::format("the proved mode differs from the tracked mode at a = {}", a.to_string()));
  }
  return piece;
}

/// Tries the pending attempts, up to the first for which continuation fails.
void try_pending_attempts(std::vector<PieceAttempt>& attempts, const ModeLabel& label,
                          const SpinPath& path, int threads) {
  std::vector<PieceAttempt*> pending;
  std::vector<Spin> spins;
  for (PieceAttempt& attempt : attempts) {
    if (!attempt.is_pending()) continue;
    if (std::ssize(pending) == intervals_per_round) break;
    pending.push_back(&attempt);
    for (Spin& a : get_interpolation_spins(attempt.to_interval(label)))
      spins.push_back(std::move(a));
  }
  const std::vector<LocatedMode> located = locate_mode(label, spins);
  std::vector<std::vector<ModeGuess>> guesses(pending.size());
  for (std::size_t k = 0; k < located.size(); ++k) {
    const std::size_t attempt_index = k * pending.size() / located.size();
    if (!located[k].guess) {
      pending[attempt_index]->cause = located[k].cause;
      guesses.resize(attempt_index);
      break;
    }
    guesses[attempt_index].push_back(*located[k].guess);
  }
  parallel_for(guesses.size(), threads, [&](std::size_t k) {
    PieceAttempt& attempt = *pending[k];
    try {
      attempt.piece = prove_interval(attempt.to_interval(label), guesses[k], path,
                                     attempt.split_depth >= max_cost_split_depth);
    } catch (const Unproved& failure) {
      attempt.cause = failure.what();
    }
  });
}

/// Splits the first failed attempts. One that cannot be split ends the list.
void split_failures(std::vector<PieceAttempt>& attempts, int& failure_count) {
  int count = 0;
  for (std::size_t k = 0; k < attempts.size() && count < splits_per_round; ++k) {
    if (attempts[k].cause.empty()) continue;
    const PieceAttempt failed = attempts[k];
    if (!failed.can_be_split() || failure_count >= max_failed_attempts)
      return attempts.resize(k + 1);
    ++count, ++failure_count;
    const Rational middle = choose_split_point(failed.start, failed.end);
    attempts[k] = {middle, failed.end, failed.split_depth + 1};
    attempts.insert(attempts.begin() + static_cast<long>(k),
                    {failed.start, middle, failed.split_depth + 1});
  }
}

}  // namespace

Rational get_next_breakpoint(const Rational& a) {
  for (const Rational& end : get_default_breakpoints()) {
    if (end.sign() > 0 && end >= abs(a)) return a.sign() < 0 ? -end : end;
  }
  return a;
}

std::string extend_chain(Chain& chain, const ModeLabel& label, const SpinPath& path,
                         const Execution& execution, const std::optional<Rational>& stop_spin) {
  if (path.start == path.end) return "";
  std::vector<PieceAttempt> attempts = make_initial_attempts(path);
  double proved_count = 0;
  for (int failure_count = 0;;) {
    if (stop_spin) {
      std::erase_if(attempts, [&](const PieceAttempt& attempt) {
        return attempt.start != path.start && abs(attempt.start) >= abs(*stop_spin);
      });
    }
    for (; !attempts.empty() && attempts.front().piece;
         attempts.erase(attempts.begin()), ++proved_count) {
      if (!chain.add_piece(*attempts.front().piece))
        return "two pieces could not be proved to join at a = " +
               attempts.front().start.to_string();
    }
    execution.report_progress("proving pieces",
                              proved_count / (proved_count + static_cast<double>(attempts.size())));
    if (attempts.empty()) return "";
    split_failures(attempts, failure_count);
    if (!attempts.front().cause.empty()) return attempts.front().format_cause();
    try_pending_attempts(attempts, label, path, execution.thread_count());
  }
}

}  // namespace kerrball::curves
