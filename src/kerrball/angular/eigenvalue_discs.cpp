#include "kerrball/angular/eigenvalue_discs.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "kerrball/analytic/approx_eigensolver.hpp"
#include "kerrball/angular/spherical.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball {
namespace {

constexpr Precision block_bits = 64;

/// The eigenvectors are orthonormal in the bilinear form x^T y. The Gram-Schmidt step is needed
/// where two eigenvalues coincide in double precision.
ApproxEigensystem approx_eigenbasis(const Matrix& symmetric) {
  ComplexDoubleRows rows(symmetric.rows());
  for (long i = 0; i < symmetric.rows(); ++i) {
    for (long j = 0; j < symmetric.columns(); ++j) rows[i].push_back(symmetric.get(i, j).approx());
  }
  ApproxEigensystem basis = approx_eigensystem(rows);
  for (auto v = basis.vectors.begin(); v != basis.vectors.end(); ++v) {
    const auto multiply_with = [&](const auto& w) {
      return std::inner_product(v->begin(), v->end(), w.begin(), std::complex<double>());
    };
    for (auto w = basis.vectors.begin(); w != v; ++w) {
      const std::complex<double> projection = multiply_with(*w);
      for (std::size_t k = 0; k < v->size(); ++k) (*v)[k] -= projection * (*w)[k];
    }
    const std::complex<double> scale = 1.0 / std::sqrt(multiply_with(*v));
    for (std::complex<double>& entry : *v) entry *= scale;
  }
  return basis;
}

/// An exact matrix whose columns approximate the eigenvectors.
DiscRows approx_basis(const Matrix& symmetric) {
  DiscRows basis(symmetric.rows());
  for (const auto& vector : approx_eigenbasis(symmetric).vectors) {
    for (std::size_t i = 0; i < basis.size(); ++i) basis[i].emplace_back(vector[i]);
  }
  return basis;
}

/// sum += factor row.
void add_multiple(DiscRow& sum, const DoubleDisc& factor, const DiscRow& row) {
  for (std::size_t j = 0; j < sum.size(); ++j) sum[j] = sum[j] + factor * row[j];
}

DiscRows multiply_rows(const DiscRows& left, const DiscRows& right) {
  DiscRows result(left.size(), DiscRow(left.size()));
  for (std::size_t i = 0; i < left.size(); ++i) {
    for (std::size_t k = 0; k < left.size(); ++k) add_multiple(result[i], left[i][k], right[k]);
  }
  return result;
}

/// The left factor has five diagonals.
DiscRows multiply_band(const Matrix& band, const DiscRows& right) {
  DiscRows result(right.size(), DiscRow(right.size()));
  for (long i = 0; i < band.rows(); ++i) {
    for (long k = std::max(0L, i - 2); k <= std::min(band.rows() - 1, i + 2); ++k)
      add_multiple(result[i], DoubleDisc(band.get(i, k)), right[k]);
  }
  return result;
}

/// An upper bound of the sum of the moduli.
double bound_row_sum(const DiscRow& row) {
  double sum = 0;
  for (const DoubleDisc& entry : row) sum = round_up(sum + entry.abs_upper());
  return sum;
}

}  // namespace

// If E = X^T X - 1 has row sums at most e < 1/2, then 1/X = (1 + F) X^T, where F has row sums at
// most 2 e. Column j of X^T therefore changes by at most 2 e times its largest modulus.
std::optional<DiscRows> invert_by_transpose(const DiscRows& x) {
  DiscRows inverse(x.size());
  for (const DiscRow& row : x) {
    for (std::size_t i = 0; i < x.size(); ++i) inverse[i].push_back(row[i]);
  }
  DiscRows residual = multiply_rows(inverse, x);
  double e = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    residual[i][i] = residual[i][i] - 1;
    if (!(bound_row_sum(residual[i]) < 0.5)) return std::nullopt;
    e = std::max(e, bound_row_sum(residual[i]));
  }
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double error = round_up(2 * e * bound_row_sum(x[j]));
    for (DiscRow& row : inverse) row[j] = row[j].inflated(error);
  }
  return inverse;
}

bool EigenvalueDiscs::excludes(const Complex& separation) const {
  return separation.is_finite() && is_certainly_less(separation.real(), upper_half_plane) &&
         (!lower_half_plane || is_certainly_less(*lower_half_plane, separation.real())) &&
         std::none_of(boxes.begin(), boxes.end(),
                      [&](const Complex& box) { return box.overlaps(separation); });
}

