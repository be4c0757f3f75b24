#include "kerrball/eigen/schur.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>
#include <utility>

#include "kerrball/ball/magnitude.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/eigen/rotations.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::eigen {
namespace {

/// U is stored as U / 2^unitary_exponent, to keep its entries in range.
constexpr long unitary_exponent = 2;

/// A subdiagonal entry of at most this many ulps counts as zero.
long get_deflation_ulps(int limbs) { return 16L * limbs; }
/// The maximum perturbation of an entry.
long get_perturbation_ulps(int limbs) { return 8 * get_deflation_ulps(limbs); }

/// Dividing by 2 to this power brings the Frobenius norm below 1/8. Unitary steps keep it there,
/// and a shift at most doubles the entries' bound.
long choose_scaling_exponent(const Matrix& a) {
  Magnitude squares;
  for (long i = 0; i < a.rows(); ++i) {
    for (long j = 0; j < a.columns(); ++j) {
      const Magnitude size = Magnitude::from_ball(a.entry(i, j));
      squares += size * size;
    }
  }
  return (squares.exponent() + 1) / 2 + 4;
}

/// a / 2^exponent plus noise. A Jordan block of order k then splits by the k-th root of the noise,
/// which gives the best conditioned eigenvectors that this precision allows.
FixedMatrix perturb_matrix(const Matrix& a, long exponent, int limbs) {
  const long n = a.rows();
  FixedMatrix h(n, n, limbs);
  std::mt19937_64 generator;
  const long noise = get_perturbation_ulps(limbs);
  Complex z;
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) {
      const auto draw_perturbation = [&] {
        return static_cast<long>(generator() % (2 * noise + 1)) - noise;
      };
      const long re = draw_perturbation();
      acb_set_si_si(z.raw(), re, draw_perturbation());
      acb_mul_2exp_si(z.raw(), z.raw(), exponent - limbs * limb_bits);
      acb_add(z.raw(), z.raw(), a.entry(i, j), limbs * limb_bits);
      h.set(i, j, z.raw(), exponent);
    }
  }
  return h;
}

void reduce_to_hessenberg(FixedMatrix& h, FixedMatrix& u, long n, const Engine& engine) {
  Rotations rotations(h.limbs(), *engine.kernel);
  const long panels = h.panels();
  const long task_count = std::min<long>(panels, engine.execution.thread_count());
  std::vector<FixedMatrix> scratch;
  for (long task_index = 0; task_index < task_count; ++task_index)
    scratch.emplace_back(n, 1, h.limbs());
  for (long column = 0; column + 2 < n; ++column) {
    const double remaining_fraction = 1 - static_cast<double>(column) / static_cast<double>(n);
    engine.execution.report_progress("Hessenberg form",
                                     1 - remaining_fraction * remaining_fraction);
    rotations.clear();
    for (long row = n - 2; row > column; --row) rotations.eliminate(h, row, column);
    // Short columns do not amortise thread creation.
    const long weight = (n - column) / 2;
    engine.for_each(panels, weight, [&](long panel) {
      rotations.apply_to_rows(u, panel);
      if (panel > column / lanes) rotations.apply_to_rows(h, panel);
    });
    engine.for_each(task_count, weight, [&](long task_index) {
      for (long strip = task_index; strip < panels; strip += task_count) {
        rotations.apply_to_columns(h, strip, 0, scratch[task_index]);
      }
    });
  }
}

/// The eigenvalue of the 2x2 block ending at (last, last) that is nearer to that entry.
Complex wilkinson_shift(const FixedMatrix& h, long last) {
  const Complex corner = h.get(last, last);
  const Complex half_gap = ldexp(h.get(last - 1, last - 1) - corner, -1);
  const Complex coupling = h.get(last - 1, last) * h.get(last, last - 1);
  const Complex root = sqrt((sqr(half_gap) + coupling).midpoint());
  const bool aligned = !is_certainly_negative((half_gap * conj(root)).real());
  const Complex divisor = (aligned ? half_gap + root : half_gap - root).midpoint();
  return divisor.contains_zero() ? corner : corner - coupling / divisor;
}

/// Shifted QR on a Hessenberg matrix. Only the active block is updated, so only the diagonal of the
/// result is valid.
class QrIteration {
 public:
  QrIteration(FixedMatrix& h, long n)
      : h_(h), scratch_(n, 1, h.limbs()), shift_(1, 1, h.limbs()), last_(n - 1) {}

  /// The index of the last row that is not yet deflated.
  long last() const { return last_; }

  /// Runs sweeps until convergence, or until `rotations` has `max_rotations` entries.
  void advance(Rotations& rotations, long max_rotations) {
    while (last_ > 0 && rotations.size() < max_rotations) run_step(rotations);
  }

