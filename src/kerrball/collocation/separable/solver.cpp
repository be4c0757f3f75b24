#include "kerrball/collocation/separable/solver.hpp"

#include <algorithm>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/collocation/separable/approx_newton.hpp"
#include "kerrball/collocation/separable/certificate.hpp"
#include "kerrball/collocation/separable/completeness.hpp"
#include "kerrball/collocation/separable/refine.hpp"
#include "kerrball/collocation/separable/search.hpp"

namespace kerrball {
namespace {

ComplexPair to_root(const MatrixEigenvalue& value, const Spin& a) {
  return {eigenvalue_from_omega(value.omega(), a), value.separation().value_or(Complex())};
}

/// Continues the roots of a nearby problem by Newton's method in (s, A), where they are much better
/// separated than in s. Returns no roots if over 10% fail, since a new search is then faster.
std::vector<ComplexDouble> continue_roots(const std::vector<MatrixEigenvalue>* nearby,
                                          const SeparatedSystem& system,
                                          const Execution& execution) {
  const CollocationProblem& problem = system.problem();
  if (nearby == nullptr || std::ssize(*nearby) != problem.grid.matrix_size()) return {};
  std::vector<ComplexDouble> start(nearby->size());
  std::vector<std::optional<ApproxRoot>> continued(start.size());
  parallel_for(start.size(), execution.thread_count(), [&](std::size_t k) {
    const ComplexPair root = to_root((*nearby)[k], problem.sector.a);
    start[k] = root[0].approx();
    continued[k] = approx_root_near(system, root);
  });
  std::vector<ComplexDouble> reached;
  for (std::size_t k = 0; k < start.size(); ++k) {
    const std::optional<ApproxRoot>& root = continued[k];
    if (!root) continue;
    const ComplexDouble s = root->point[0].approx();
    const auto is_same = [&](ComplexDouble z) {
      return approx_norm(z - s) <= 1e-16 * approx_norm(s);
    };
    if (std::any_of(reached.begin(), reached.end(), is_same)) continue;
    reached.push_back(s);
    start[k] = s;
  }
  if (10 * reached.size() < 9 * start.size()) start.clear();
  return start;
}

/// One guess for each row of the matrix, and what has been proved from it.
class RootSet {
 public:
  RootSet(const SeparatedSystem& system, std::vector<ComplexPair> guesses,
          const Execution& execution)
      : system_(system),
        execution_(execution),
        guesses_(std::move(guesses)),
        proofs_(guesses_.size()),
        unresolved_(make_indices(guesses_.size())) {
    if (auto zero = SeparatedProof::prove_double_zero(system)) pin_double_zero(*zero);
  }

  /// Whether each guess has a ball that intersects no other.
  bool is_resolved() const { return unresolved_.empty(); }

  std::vector<MatrixEigenvalue> eigenvalues() const {
    std::vector<MatrixEigenvalue> found;
    for (const auto& proof : proofs_) {
      if (proof) found.push_back(*proof);
    }
    return found;
  }

  /// Proves the unresolved guesses, and reassigns duplicates while that yields new roots.
  void prove(long digits, NewtonStart start) {
    parallel_for(unresolved_.size(), execution_, "proving eigenvalues", [&](std::size_t k) {
      const std::size_t i = unresolved_[k];
      proofs_[i] = prove_separated_root(system_, guesses_[i], digits, start);
    });
    do {
      update_unresolved();
    } while (!is_resolved() && try_unused_sheets(digits));
  }

  void search_again(Precision precision) {
    approx_search_again(system_, guesses_, unresolved_, precision, execution_);
  }

 private:
  /// Moves the two guesses nearest to 0 to the front and fixes them at 0. They are always resolved.
  void pin_double_zero(const MatrixEigenvalue& zero) {
    pinned_ = 2;
    std::partial_sort(guesses_.begin(), guesses_.begin() + 2, guesses_.end(),
                      [](const ComplexPair& x, const ComplexPair& y) {
                        return approx_norm(x[0]) < approx_norm(y[0]);
                      });
    guesses_[0] = guesses_[1] = ComplexPair{};
    proofs_[0] = zero;
    unresolved_.erase(unresolved_.begin(), unresolved_.begin() + 2);
  }

