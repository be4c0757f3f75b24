#include "kerrball/dynamics/resolvent/singular_values.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/dynamics/resolvent/approx_lanczos.hpp"
#include "kerrball/dynamics/resolvent/cholesky_bound.hpp"
#include "kerrball/dynamics/resolvent/ritz_bounds.hpp"
#include "kerrball/eigen/fixed.hpp"
#include "kerrball/eigen/schur.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball::resolvent {
namespace {

constexpr long columns_per_product = 256;
constexpr int max_power_steps = 64;
/// The precision rises to at most this multiple of the first.
constexpr long precision_limit_factor = 16;
/// A point counts as a possible eigenvalue within 2^-(this + twice its own bit length) of one.
constexpr long eigenvalue_distance_bits = 256;

/// A relative error of 2^-bits is a small part of what has_relative_digits() allows.
long compute_target_bits(long digits) { return (digits + 2) * 3322 / 1000 + 6; }

long choose_first_limbs(long rows, long digits) {
  return eigen::bits_to_limbs(compute_target_bits(digits) + 40 +
                              std::lround(4.5 * std::sqrt(static_cast<double>(rows))));
}

/// The points of a batch share their matrix products. The size does not depend on the thread count,
/// so the results do not.
std::size_t choose_batch_size(std::size_t point_count) {
  return std::clamp<std::size_t>((point_count + 15) / 16, 64, 192);
}

long count_point_bits(const ComplexRational& z) {
  return static_cast<long>(fmpq_height_bits(z.re.raw()) + fmpq_height_bits(z.im.raw()));
}

double estimate_memory_at(long rows, long limbs, int threads) {
  // Ten matrices of balls, and four more in each thread that uses repeated squaring.
  const double entry = 96 + 2 * (static_cast<double>(limbs * eigen::limb_bits) / 8 + 16);
  return (10.0 + 4 * threads) * entry * static_cast<double>(rows * rows);
}

/// The source's matrix, with radii below 2^-bits times the maximum of 1 and its norm.
Matrix assemble_to_bits(const MatrixSource& source, long bits) {
  for (Precision precision = bits + 16; precision < 64 * bits; precision *= 2) {
    Matrix h = source(precision);
    const Magnitude norm = bound_frobenius_norm(h);
    if (norm.is_finite() &&
        bound_frobenius_radius(h).exponent() <= std::max(norm.exponent(), 0L) - bits)
      return h;
  }
  throw Unproved(fmt::format("the matrix could not be enclosed to {} bits", bits));
}

/// All that is computed once for one precision.
struct Factorisation {
  ApproxLanczos lanczos;
  CholeskyBound cholesky;
  Expansion expansion;
};

Factorisation factorise_source(const MatrixSource& source, int limbs, long bits,
                               const eigen::Engine& engine) {
  const Matrix h = assemble_to_bits(source, limbs * eigen::limb_bits);
  eigen::ApproxSchur schur = eigen::approx_schur(h, limbs, engine);
  const Matrix q = conjugate_transpose(schur.u);
  const long tolerance = schur.error + 16;
  ApproxLanczos lanczos(q, schur.t);
  // The eigenvectors of T are triangular, which halves the cost of a product.
  schur.u = Matrix::identity(h.rows(), h.precision());
  return {std::move(lanczos), CholeskyBound(h, engine),
          Expansion(h, q, eigen::approx_eigensystem(std::move(schur), limbs, engine), tolerance,
                    bits, engine)};
}

/// Encloses the points of one batch with trial vectors. Every shift must have a small error.
class BatchSolver {
 public:
  BatchSolver(const Factorisation& factorisation, long digits)
      : factorisation_(factorisation), digits_(digits) {}

  /// A result that does not satisfy has_relative_digits() may not be finite.
  std::vector<Real> solve(const std::vector<Shift>& shifts) {
    if (shifts.empty()) return {};
    results_.assign(shifts.size(), make_unbounded());
    const std::vector<Real> traces = factorisation_.expansion.enclose_frobenius_squares(shifts);
    long column_count = 0;
    for (std::size_t index = 0; index < shifts.size(); ++index) {
      const Shift& shift = shifts[index];
      ApproxRitzBasis basis = factorisation_.lanczos.find_basis(
          shift, {traces[index], std::pow(10.0, -static_cast<double>(digits_ + 2)),
                  factorisation_.cholesky.estimate_rounding_error(shift.z.approx())});
      if (basis.vectors.columns() == 0) continue;
      Task task{index, std::nullopt, !basis.deflation.empty()};
      if (basis.cholesky_target > 0) {
        task.cholesky_bound = factorisation_.cholesky.bound_singular_value(
            shift.z, basis.cholesky_target, basis.deflation);
      }
      column_count += basis.vectors.columns();
      tasks_.push_back(std::move(task));
      bases_.push_back({&shift, traces[index], std::move(basis.vectors)});
      if (column_count < columns_per_product) continue;
      run_tasks();
      column_count = 0;
    }
    run_tasks();
    return std::move(results_);
  }

