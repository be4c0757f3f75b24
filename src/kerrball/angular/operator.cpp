#include "kerrball/angular/operator.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

template <class Ball>
using SymmetricBand = std::vector<std::array<Ball, 3>>;

/// z -= x y.
void subtract_product(Complex& z, const Complex& x, const Complex& y, Precision precision) {
  acb_submul(z.raw(), x.raw(), y.raw(), precision);
}
template <int N>
void subtract_product(FastBall<N>& z, const FastBall<N>& x, const FastBall<N>& y,
                      Precision precision) {
  z = dot<FastBall<N>>({{z, 1}, {x, y, true}}, precision);
}

Complex invert_pivot(const Complex& z) { return 1 / z; }
template <int N>
FastBall<N> invert_pivot(const FastBall<N>& z) {
  return z.reciprocal();
}

/// Overwrites v with the solution of band x = v, and the diagonal of `band` with the pivots.
/// Returns false if a pivot contains 0.
template <class Ball>
bool solve_without_pivoting(SymmetricBand<Ball>& band, std::vector<Ball>& v, Precision precision) {
  const int n = static_cast<int>(band.size());
  for (int i = 0; i < n; ++i) {
    check_interrupt();
    const Ball inverse = invert_pivot(band[i][0]);
    if (!inverse.is_finite()) return false;
    for (int d = 1; d <= 2 && i + d < n; ++d) {
      Ball factor = band[i][d] * inverse;
      for (int e = d; e <= 2; ++e)
        subtract_product(band[i + d][e - d], factor, band[i][e], precision);
      subtract_product(v[i + d], factor, v[i], precision);
      band[i][d] = std::move(factor);
    }
    v[i] = v[i] * inverse;
  }
  for (int i = n - 1; i >= 0; --i) {
    for (int d = 1; d <= 2 && i + d < n; ++d)
      subtract_product(v[i], band[i][d], v[i + d], precision);
  }
  return true;
}

template <class Ball>
std::optional<int> count_negative_pivots(const SymmetricBand<Ball>& band) {
  int count = 0;
  for (const auto& row : band) {
    if (!bound_real_below(row[0]).is_zero()) continue;
    if (bound_real_below(-row[0]).is_zero()) return std::nullopt;
    ++count;
  }
  return count;
}

/// The sum of v_j^2 for a vector whose omitted entries have a 2-norm of at most `tail`.
template <class Ball>
Complex enclose_sum_of_squares(const std::vector<Ball>& v, const Magnitude& tail) {
  Ball sum;
  for (const Ball& component : v) sum = sum + sqr(component);
  return enclose_as<Complex>(inflated(sum, tail * tail));
}

template <class Ball>
SymmetricBand<Ball> make_spheroidal_band(int s, int m, const Complex& c, int rows) {
  const Precision precision = std::max(c.precision(), Ball().precision());
  const SphericalHarmonics basis(s, m, rows + 2, precision);
  const auto to_ball = [](const Real& x) { return Ball(Complex(x)); };
  const Ball linear = 2 * s * Ball(c), quadratic = -sqr(Ball(c));
  SymmetricBand<Ball> band;
  band.reserve(rows);
  Ball previous_f_squared, f = to_ball(basis.coupling(0)), h = to_ball(basis.mean_x(0));
  for (int k = 0; k < rows; ++k) {
    const long diagonal = HarmonicLabel{s, lowest_l(s, m) + k, m}.spherical_eigenvalue();
    Ball f_squared = sqr(f);
    Ball next_f = to_ball(basis.coupling(k + 1)), next_h = to_ball(basis.mean_x(k + 1));
    band.push_back({diagonal + linear * h + quadratic * (previous_f_squared + sqr(h) + f_squared),
                    (linear + quadratic * (h + next_h)) * f, quadratic * (f * next_f)});
    previous_f_squared = std::move(f_squared), f = std::move(next_f), h = std::move(next_h);
  }
  return band;
}

}  // namespace

Complex PinnedVector::sum_squares() const { return enclose_sum_of_squares(v, tail); }

template <class Ball>
struct SpheroidalOperator::Solution {
  std::vector<Ball> v;
  Magnitude tail;
  Complex residual;
  std::optional<int> negative_pivot_count;
};

// At c = 0, Arb keeps the entries exact.
SpheroidalOperator::SpheroidalOperator(int s, int m, const Complex& c, int rows)
    : precision_(c.precision()),
      row_count_(rows),
      next_diagonal_(HarmonicLabel{s, lowest_l(s, m) + rows, m}.spherical_eigenvalue()),
      coupling_norm_(bound_abs(c) * (bound_abs(c) + Magnitude(2 * std::abs(s)))) {
  const auto set_band = [&]<class Ball>(std::type_identity<Ball>) {
    band_ = make_spheroidal_band<Ball>(s, m, c, rows);
  };
  if (acb_is_zero(c.raw()) != 0) {
    set_band(std::type_identity<Complex>());
  } else {
    dispatch_fast_ball<Complex, 2, 3, 4>(precision_, set_band);
  }
}

