#include "kerrball/dynamics/resolvent/cholesky_bound.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/eigen/product.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball::resolvent {
namespace {

constexpr long panel_width = 4;
constexpr long unit_roundoff_exponent = -53;
/// With a trace below 2^max_trace_exponent, all underflows add less than 2^underflow_exponent.
constexpr long max_trace_exponent = 200;
constexpr long underflow_exponent = -900;

using PanelLanes = double __attribute__((vector_size(8 * panel_width)));

/// One row of a panel. Panel p stores the rows 0 to 4 p + 3 of the columns 4 p to 4 p + 3.
struct alignas(64) PanelRow {
  PanelLanes re, im;
};

long get_panel_offset(long panel) { return panel_width * panel * (panel + 1) / 2; }

/// sum -= conj(entry `lane` of `factors`) row.
inline void subtract_product(PanelRow& sum, const PanelRow& factors, long lane,
                             const PanelRow& row) {
  const double re = factors.re[lane];
  const double im = factors.im[lane];
  sum.re -= re * row.re + im * row.im;
  sum.im -= re * row.im - im * row.re;
}

/// Overwrites the upper triangle of A by R, with A = R* R. Returns false at a pivot that is not
/// positive. Entries below the diagonal and beyond column n never affect the others.
inline bool factorise_panels(PanelRow* a, long n) {
  for (long column_panel = 0; column_panel * panel_width < n; ++column_panel) {
    PanelRow* columns = a + get_panel_offset(column_panel);
    for (long row_panel = 0; row_panel <= column_panel; ++row_panel) {
      const PanelRow* factors = a + get_panel_offset(row_panel);
      const long top = row_panel * panel_width;
      PanelRow tile[] = {columns[top], columns[top + 1], columns[top + 2], columns[top + 3]};
      for (long k = 0; k < top; ++k) {
        subtract_product(tile[0], factors[k], 0, columns[k]);
        subtract_product(tile[1], factors[k], 1, columns[k]);
        subtract_product(tile[2], factors[k], 2, columns[k]);
        subtract_product(tile[3], factors[k], 3, columns[k]);
      }
      for (long lane = 0; lane < panel_width; ++lane) columns[top + lane] = tile[lane];
      for (long lane = 0; lane < panel_width && top + lane < n; ++lane) {
        PanelRow& row = columns[top + lane];
        for (long k = top; k < top + lane; ++k) subtract_product(row, factors[k], lane, columns[k]);
        const bool is_diagonal = row_panel == column_panel;
        if (is_diagonal && !(row.re[lane] > 0)) return false;
        const double pivot = is_diagonal ? std::sqrt(row.re[lane]) : factors[top + lane].re[lane];
        row.re /= pivot;
        row.im /= pivot;
        if (is_diagonal) row.re[lane] = pivot;
      }
    }
  }
  return true;
}

#if defined(__x86_64__)
__attribute__((target("avx2"), flatten)) bool factorise_panels_avx2(PanelRow* a, long n) {
  return factorise_panels(a, n);
}
#endif

bool factorise_hermitian(PanelRow* a, long n) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return factorise_panels_avx2(a, n);
#endif
  return factorise_panels(a, n);
}

/// Stores the rounded midpoints of `a` in `entries`, and returns them as exact balls.
Matrix round_to_doubles(const Matrix& a, std::vector<std::complex<double>>& entries) {
  Matrix rounded(a.rows(), a.columns(), error_precision);
  for (long i = 0; i < a.rows(); ++i) {
    for (long j = 0; j < a.columns(); ++j) {
      entries.push_back(a.get(i, j).approx());
      rounded.set(i, j, Complex::from_double(entries.back(), error_precision));
    }
  }
  return rounded;
}

}  // namespace