 private:
  /// One sweep or one deflation.
  void run_step(Rotations& rotations) {
    check_interrupt();
    long first = last_;
    while (first > 0 && !h_.is_within(first, first - 1, get_deflation_ulps(h_.limbs()))) --first;
    if (first > 0) h_.set_zero(first, first - 1);
    // Near a Jordan block a sweep gains about one bit. After this limit, a forced deflation only
    // makes the guess less accurate.
    if (first == last_ || sweeps_ > 100 + 2 * h_.limbs() * limb_bits) {
      --last_;
      sweeps_ = 0;
    } else {
      run_sweep(first, rotations);
    }
  }

  Complex choose_shift(long first, const Kernel& kernel) const {
    // An exceptional shift breaks the symmetry of matrices such as cyclic permutations.
    if (sweeps_ % 16 == 0) return h_.get(last_, last_) + h_.get(last_, last_ - 1) * 3 / 4;
    // An eigenvalue of a larger trailing block saves more sweeps than it costs.
    const long size = (last_ - first) / 10;
    if (size < 4) return wilkinson_shift(h_, last_);
    FixedMatrix corner = h_.copy_diagonal_block(last_ + 1 - size, size);
    QrIteration inner(corner, size);
    Rotations unused(h_.limbs(), kernel);
    while (inner.last_ == size - 1) inner.run_step(unused);
    return corner.get(size - 1, size - 1);
  }

  /// H - shift = QR, then H <- RQ + shift.
  void run_sweep(long first, Rotations& rotations) {
    ++sweeps_;
    shift_.set(0, 0, choose_shift(first, rotations.kernel()).raw());
    h_.add_to_diagonal(shift_, -1, first, last_);
    const long start = rotations.size();
    for (long column = first; column <= last_; ++column) {
      if (column % lanes == 0) rotations.apply_to_rows(h_, column / lanes, start);
      if (column < last_) rotations.eliminate(h_, column, column);
    }
    for (long strip = first / lanes; strip <= last_ / lanes; ++strip) {
      const long skipped = std::max(0L, strip * lanes - 1 - first);
      rotations.apply_to_columns(h_, strip, start + skipped, scratch_);
    }
    h_.add_to_diagonal(shift_, 1, first, last_);
  }

  FixedMatrix& h_;
  FixedMatrix scratch_;
  FixedMatrix shift_;
  long last_;
  long sweeps_ = 0;  ///< since the last deflation
};

/// One thread sweeps, while the others apply the previous sweeps to U.
void triangularise(FixedMatrix& h, FixedMatrix& u, long n, const Engine& engine) {
  QrIteration iteration(h, n);
  Rotations completed(h.limbs(), *engine.kernel), pending(h.limbs(), *engine.kernel);
  while (iteration.last() > 0 || completed.size() > 0) {
    const double remaining_fraction =
        static_cast<double>(iteration.last()) / static_cast<double>(n);
    engine.execution.report_progress("QR iteration", 1 - remaining_fraction * remaining_fraction);
    engine.for_each(1 + u.panels(), n, [&](long task) {
      if (task == 0) return iteration.advance(pending, 8 * n);
      completed.apply_to_rows(u, task - 1);
    });
    std::swap(completed, pending);
    pending.clear();
  }
}

}  // namespace

ApproxSchur approx_schur(const Matrix& a, int limbs, const Engine& engine) {
  const long n = a.rows();
  const Precision precision = limbs * limb_bits;
  const long exponent = choose_scaling_exponent(a);
  ApproxSchur schur{Matrix::identity(n, precision), {}, 0};
  std::vector<Complex> diagonal;
  {
    FixedMatrix h = perturb_matrix(a, exponent, limbs);
    FixedMatrix u(n, n, limbs);
    for (long i = 0; i < n; ++i) u.set(i, i, schur.u.entry(i, i), unitary_exponent);
    reduce_to_hessenberg(h, u, n, engine);
    triangularise(h, u, n, engine);
    for (long i = 0; i < n; ++i) diagonal.push_back(ldexp(h.get(i, i), exponent));
    engine.for_each(n, [&](long i) {
      for (long j = 0; j < n; ++j) u.get(schur.u.entry(i, j), i, j, unitary_exponent);
    });
  }

  // Two products give T's upper triangle for less than rotating it would cost. The tolerance is a
  // worst case, far above their real error.
  schur.error = exponent - precision + std::bit_width<unsigned long>(get_perturbation_ulps(limbs));
  const long tolerance = schur.error + 2 * std::bit_width<unsigned long>(n);
  schur.t = Matrix(n, n, precision);
  acb_mat_conjugate_transpose(schur.t.raw(), schur.u.raw());
  schur.t = approx_product(a, schur.t, tolerance, engine);
  schur.t = approx_product(schur.u, schur.t, tolerance, engine);
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < i; ++j) acb_zero(schur.t.entry(i, j));
    schur.t.set(i, i, diagonal[i]);
  }
  return schur;
}

}  // namespace kerrball::eigen