SpheroidalBlock::SpheroidalBlock(int s, int m, int first_l, int last_l)
    : s_(s),
      first_l_(first_l),
      last_l_(last_l),
      has_lower_rows_(first_l > lowest_l(s, m)),
      diagonal_(last_l - first_l + 1, last_l - first_l + 1, block_bits),
      x_(diagonal_),
      x_squared_(diagonal_) {
  const SphericalHarmonics y(s, m, last_l - lowest_l(s, m) + 1, block_bits);
  for (int i = 0; i < diagonal_.rows(); ++i) {
    diagonal_.set(i, i, spherical_eigenvalue(first_l + i));
    const int k = first_l + i - lowest_l(s, m);
    x_.set(i, i, y.mean_x(k));
    if (i == 0) continue;
    x_.set(i, i - 1, y.coupling(k - 1));
    x_.set(i - 1, i, y.coupling(k - 1));
  }
  // Add the two products of x^2 that involve the adjacent rows outside the block.
  x_squared_ = x_ * x_;
  const long last = last_l - first_l;
  x_squared_.set(0, 0, x_squared_.get(0, 0) + sqr(y.coupling(first_l - lowest_l(s, m) - 1)));
  x_squared_.set(last, last, x_squared_.get(last, last) + sqr(y.coupling(last_l - lowest_l(s, m))));
}

SpheroidalBlock SpheroidalBlock::create_around(int s, int m, int low_l, int high_l, double abs_c) {
  const double clearance = 6 * abs_c * (abs_c + 2 * std::abs(s));
  const double rows = 4 + 1.5 * abs_c;
  const double first = std::sqrt(std::max(0.0, low_l * (low_l - 1.0) - clearance));
  const double last = std::sqrt(high_l * (high_l + 1.0) + clearance);
  return {s, m, std::max(lowest_l(s, m), static_cast<int>(std::min(first, low_l - rows))),
          static_cast<int>(std::max(last, high_l + rows))};
}

Real SpheroidalBlock::spherical_eigenvalue(long l) const {
  return {l * (l + 1) - s_ * (s_ + 1), block_bits};
}

Matrix SpheroidalBlock::evaluate(const Complex& c) const {
  return diagonal_ + (2 * s_ * c) * x_ - sqr(c) * x_squared_;
}

std::vector<SpheroidalBlock::Guess> SpheroidalBlock::approx_eigenvalues(
    std::complex<double> c) const {
  const ApproxEigensystem basis = approx_eigenbasis(evaluate(Complex::from_double(c, block_bits)));
  std::vector<Guess> guesses;
  for (const auto& vector : basis.vectors) {
    const auto largest = std::max_element(
        vector.begin(), vector.end(), [](auto x, auto y) { return std::norm(x) < std::norm(y); });
    guesses.push_back(
        {basis.values[guesses.size()], first_l_ + static_cast<int>(largest - vector.begin())});
  }
  return guesses;
}

// M(c + e) = M(c) + e (2 s x - 2 c x^2) - e^2 x^2.
EigenvalueDiscs SpheroidalBlock::enclose(const Complex& c, const Real& radius) const {
  const Complex centre = c.at(block_bits);
  const Matrix block = evaluate(centre);
  const DiscRows basis = approx_basis(block);
  const long size = block.rows();
  const std::optional<DiscRows> inverse = invert_by_transpose(basis);
  if (!inverse)
    return {std::vector(size, make_indeterminate()), std::nullopt, make_indeterminate().real()};
  const auto to_eigenbasis = [&](const Matrix& band) {
    return multiply_rows(*inverse, multiply_band(band, basis));
  };
  DiscRows value = to_eigenbasis(block);
  const DiscRows derivative =
      to_eigenbasis(Complex(2 * s_, block_bits) * x_ - (2 * centre) * x_squared_);
  const DiscRows curvature = to_eigenbasis(x_squared_);

  // A row of 2 c s x - c^2 x^2 has five entries, whose 2-norm is at most |c|^2 + 2 |c s|.
  const Real abs_c = abs(centre) + radius;
  const Real coupling = sqrt(Real(5, block_bits)) * abs_c * (abs_c + 2 * std::abs(s_));
  std::vector<long> edge_rows{size - 2, size - 1};
  if (has_lower_rows_) edge_rows.insert(edge_rows.end(), {0, 1});

  const double r = DoubleDisc(Complex(radius)).abs_upper(),
               w = DoubleDisc(Complex(coupling)).abs_upper();
  EigenvalueDiscs discs;
  for (long i = 0; i < size; ++i) {
    const DoubleDisc diagonal = std::exchange(value[i][i], 0);
    double disc_radius = bound_row_sum(value[i]) +
                         r * (bound_row_sum(derivative[i]) + r * bound_row_sum(curvature[i]));
    for (const long j : edge_rows) disc_radius += (*inverse)[i][j].abs_upper() * w;
    discs.boxes.push_back(diagonal.inflated(round_up(disc_radius)).ball());
  }
  Real basis_norm(1, block_bits);
  for (const long j : edge_rows)
    basis_norm = max(basis_norm, Real::from_double(bound_row_sum(basis[j]), block_bits));
  discs.upper_half_plane = spherical_eigenvalue(last_l_ + 1) - basis_norm * coupling;
  if (has_lower_rows_)
    discs.lower_half_plane = spherical_eigenvalue(first_l_ - 1) + basis_norm * coupling;
  return discs;
}

}  // namespace kerrball
