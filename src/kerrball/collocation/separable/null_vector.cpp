#include "kerrball/collocation/separable/null_vector.hpp"

#include <algorithm>
#include <array>

#include "kerrball/analytic/chebyshev_polynomial.hpp"
#include "kerrball/collocation/separable/band.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

/// One equation in the unknowns c_0, ..., c_(n-1) while column k is being eliminated.
struct NullEquation {
  /// Of c_k, ..., c_(k+6). All later c have one coefficient, `tail`.
  std::array<Complex, band_width> window;
  Complex tail;
  Complex right;

  void subtract(const Complex& factor, const NullEquation& row) {
    for (int band_index = 1; band_index < band_width; ++band_index)
      window[band_index] -= factor * row.window[band_index];
    tail -= factor * row.tail;
    right -= factor * row.right;
  }
  void advance() {
    std::move(window.begin() + 1, window.end(), window.begin());
    window.back() = tail;
  }
};

/// Solves the n + 1 equations B c = 0, sum c_k = 1, by elimination with row exchanges. If there are
/// n pivots, no null vector of B has sum 0; so a singular B has exactly one with sum 1, which
/// solves the pivots' equations. The sum is the value at the first point, as T_k(1) = 1.
std::vector<Complex> solve_chebyshev_coefficients(const Matrix& band) {
  const long n = band.rows();
  const Complex one(1, band.precision());
  std::vector<NullEquation> active_rows{{{}, one, one}};
  active_rows[0].window.fill(one);
  std::vector<NullEquation> pivots;
  for (long k = 0, i = 0; k < n; ++k) {
    check_interrupt();
    for (; i < n && i <= k + lower_bandwidth; ++i) {
      NullEquation& row = active_rows.emplace_back();
      const long skipped = k + lower_bandwidth - i;
      for (long band_index = skipped; band_index < band_width; ++band_index)
        row.window[band_index - skipped] = band.get(i, band_index);
    }
    const auto pivot =
        std::max_element(active_rows.begin(), active_rows.end(), [](const auto& x, const auto& y) {
          return is_certainly_less(abs(x.window[0].at(32)).lower(),
                                   abs(y.window[0].at(32)).lower());
        });
    if (pivot->window[0].contains_zero()) return {};
    pivots.push_back(std::move(*pivot));
    active_rows.erase(pivot);
    for (NullEquation& row : active_rows) {
      row.subtract(row.window[0] / pivots.back().window[0], pivots.back());
      row.advance();
    }
  }

  std::vector<Complex> c(n + band_width);
  Complex tail_sum;  // the sum of the c beyond the window
  for (long k = n - 1; k >= 0; --k) {
    const NullEquation& row = pivots[k];
    tail_sum += c[k + band_width];
    Complex remainder = row.right - row.tail * tail_sum;
    for (int band_index = 1; band_index < band_width; ++band_index)
      remainder -= row.window[band_index] * c[k + band_index];
    c[k] = remainder / row.window[0];
  }
  c.resize(n);
  return c;
}

}  // namespace

std::vector<Complex> enclose_null_vector(const Matrix& band) {
  const std::vector<Complex> c = solve_chebyshev_coefficients(band);
  if (c.empty()) return {};
  std::vector<Complex> values = c.size() == 1 ? c : ChebyshevPolynomial(c).evaluate_at_nodes();
  values[0] = Complex(1, band.precision());  // exact, by the normalisation
  return values;
}

}  // namespace kerrball
