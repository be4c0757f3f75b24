// The overtones at a = 0, counted from the fundamental in order of damping.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "kerrball/tracking/approx.hpp"

namespace kerrball::labelling {

/// -Im omega of the algebraically special frequency, which exists only for |s| = 2.
inline double special_damping(int l) { return (l - 1.0) * l * (l + 1.0) * (l + 2.0) / 12; }
/// Whether `overtone` is that frequency. It has an overtone index but cannot be enclosed as a mode.
inline bool is_special(const Root& overtone) { return overtone.omega.real() == 0; }

/// Finds the overtones of one s and l on demand. Overlapping discs cover the curve on which they
/// lie, and the argument principle counts the roots in each disc. Results are cached per process.
class Overtones {
 public:
  Overtones(int s, int l);

  /// Returns nullopt if overtone n or a lower one was not found.
  std::optional<Root> find_overtone(int n);
  /// The index n <= max_n of a root at a = 0, or nullopt if it is not such an overtone.
  std::optional<int> find_index(const Root& root, int max_n);

 private:
  struct Cache {
    std::mutex mutex;
    std::vector<Root> roots;
  };

  static Cache& get_shared_cache(int s, int l);
  std::optional<Root> find_next_by_extrapolation() const;
  std::optional<Root> find_next_by_counting() const;

  Family family_;
  Cache& cache_;
};

}  // namespace kerrball::labelling