Complex SpheroidalOperator::entry(int i, int j) const {
  return std::visit(
      [&](const auto& band) {
        return enclose_as<Complex>(band.at(std::min(i, j)).at(std::abs(i - j)));
      },
      band_);
}

template <class Ball>
std::optional<SpheroidalOperator::Solution<Ball>> SpheroidalOperator::solve_in(
    Band<Ball> band, int k, const Complex& separation) const {
  const int n = rows();
  const Magnitude gap = subtract_lower(bound_abs_below(Complex(next_diagonal_, 64)),
                                       coupling_norm_ + bound_abs(separation));
  if (k < 0 || k + 2 >= n || !separation.is_finite() || gap.is_zero()) return std::nullopt;

  // Column k goes to the right-hand side, and row k becomes v_k = 1.
  const Ball shift(separation);  // NOLINT(performance-unnecessary-copy-initialization)
  const int first = std::max(0, k - 2);
  std::array<Ball, 5> row_k;
  std::vector<Ball> v(n, Ball(0, precision_));
  for (int j = first; j <= k + 2; ++j) {
    row_k[j - first] = std::exchange(band[std::min(j, k)][std::abs(j - k)], Ball());
    v[j] = -row_k[j - first];
  }
  for (auto& row : band) row[0] = row[0] - shift;
  v[k] = band[k][0] = Ball(1, precision_);

  // Eliminating the omitted rows changes only the last 2 x 2 block, by at most norm^2 / gap.
  for (Ball* corner : {&band[n - 2][0], &band[n - 2][1], &band[n - 1][0]})
    *corner = inflated(*corner, coupling_norm_ * coupling_norm_ / gap);
  if (!solve_without_pivoting(band, v, precision_)) return std::nullopt;

  Ball residual = -shift;
  for (int j = first; j <= k + 2; ++j) residual = residual + row_k[j - first] * v[j];
  const Magnitude tail = coupling_norm_ * (bound_abs(v[n - 2]) + bound_abs(v[n - 1])) / gap;
  return Solution<Ball>{std::move(v), tail, enclose_as<Complex>(residual),
                        count_negative_pivots(band)};
}

std::optional<PinnedVector> SpheroidalOperator::solve_pinned(int k,
                                                             const Complex& separation) const {
  return std::visit(
      [&]<class Ball>(const Band<Ball>& band) -> std::optional<PinnedVector> {
        const auto found = solve_in(band, k, separation);
        if (!found) return std::nullopt;
        std::vector<Complex> v;
        v.reserve(found->v.size());
        for (const Ball& component : found->v) v.push_back(enclose_as<Complex>(component));
        v[k] = Complex(1, precision_);
        return PinnedVector{std::move(v), found->tail, found->tail * Magnitude(next_diagonal_),
                            found->residual, found->negative_pivot_count};
      },
      band_);
}

std::optional<PinnedSummary> SpheroidalOperator::summarise_pinned(int k,
                                                                  const Complex& separation) const {
  return std::visit(
      [&]<class Ball>(const Band<Ball>& band) -> std::optional<PinnedSummary> {
        const auto found = solve_in(band, k, separation);
        if (!found) return std::nullopt;
        return PinnedSummary{found->residual, enclose_sum_of_squares(found->v, found->tail),
                             found->negative_pivot_count};
      },
      band_);
}

// If A0 + residual(A0) / sum_squares(box) lies in the box, it contains the only zero in the box.
// By Sylvester's law of inertia, the negative pivots count the eigenvalues below that zero.
std::optional<IsolatedEigenvalue> SpheroidalOperator::isolate_eigenvalue(
    int k, const Complex& centre, std::optional<int> rank) const {
  const Complex point = centre.midpoint();
  const std::optional<PinnedSummary> at_point = summarise_pinned(k, point);
  if (!at_point) return std::nullopt;
  const Complex step = at_point->residual / at_point->sum_squares;
  const Complex box = point.inflated(4 * (abs(step) + (point + step).radius()));
  const std::optional<PinnedSummary> on_box = summarise_pinned(k, box);
  if (!on_box || (rank && on_box->negative_pivot_count != rank)) return std::nullopt;
  const Complex value = point + at_point->residual / on_box->sum_squares;
  if (!value.is_finite() || !box.contains(value)) return std::nullopt;
  return IsolatedEigenvalue{value, box};
}

}  // namespace kerrball
