#include "kerrball/counting/root_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "kerrball/counting/approx_near_poles.hpp"
#include "kerrball/counting/approx_zeros.hpp"

namespace kerrball::counting {
namespace {

/// Power sums in doubles cannot separate more zeros than this.
constexpr long max_guess_count = 16;
/// The limit on bisections around one or two zeros. Their guesses are accurate, so the proof fails
/// for another reason.
constexpr int max_failed_bisections = 4;

class RootSearch {
 public:
  RootSearch(ZeroCounter& counter, const ProofOptions& options, const Deadline& deadline,
             const Execution& execution)
      : counter_(counter), options_(options), deadline_(deadline), execution_(execution) {}

  void search_rectangle(const ZeroCount& count, int failed_bisection_count) {
    std::string cause = "no initial guess converged to a mode";
    while (count_missing_zeros(count) > 0 && count_missing_zeros(count) <= max_guess_count &&
           try_guesses(count, cause)) {
    }
    if (count.is_exhausted_by(result.modes)) return;
    if (count_missing_zeros(count) <= 2 || count.rectangle().approx_radius() < 1e-4)
      ++failed_bisection_count;
    const auto halves =
        failed_bisection_count <= max_failed_bisections ? count_halves(count, cause) : std::nullopt;
    if (halves) {
      for (const ZeroCount& half : *halves) search_rectangle(half, failed_bisection_count);
    } else {
      result.unresolved_regions.push_back(
          {count.rectangle(), fmt::format("{} counted and {} proved: {}", count.zero_count(),
                                          count.zero_count() - count_missing_zeros(count), cause)});
    }
  }

  void try_guesses_near_poles(const ZeroCount& count) {
    std::vector<ModeGuess> guesses;
    try {
      deadline_.run([&] { guesses = approx_modes_near_poles(counter_, count); });
    } catch (const Unproved&) {
      return;
    }
    std::vector<std::optional<KerrEnclosure>> modes(guesses.size());
    parallel_for(guesses.size(), execution_, "proving modes", [&](std::size_t i) {
      try {
        deadline_.run([&] { modes[i] = prove_mode(counter_.sector(), guesses[i], options_); });
      } catch (const Unproved&) {
        return;  // search_rectangle() retries the mode and reports the cause
      }
    });
    for (std::optional<KerrEnclosure>& mode : modes) {
      if (mode && count.includes(*mode) && is_new(*mode)) result.modes.push_back(std::move(*mode));
    }
  }

  RootSearchResult result;

 private:
  std::vector<std::complex<double>> get_known_zeros(const ZeroCount& count) const {
    std::vector<std::complex<double>> known;
    for (const KerrEnclosure& mode : count.select_members(result.modes))
      known.push_back(mode.omega().approx());
    return known;
  }
  long count_missing_zeros(const ZeroCount& count) const {
    return count.zero_count() - std::ssize(get_known_zeros(count));
  }

  /// Whether any new mode was proved.
  bool try_guesses(const ZeroCount& count, std::string& cause) {
    const std::vector<std::complex<double>> guesses = approx_zeros(
        counter_.sector(), std::ssize(counter_.cluster().l()), count, get_known_zeros(count));
    std::vector<std::optional<KerrEnclosure>> modes(guesses.size());
    std::vector<std::string> causes(guesses.size());
    parallel_for(guesses.size(), execution_, "proving modes", [&](std::size_t i) {
      double search_radius = std::min(0.1, std::abs(guesses[i].real()));
      for (std::size_t j = 0; j < guesses.size(); ++j) {
        if (j != i) search_radius = std::min(search_radius, std::abs(guesses[j] - guesses[i]));
      }
      try {
        if (count.rectangle().contains(guesses[i]))
          deadline_.run([&] { modes[i] = prove_mode_near(count, guesses[i], search_radius); });
      } catch (const Unproved& failure) {
        causes[i] = failure.what();
      }
    });
    const std::size_t previous_count = result.modes.size();
    for (std::size_t i = 0; i < guesses.size(); ++i) {
      if (!causes[i].empty()) cause = causes[i];
      if (modes[i] && is_new(*modes[i])) result.modes.push_back(std::move(*modes[i]));
    }
    return result.modes.size() > previous_count;
  }

  bool is_new(const KerrEnclosure& mode) const {
    return std::all_of(result.modes.begin(), result.modes.end(),
                       [&](const KerrEnclosure& other) { return are_distinct(mode, other); });
  }

  /// Tries each eigenvalue of the cluster, first with a small search radius that excludes the
  /// others.
  std::optional<KerrEnclosure> prove_mode_near(const ZeroCount& count, std::complex<double> guess,
                                               double search_radius) const {
    const Complex omega = Complex::from_double(guess, 64);
    const std::vector<Complex> separations = counter_.cluster().enclose_at(omega);
    std::string cause;
    for (const double radius_fraction : {0.01, 0.5}) {
      if (radius_fraction < 0.5 && separations.size() == 1) continue;
      for (const Complex& separation : separations) {
        try {
          KerrEnclosure mode = prove_mode(
              counter_.sector(),
              {omega, separation, radius_fraction * search_radius, 1 + std::abs(guess)}, options_);
          if (count.includes(mode) && is_new(mode)) return mode;
        } catch (const Unproved& failure) {
          cause = failure.what();
        }
      }
    }
    if (!cause.empty()) throw Unproved(cause);
    return std::nullopt;
  }

  std::optional<std::array<ZeroCount, 2>> count_halves(const ZeroCount& count, std::string& cause) {
    std::optional<std::array<ZeroCount, 2>> halves;
    for (const double fraction : {0.5, 0.4375}) {
      const auto parts = count.rectangle().bisect(fraction);
      try {
        deadline_.run([&] {
          halves = std::array{counter_.count_zeros(parts[0], execution_),
                              counter_.count_zeros(parts[1], execution_)};
        });
        break;
      } catch (const ContourTooClose&) {
        continue;
      } catch (const Unproved& failure) {
        cause = failure.what();
        break;
      }
    }
    return halves;
  }

  ZeroCounter& counter_;
  const ProofOptions& options_;
  const Deadline& deadline_;
  const Execution& execution_;
};

}  // namespace

RootSearchResult find_counted_modes(ZeroCounter& counter, const ZeroCount& count,
                                    const ProofOptions& options, const Deadline& deadline,
                                    const Execution& execution) {
  RootSearch root_search(counter, options, deadline, execution);
  if (count.zero_count() > max_guess_count) root_search.try_guesses_near_poles(count);
  root_search.search_rectangle(count, 0);
  return std::move(root_search.result);
}

}  // namespace kerrball::counting