CholeskyBound::CholeskyBound(const Matrix& h, const eigen::Engine& engine) : rows_(h.rows()) {
  const FloatEnvironmentGuard float_environment;
  const Matrix rounded = round_to_doubles(h, matrix_);
  matrix_norm_ = bound_frobenius_norm(rounded);
  matrix_error_ = bound_frobenius_norm(h - rounded);
  const Matrix gram =
      eigen::enclose_product(conjugate_transpose(rounded), rounded,
                             2 * matrix_norm_.exponent() + unit_roundoff_exponent - 8, engine);
  const Matrix rounded_gram = round_to_doubles(gram, gram_);
  gram_norm_ = bound_frobenius_norm(rounded_gram);
  gram_error_ = bound_frobenius_norm(gram - rounded_gram);
}

double CholeskyBound::estimate_rounding_error(std::complex<double> z) const {
  const auto n = static_cast<double>(rows_);
  const double norm = matrix_norm_.approx() + std::sqrt(n) * std::abs(z);
  return std::ldexp((3 * n + 40) * norm * norm, unit_roundoff_exponent);
}

Real CholeskyBound::bound_singular_value(const Complex& z, double target,
                                         std::span<const std::complex<double>> deflation) const {
  const FloatEnvironmentGuard float_environment;
  constexpr Precision precision = 128;
  const long n = rows_;
  if (!deflation.empty() && std::ssize(deflation) != n) {
    throw std::invalid_argument(
        fmt::format("deflation has {} entries: expected 0 or {}", deflation.size(), n));
  }
  const std::complex<double> w = z.approx();
  const double shift = std::norm(w) - target * target;

  // A = H* H - conj(w) H - w H* + u u* + shift, for the rounded H. Each part of an entry is a sum
  // of at most 8 terms, each a double or a product of two.
  std::vector<PanelRow> a(get_panel_offset((n + panel_width - 1) / panel_width), PanelRow{});
  Magnitude trace, deflation_squares;
  for (long j = 0; j < n; ++j) {
    PanelRow* column = a.data() + get_panel_offset(j / panel_width);
    const std::complex<double> v = deflation.empty() ? 0 : deflation[j];
    for (long i = 0; i <= j; ++i) {
      const std::complex<double> u = deflation.empty() ? 0 : deflation[i];
      const std::complex<double> c = gram_[i * n + j];
      const std::complex<double> x = matrix_[i * n + j];
      const std::complex<double> y = matrix_[j * n + i];
      const double re = c.real() - (w.real() * x.real() + w.imag() * x.imag()) -
                        (w.real() * y.real() + w.imag() * y.imag()) +
                        (u.real() * v.real() + u.imag() * v.imag());
      const double im = c.imag() - (w.real() * x.imag() - w.imag() * x.real()) -
                        (w.imag() * y.real() - w.real() * y.imag()) +
                        (u.imag() * v.real() - u.real() * v.imag());
      column[i].re[j % panel_width] = i == j ? re + shift : re;
      column[i].im[j % panel_width] = i == j ? 0 : im;
    }
    const double diagonal = column[j].re[j % panel_width];
    if (!std::isfinite(diagonal)) return {0, precision};
    trace += Magnitude::from_double(std::abs(diagonal));
    deflation_squares += pow(bound_abs(Complex::from_double(v, precision)), 2);
  }
  if (trace.exponent() > max_trace_exponent || !factorise_hermitian(a.data(), n))
    return {0, precision};

  const Complex exact_w = Complex::from_double(w, precision);
  const Real exact_shift = Real::from_double(shift, precision);
  const Magnitude terms = gram_norm_ + ldexp(bound_abs(exact_w) * matrix_norm_, 1) +
                          deflation_squares + Magnitude(exact_shift);
  const Magnitude rounding =
      Magnitude(16UL) * terms + Magnitude(static_cast<unsigned long>(3 * (n + 1))) * trace;
  const Magnitude error = ldexp(gram_error_, 1) + ldexp(rounding, unit_roundoff_exponent) +
                          ldexp(Magnitude(1UL), underflow_exponent);
  const Real square = sqr(exact_w.real()) + sqr(exact_w.imag()) - exact_shift - error.to_real();
  if (!is_certainly_positive(square)) return {0, precision};
  const Real bound = sqrt(square) - (matrix_error_ + bound_abs(z - exact_w)).to_real();
  return is_certainly_positive(bound) ? bound.lower() : Real(0, precision);
}

}  // namespace kerrball::resolvent
