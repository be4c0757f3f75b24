#include "kerrball/curves/approx_remnant.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include <fmt/format.h>

#include "kerrball/kerr/units.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

using curves::RoundedTable;

constexpr double no_solution = std::numeric_limits<double>::quiet_NaN();

double evaluate_ratio(const RoundedTable& table, double a) {
  const std::complex<double> omega = table(a).value;
  return -omega.real() / omega.imag();
}

/// The spin in [low, high] at which sign * ratio is largest, by ternary search.
double find_ratio_extremum(const RoundedTable& table, double low, double high, double sign) {
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double left = std::lerp(low, high, 1.0 / 3), right = std::lerp(low, high, 2.0 / 3);
    if (sign * evaluate_ratio(table, left) < sign * evaluate_ratio(table, right)) {
      low = left;
    } else {
      high = right;
    }
  }
  return (low + high) / 2;
}

/// Evenly spaced spins on each piece, which is a polynomial of far lower degree than their number.
std::vector<double> list_table_spins(const RoundedTable& table) {
  constexpr int spins_per_piece = 512;
  std::vector<double> ends = table.breakpoints, spins{table.min_spin};
  ends.push_back(table.max_spin);
  for (const double end : ends) {
    const double start = spins.back();
    for (int k = 1; k <= spins_per_piece; ++k) {
      const double a =
          std::lerp(start, std::min(end, table.max_spin), static_cast<double>(k) / spins_per_piece);
      if (a > spins.back()) spins.push_back(a);
    }
  }
  return spins;
}

}  // namespace

ApproxRemnantMap::ApproxRemnantMap(const std::vector<Curve>& curves, double min_spin,
                                   double max_spin) {
  const FloatEnvironmentGuard float_environment;
  for (const Curve& curve : curves) {
    if (curve.pieces().empty()) continue;
    RoundedTable table = RoundedTable::from_pieces(curve.pieces(), &CurvePiece::omega);
    table.min_spin = std::max(table.min_spin, min_spin);
    table.max_spin = std::min(table.max_spin, max_spin);
    if (table.min_spin <= table.max_spin) add_intervals(std::move(table));
  }
}

void ApproxRemnantMap::add_intervals(RoundedTable rounded) {
  const RoundedTable& table = tables_.emplace_back(std::move(rounded));
  const std::vector<double> spins = list_table_spins(table);
  const auto get_tolerance = [&](double a) {
    const RoundedValue omega = table(a);
    return 2 * omega.bound * (1 + std::abs(evaluate_ratio(table, a))) / -omega.value.imag();
  };

  // An extremum counts once the ratio has reversed by more than its error.
  std::vector<double> ends{spins.front()};
  double direction = 0;
  std::size_t extreme = 0;
  for (std::size_t k = 1; k < spins.size(); ++k) {
    const double change = evaluate_ratio(table, spins[k]) - evaluate_ratio(table, spins[extreme]);
    if (direction * change <= 0) {
      if (std::abs(change) <= get_tolerance(spins[k])) continue;
      if (direction != 0) {
        const double low = std::max(spins[extreme - 1], ends.back());
        ends.push_back(find_ratio_extremum(table, low, spins[extreme + 1], direction));
      }
      direction = std::copysign(1.0, change);
    }
    extreme = k;
  }
  ends.push_back(spins.back());

  for (std::size_t k = 1; k < ends.size(); ++k) {
    MonotonicInterval interval{
        .table_index = tables_.size() - 1,
        .spins = {ends[k - 1]},
        .tolerance = std::max(get_tolerance(ends[k - 1]), get_tolerance(ends[k]))};
    for (const double a : spins) {
      if (ends[k - 1] < a && a < ends[k]) interval.spins.push_back(a);
    }
    interval.spins.push_back(ends[k]);
    if (evaluate_ratio(table, ends[k]) < evaluate_ratio(table, ends[k - 1]))
      std::reverse(interval.spins.begin(), interval.spins.end());
    double ratio = -std::numeric_limits<double>::infinity();
    for (const double a : interval.spins) {
      ratio = std::max(ratio, evaluate_ratio(table, a));
      interval.ratios.push_back(ratio);
    }
    intervals_.push_back(std::move(interval));
  }
}

double ApproxRemnantMap::find_spin(const MonotonicInterval& interval, double ratio) const {
  const std::vector<double>& ratios = interval.ratios;
  if (!(ratios.front() - interval.tolerance <= ratio &&
        ratio <= ratios.back() + interval.tolerance))
    return no_solution;
  if (ratio <= ratios.front()) return interval.spins.front();
  if (ratio >= ratios.back()) return interval.spins.back();

  // The secant method, with bisection whenever a step leaves the bracket.
  const auto index = std::upper_bound(ratios.begin(), ratios.end(), ratio) - ratios.begin();
  double below = interval.spins[index - 1], above = interval.spins[index];
  double previous = below, previous_residual = ratios[index - 1] - ratio;
  double a = above, residual = ratios[index] - ratio;
  for (int iteration = 0; iteration < 60; ++iteration) {
    double next = a - residual * (a - previous) / (residual - previous_residual);
    if (!((next - below) * (next - above) <= 0)) next = (below + above) / 2;
    previous = std::exchange(a, next);
    if (std::abs(a - previous) <= 1e-16) break;
    previous_residual =
        std::exchange(residual, evaluate_ratio(tables_[interval.table_index], a) - ratio);
    if (std::abs(residual) <= 4e-16 * std::abs(ratio)) break;
    (residual < 0 ? below : above) = a;
  }
  return a;
}

void ApproxRemnantMap::map_samples(const RingdownSamples& samples, std::span<double> masses,
                                   std::span<double> spins, const Execution& execution) const {
  constexpr std::size_t block_size = 1 << 14;
  const FloatEnvironmentGuard float_environment;
  const std::size_t size = samples.frequency_hz.size(), width = max_solution_count();
  if (samples.damping_time_s.size() != size || samples.redshift.size() != size ||
      masses.size() != size * width || spins.size() != size * width) {
    throw BadInput(
        fmt::format("expected {} values of each input, and {} masses and spins: got {} damping "
                    "times, {} redshifts, {} masses and {} spins",
                    size, size * width, samples.damping_time_s.size(), samples.redshift.size(),
                    masses.size(), spins.size()));
  }
  const double solar_seconds = Real(PhysicalScale(1).seconds(), 128).approx();
  const auto map_sample = [&](std::size_t k) {
    const double tau = samples.damping_time_s[k], scale = 1 + samples.redshift[k];
    std::fill_n(masses.begin() + static_cast<std::ptrdiff_t>(k * width), width, no_solution);
    std::fill_n(spins.begin() + static_cast<std::ptrdiff_t>(k * width), width, no_solution);
    if (!(tau > 0 && scale > 0 && std::isfinite(scale))) return;
    const double ratio = 2 * std::numbers::pi * samples.frequency_hz[k] * tau;
    std::size_t index = k * width;
    for (const MonotonicInterval& interval : intervals_) {
      const double a = find_spin(interval, ratio);
      // Adjacent intervals share an endpoint.
      if (std::isnan(a) || (index > k * width && std::abs(a - spins[index - 1]) < 1e-12)) continue;
      masses[index] =
          -tau * tables_[interval.table_index](a).value.imag() / (scale * solar_seconds);
      spins[index++] = a;
    }
  };
  parallel_for(
      (size + block_size - 1) / block_size, execution.thread_count(), [&](std::size_t block) {
        check_interrupt();
        for (std::size_t k = block * block_size; k < std::min(size, (block + 1) * block_size); ++k)
          map_sample(k);
      });
}

}  // namespace kerrball