 private:
  struct Task {
    std::size_t index;
    /// A lower bound of the smallest singular value of H - z, or if `is_deflated` of the next.
    std::optional<Real> cholesky_bound;
    bool is_deflated;
  };

  Real enclose_value(const Task& task, const Shift& shift, const RitzBounds& bounds) const {
    const Expansion& expansion = factorisation_.expansion;
    if (!task.cholesky_bound) return expansion.convert_singular_value(shift, bounds.enclose_norm());
    if (task.is_deflated) {
      const Real second = expansion.convert_singular_value(shift, *task.cholesky_bound);
      return expansion.convert_singular_value(shift, bounds.enclose_norm(second));
    }
    return make_interval(*task.cholesky_bound,
                         expansion.convert_singular_value(shift, sqrt(bounds.quotients[0])));
  }

  /// Tests the bases, and improves them by power steps while that halves the radii.
  void run_tasks() {
    for (int step = 0; step < max_power_steps && !tasks_.empty(); ++step) {
      std::vector<RitzBounds> bounds = compute_ritz_bounds(factorisation_.expansion, bases_);
      std::vector<Task> tasks = std::exchange(tasks_, {});
      std::vector<TrialBasis> bases = std::exchange(bases_, {});
      for (std::size_t i = 0; i < tasks.size(); ++i) {
        Real& result = results_[tasks[i].index];
        Real value = enclose_value(tasks[i], *bases[i].shift, bounds[i]);
        const bool has_improved =
            step == 0 || is_certainly_less(2 * value.radius(), result.radius());
        result = std::move(value);
        if (!has_improved || !result.is_finite() || has_relative_digits(result, digits_)) continue;
        tasks_.push_back(std::move(tasks[i]));
        bases_.push_back({bases[i].shift, bases[i].trace, std::move(bounds[i].approx_images)});
      }
    }
    tasks_.clear();
    bases_.clear();
  }

  const Factorisation& factorisation_;
  long digits_;
  std::vector<Real> results_;
  std::vector<Task> tasks_;
  std::vector<TrialBasis> bases_;
};

class MapSolver {
 public:
  MapSolver(std::span<const ComplexRational> points, long digits, const Execution& execution)
      : points_(points), digits_(digits), engine_{execution}, pending_(points.size()) {
    std::iota(pending_.begin(), pending_.end(), 0);
    map_.values.resize(points.size());
  }

  SingularValueMap solve(const MatrixSource& source, long rows) {
    const long bits = compute_target_bits(digits_);
    long limbs = choose_first_limbs(rows, digits_);
    const long limb_limit = eigen::max_limbs - 1;
    const long first_limbs = limbs;
    while (true) {
      const Factorisation factorisation =
          factorise_source(source, static_cast<int>(limbs), bits, engine_);
      const Expansion& expansion = factorisation.expansion;
      map_.approx_eigenvalues.clear();
      for (const Complex& value : expansion.values())
        map_.approx_eigenvalues.push_back(value.approx());
      precision_ = 2 * std::max(expansion.precision(), limbs * eigen::limb_bits);
      run_batches(factorisation);
      run_squaring(expansion);
      const long point_bits = remove_finished_points(expansion);
      if (pending_.empty()) break;

      const bool is_at_limit =
          limbs == limb_limit ||
          limbs >= precision_limit_factor * first_limbs + eigen::bits_to_limbs(2 * point_bits);
      const long missing_bits = expansion.bound_unit_error().exponent() + bits + 16;
      limbs =
          std::min(limbs + std::max(limbs / 2 + 1, eigen::bits_to_limbs(missing_bits)), limb_limit);
      if (is_at_limit || estimate_memory_at(rows, limbs, 1) > get_usable_memory()) break;
    }
    return std::move(map_);
  }