  /// Sets each proved guess to its root. Unproved guesses and intersecting balls are unresolved.
  void update_unresolved() {
    unresolved_.clear();
    RootIndices proved;
    for (std::size_t i = 0; i < guesses_.size(); ++i) {
      if (const auto& proof = proofs_[i]) {
        proved.push_back(i);
        guesses_[i] = to_root(*proof, system_.problem().sector.a);
      } else if (i >= pinned_) {
        unresolved_.push_back(i);
      }
    }
    for (const std::size_t k : find_overlapping_eigenvalues(eigenvalues())) {
      if (proved[k] >= pinned_) unresolved_.push_back(proved[k]);
    }
  }

  bool overlaps_any(const MatrixEigenvalue& value, const RootIndices& indices) const {
    return std::any_of(indices.begin(), indices.end(), [&](std::size_t i) {
      const auto& proof = proofs_[i];
      return proof && proof->omega().overlaps(value.omega());
    });
  }

  /// The sorted indices of the unresolved guesses that have no root or duplicate an earlier one.
  RootIndices find_duplicate_guesses() const {
    RootIndices ascending = unresolved_;
    std::sort(ascending.begin(), ascending.end());
    RootIndices first;
    RootIndices duplicates;
    for (const std::size_t i : ascending) {
      const auto& proof = proofs_[i];
      (proof && !overlaps_any(*proof, first) ? first : duplicates).push_back(i);
    }
    return duplicates;
  }

  /// Retries the duplicates on other sheets, which is much faster than a high-precision search.
  /// Returns whether a new root was found.
  bool try_unused_sheets(long digits) {
    const RootIndices duplicates = find_duplicate_guesses();
    const auto moved = approx_unused_sheets(system_, guesses_, duplicates);
    std::vector<std::optional<MatrixEigenvalue>> trials(duplicates.size());
    parallel_for(duplicates.size(), execution_, "separating eigenvalues", [&](std::size_t k) {
      if (const auto& guess = moved[k]) {
        trials[k] = prove_separated_root(system_, *guess, digits, NewtonStart::in_balls);
      }
    });
    const RootIndices all = make_indices(guesses_.size());
    bool has_new_root = false;
    for (std::size_t k = 0; k < duplicates.size(); ++k) {
      auto& trial = trials[k];
      if (!trial || overlaps_any(*trial, all)) continue;
      proofs_[duplicates[k]] = std::move(trial);
      has_new_root = true;
    }
    return has_new_root;
  }

  const SeparatedSystem& system_;
  const Execution& execution_;
  std::vector<ComplexPair> guesses_;
  std::vector<std::optional<MatrixEigenvalue>> proofs_;
  RootIndices unresolved_;
  std::size_t pinned_ = 0;
};

}  // namespace

std::vector<MatrixEigenvalue> find_eigenvalues(const SeparatedSystem& system, long digits,
                                               const Execution& execution,
                                               const std::vector<MatrixEigenvalue>* nearby) {
  constexpr int precise_searches = 3;
  const Grid& grid = system.problem().grid;
  RootSet roots(system, approx_roots(system, continue_roots(nearby, system, execution), execution),
                execution);
  roots.prove(digits, NewtonStart::in_doubles);
  Precision precision = 256 + 2 * (grid.n1 + grid.n2);
  for (int k = 0; k < precise_searches && !roots.is_resolved(); ++k, precision *= 2) {
    roots.search_again(precision);
    roots.prove(std::max(digits, precision / 8), NewtonStart::in_balls);
  }
  return roots.eigenvalues();
}

double estimate_separable_memory(const Grid& grid, long digits) {
  const double ball =
      128 + static_cast<double>(digits_to_bits(digits) + 4 * (grid.n1 + grid.n2)) / 4;
  const double per_root = 12 * ball + 32 * grid.n2;
  const double bands = 8 * ball * band_terms * band_width * (grid.n1 + grid.n2);
  return per_root * static_cast<double>(grid.matrix_size()) + bands;
}

}  // namespace kerrball
