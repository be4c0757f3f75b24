#include "kerrball/collocation/separable/band.hpp"

#include <array>
#include <cstdlib>
#include <vector>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// Multiplication by a polynomial q maps U_j to the sum of symbol[|d|] U_(j+d) over all d.
using Symbol = std::vector<Complex>;

/// xi U_j = (U_(j-1) + U_(j+1)) / 2, where xi is x or 2 sigma - 1.
Symbol multiply_by_xi(const Symbol& q) {
  const auto get_coefficient = [&](long d) { return d < std::ssize(q) ? q[d] : Complex(); };
  Symbol product;
  for (long d = 0; d <= std::ssize(q); ++d) {
    product.push_back(ldexp(get_coefficient(std::labs(d - 1)) + get_coefficient(d + 1), -1));
  }
  return product;
}

Symbol compute_symbol(const Pencil::Polynomial& q, Axis axis, long max_degree) {
  if (std::ssize(q) > max_degree + 1) {
    throw Unproved(
        fmt::format("a coefficient has degree {}: the separable solver requires at most {}",
                    q.size() - 1, max_degree));
  }
  Symbol symbol;
  for (std::size_t k = q.size(); k-- > 0;) {
    Symbol next = multiply_by_xi(symbol);
    if (axis == Axis::sigma) {
      for (std::size_t d = 0; d < symbol.size(); ++d) next[d] += symbol[d];
      for (Complex& value : next) value = ldexp(value, -1);
    }
    next[0] += q[k];
    symbol = std::move(next);
  }
  return symbol;
}

}  // namespace

BandPencil::BandPencil(const Pencil& pencil, Axis axis, int n, Precision precision)
    : terms_(n * band_width, band_terms, precision) {
  const Symbol cofactor = compute_symbol(pencil.alpha2_cofactor, axis, 2);
  const Symbol xi_cofactor = multiply_by_xi(cofactor);
  const Symbol alpha1 = compute_symbol(pencil.alpha1, axis, 3);
  const Symbol alpha0 = compute_symbol(pencil.alpha0, axis, 2);
  const Symbol beta1 = compute_symbol(pencil.beta1, axis, 3);
  const Symbol beta0 = compute_symbol(pencil.beta0, axis, 2);
  const Symbol w = compute_symbol(pencil.w, axis, 2);
  const int chain_factor = axis == Axis::sigma ? 2 : 1;  // d/dsigma = 2 d/dxi

  for (int k = 0; k < n; ++k) {
    const auto add_product = [&](int term, long twice_factor, const Symbol& q, int j) {
      const int degree = static_cast<int>(q.size()) - 1;
      for (int d = -degree; d <= degree; ++d) {
        add(j + d, k, term, ldexp(twice_factor * q[std::abs(d)], -1));
      }
    };
    // T_k = (U_k - U_(k-2)) / 2,  T_k' = k U_(k-1),  (1 - xi^2) T_k'' = xi T_k' - k^2 T_k.
    const auto add_times_value = [&](int term, long factor, const Symbol& q) {
      add_product(term, factor, q, k);
      add_product(term, -factor, q, k - 2);
    };
    const auto add_times_derivative = [&](int term, long factor, const Symbol& q) {
      add_product(term, 2 * factor * k, q, k - 1);
    };
    add_times_derivative(0, 1, xi_cofactor);
    add_times_value(0, -k * k, cofactor);
    add_times_derivative(0, chain_factor, alpha1);
    add_times_value(0, 1, alpha0);
    add_times_derivative(1, chain_factor, beta1);
    add_times_value(1, 1, beta0);
    add_times_value(2, -1, w);
    add_times_value(3, axis == Axis::sigma ? -1 : 1, {Complex(1, precision)});
  }
  determinant_ = make_band_determinant(terms_);
}

// Adds value U_row to a column. U_(-1) = 0 and U_(-j) = -U_(j-2). On the grid T_j = T_(2N-j), with
// N = n - 1, so there U_j = U_(j-2) + 2 T_j = U_(j-2) + U_(2N-j) - U_(2N-j-2).
void BandPencil::add(int row, int column, int term, const Complex& value) {
  if (row == -1) return;
  if (row < -1) {
    add(-row - 2, column, term, -value);
  } else if (size() == 1 && row > 0) {
    add(0, column, term, (row + 1) * value);  // the only node is 1, where U_j = j + 1
  } else if (row >= size()) {
    const int alias = 2 * (size() - 1) - row;
    add(row - 2, column, term, value);
    add(alias, column, term, value);
    add(alias - 2, column, term, -value);
  } else {
    const long entry = row * band_width + column - row + lower_bandwidth;
    terms_.set(entry, term, terms_.get(entry, term) + value);
  }
}

Matrix BandPencil::entries(const Complex& s, const Complex& separation) const {
  const std::array factor{Complex(1, terms_.precision()), s, sqr(s.at(terms_.precision())),
                          separation};
  Matrix band(size(), band_width, terms_.precision());
  for (long k = 0; k < terms_.rows(); ++k) {
    Complex entry;
    for (int t = 0; t < band_terms; ++t) entry += terms_.get(k, t) * factor[t];
    band.set(k / band_width, k % band_width, entry);
  }
  return band;
}

}  // namespace kerrball