 private:
  Shift make_point_shift(const Expansion& expansion, std::size_t index) const {
    return expansion.make_shift(points_[index].ball(precision_));
  }
  static bool is_accurate(const Expansion& expansion, const Shift& shift) {
    return shift.error.exponent() <= -expansion.bits();
  }
  bool is_finished(std::size_t index) const {
    return has_relative_digits(map_.values[index].ball, digits_);
  }

  void run_batches(const Factorisation& factorisation) {
    const std::size_t points_per_batch = choose_batch_size(pending_.size());
    const std::size_t batch_count = (pending_.size() + points_per_batch - 1) / points_per_batch;
    parallel_for(batch_count, engine_.execution, "frequencies", [&](std::size_t batch) {
      std::vector<Shift> shifts;
      std::vector<std::size_t> indices;
      const std::size_t end = std::min((batch + 1) * points_per_batch, pending_.size());
      for (std::size_t i = batch * points_per_batch; i < end; ++i) {
        map_.values[pending_[i]] = {make_unbounded()};
        Shift shift = make_point_shift(factorisation.expansion, pending_[i]);
        if (!is_accurate(factorisation.expansion, shift)) continue;
        shifts.push_back(std::move(shift));
        indices.push_back(pending_[i]);
      }
      std::vector<Real> values = BatchSolver(factorisation, digits_).solve(shifts);
      for (std::size_t i = 0; i < indices.size(); ++i)
        map_.values[indices[i]].ball = std::move(values[i]);
    });
  }

  /// The general method, for the points at which trial vectors did not suffice.
  void run_squaring(const Expansion& expansion) {
    std::erase_if(pending_, [&](std::size_t index) { return is_finished(index); });
    if (pending_.empty()) return;
    Execution execution{engine_.execution.thread_count(), engine_.execution.progress};
    const long limbs = eigen::bits_to_limbs(expansion.precision());
    while (execution.threads > 1 &&
           estimate_memory_at(expansion.rows(), limbs, execution.threads) > get_usable_memory())
      --execution.threads;
    parallel_for(pending_.size(), execution, "remaining frequencies", [&](std::size_t i) {
      const Shift shift = make_point_shift(expansion, pending_[i]);
      if (!is_accurate(expansion, shift)) return;
      const Real norm = enclose_spectral_norm(expansion.build_matrix(shift), expansion.bits(),
                                              {{.threads = 1}, engine_.kernel});
      map_.values[pending_[i]].ball = expansion.convert_singular_value(shift, norm);
    });
  }

  /// Gives each other point a one-sided bound and a cause. Returns their maximum bit length.
  long remove_finished_points(const Expansion& expansion) {
    long max_point_bits = 0;
    std::erase_if(pending_, [&](std::size_t index) {
      if (is_finished(index)) return true;
      const long point_bits = count_point_bits(points_[index]);
      max_point_bits = std::max(max_point_bits, point_bits);
      const Magnitude upper = expansion.bound_by_eigenvector(points_[index].ball(precision_));
      const bool may_be_eigenvalue =
          upper.exponent() < -eigenvalue_distance_bits - 2 * point_bits - expansion.bits() &&
          expansion.bound_unit_error().exponent() <= -expansion.bits();
      map_.values[index] = {
          make_interval(Real(0, error_precision), upper.to_real()),
          may_be_eigenvalue
              ? "the frequency may be an eigenvalue of the matrix, so only an upper bound is proved"
              : fmt::format("{} digits were not reached at the limit of precision or memory, so "
                            "only an upper bound is proved",
                            digits_)};
      return may_be_eigenvalue;
    });
    return max_point_bits;
  }

  std::span<const ComplexRational> points_;
  long digits_;
  eigen::Engine engine_;
  /// The indices of the points that have no final result.
  std::vector<std::size_t> pending_;
  /// The precision of the points.
  Precision precision_ = 0;
  SingularValueMap map_;
};

}  // namespace

SingularValueMap enclose_smallest_singular_values(const MatrixSource& source, long rows,
                                                  std::span<const ComplexRational> points,
                                                  long digits, const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_digits(digits);
  return MapSolver(points, digits, execution).solve(source, rows);
}

double estimate_resolvent_memory(long rows, long digits) {
  return estimate_memory_at(rows, choose_first_limbs(rows, digits), 1);
}

}  // namespace kerrball::resolvent
