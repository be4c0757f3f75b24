#include "kerrball/ball/dot.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace kerrball {
namespace {

const Complex& get_arb_ball(const Complex& z) { return z; }
const Complex& get_arb_ball(const Disc& z) { return z.centre; }

template <class Ball>
void add_multiples(Complex& sum, std::span<const Product<Ball>> terms, Precision bits) {
  for (const auto& [x, y, n] : terms) {
    if (n == 1) {
      acb_add(sum.raw(), sum.raw(), get_arb_ball(*x).raw(), bits);
    } else if (acb_is_zero(sum.raw()) != 0) {
      acb_mul_si(sum.raw(), get_arb_ball(*x).raw(), n, bits);
    } else {
      acb_addmul_si(sum.raw(), get_arb_ball(*x).raw(), n, bits);
    }
  }
}

/// acb_dot requires arrays, which are filled with non-owning shallow copies.
template <class Ball>
void set_to_products(Complex& sum, std::span<const Product<Ball>> terms, Precision bits) {
  std::array<acb_struct, 8> stack_factors;
  std::vector<acb_struct> heap_factors(2 * terms.size() > stack_factors.size() ? 2 * terms.size()
                                                                               : 0);
  acb_struct* const factors = heap_factors.empty() ? stack_factors.data() : heap_factors.data();
  acb_struct* factor = factors;
  for (const auto& [x, y, n] : terms) {
    factor[0] = *get_arb_ball(*x).raw();
    if (y == nullptr) {
      acb_init(factor + 1);
      acb_set_si(factor + 1, n);
    } else {
      factor[1] = *get_arb_ball(*y).raw();
      if (n < 0) acb_neg(factor + 1, factor + 1);
    }
    factor += 2;
  }
  acb_dot(sum.raw(), nullptr, 0, factors, 2, factors + 1, 2, std::ssize(terms), bits);
}

template <class Ball>
Complex compute_arb_dot(std::span<const Product<Ball>> terms, Precision bits) {
  Complex sum(0, bits);
  if (std::ranges::all_of(terms, [](const Product<Ball>& term) { return term.y == nullptr; })) {
    add_multiples(sum, terms, bits);
  } else {
    set_to_products(sum, terms, bits);
  }
  return sum;
}

}  // namespace

Complex dot(std::span<const Product<Complex>> terms, Precision bits) {
  return compute_arb_dot(terms, bits);
}

Disc dot(std::span<const Product<Disc>> terms, Precision bits) {
  Disc sum;
  sum.centre = compute_arb_dot(terms, bits);
  Magnitude radius = bound_radius(sum.centre);
  acb_get_mid(sum.centre.raw(), sum.centre.raw());
  for (const auto& [x, y, multiple] : terms) {
    const Magnitude x_radius(x->radius);
    if (y == nullptr) {
      radius += x_radius * Magnitude(Real(multiple, 2));
      continue;
    }
    if (!x_radius.is_zero()) radius += x_radius * bound_abs(*y);
    if (const Magnitude r(y->radius); !r.is_zero()) radius += bound_abs(x->centre) * r;
  }
  sum.radius = radius.to_real();
  return sum;
}

}  // namespace kerrball
