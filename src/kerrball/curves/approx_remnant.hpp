// Masses and spins for many samples of the frequency and damping time, in doubles. Nothing is
// proved here; see remnant.hpp.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kerrball/curves/rounded.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// The three arrays have one size.
struct RingdownSamples {
  std::span<const double> frequency_hz, damping_time_s, redshift;
};

/// Inverts the ratio Re omega / -Im omega, which is 2 pi f tau, on each interval of spins on which
/// it is monotonic.
class ApproxRemnantMap {
 public:
  /// The curves are in ascending order of spin. Only their spins in [min_spin, max_spin] are used.
  explicit ApproxRemnantMap(const std::vector<Curve>& curves, double min_spin = -1,
                            double max_spin = 1);

  /// The number of those intervals.
  std::size_t max_solution_count() const { return intervals_.size(); }

  /// `masses` and `spins` have a row of max_solution_count() entries for each sample: its solutions
  /// in ascending order of spin, and then NaN. A sample that is not finite, or whose damping time
  /// or 1 + redshift is not positive, has none. Throws BadInput if the sizes do not match.
  void map_samples(const RingdownSamples& samples, std::span<double> masses,
                   std::span<double> spins, const Execution& execution = {}) const;

 private:
  struct MonotonicInterval {
    std::size_t table_index = 0;
    /// In ascending order of the ratio.
    std::vector<double> spins = {}, ratios = {};
    /// A ratio that lies this far outside the interval is a rounding of its endpoint.
    double tolerance = 0;
  };

  void add_intervals(curves::RoundedTable rounded);
  /// NaN if the interval does not attain the ratio.
  double find_spin(const MonotonicInterval& interval, double ratio) const;

  std::vector<curves::RoundedTable> tables_;
  std::vector<MonotonicInterval> intervals_;
};

}  // namespace kerrball
