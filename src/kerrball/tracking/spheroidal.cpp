#include "kerrball/tracking/spheroidal.hpp"

#include <algorithm>

#include "kerrball/kerr/labels.hpp"

namespace kerrball::labelling {
namespace {

/// Vectors are padded with zeros, so that the last rows of the band are not a special case.
constexpr int vector_padding = 4;

/// The entries (l, l) and (l - 1, l) of X.
double cosine_diagonal(const Family& family, double l) {
  return l == 0 ? 0 : -family.m * family.s / (l * (l + 1));
}
double cosine_coupling(const Family& family, double l) {
  if (l == 0) return 0;
  const double m = family.m;
  const double s = family.s;
  return std::sqrt((l * l - m * m) * (l * l - s * s) / (4 * l * l - 1)) / l;
}

/// Eigenvectors are orthogonal under this product, which has no conjugate.
ComplexDouble bilinear_product(const std::vector<ComplexDouble>& x,
                               const std::vector<ComplexDouble>& y) {
  ComplexDouble sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

/// Scales x to unit norm and returns its previous norm.
double normalise(std::vector<ComplexDouble>& x) {
  double squares = 0;
  for (const ComplexDouble& entry : x) squares += std::norm(entry);
  const double length = std::sqrt(squares);
  for (ComplexDouble& entry : x) entry *= 1 / length;
  return length;
}

}  // namespace

SpheroidalMatrix::SpheroidalMatrix(const Family& family, double abs_c) : family_(family) {
  const int width = static_cast<int>(7 + abs_c + 3 * std::sqrt(abs_c));
  first_l_ = std::max(lowest_l(family.s, family.m), family.l - width);
  size_ = family.l + width - first_l_ + 1;
  harmonics_.resize(size_);
  factors_.resize(size_);
  double lower_coupling = cosine_coupling(family, first_l_);
  double upper_coupling = cosine_coupling(family, first_l_ + 1);
  for (int i = 0; i < size_; ++i) {
    const int l = first_l_ + i;
    const double diagonal = cosine_diagonal(family, l);
    const double next_coupling = cosine_coupling(family, l + 2);
    harmonics_[i] = {
        spherical_eigenvalue({family.s, l, family.m}),
        {diagonal, upper_coupling, 0},
        {lower_coupling * lower_coupling + diagonal * diagonal + upper_coupling * upper_coupling,
         upper_coupling * (diagonal + cosine_diagonal(family, l + 1)),
         upper_coupling * next_coupling}};
    lower_coupling = upper_coupling;
    upper_coupling = next_coupling;
  }
  vector_ = make_start_vector();
}

std::vector<ComplexDouble> SpheroidalMatrix::make_start_vector() const {
  std::vector<ComplexDouble> x(size_ + vector_padding);
  for (int i = 0; i < size_; ++i) {
    const double offset = first_l_ + i - family_.l;
    x[i] = reciprocal({1 + 0.3 * offset * offset, 0.7 * offset});
  }
  return x;
}

/// Columns i - 2 to i + 2 of the shifted matrix.
std::array<ComplexDouble, 5> SpheroidalMatrix::get_shifted_row(int i, ComplexDouble shift) const {
  std::array<ComplexDouble, 5> entries{};
  if (i >= size_) return entries;
  const ComplexDouble linear = 2.0 * family_.s * c_;
  const ComplexDouble quadratic = c_ * c_;
  for (int j = std::max(i - 2, 0); j <= std::min(i + 2, size_ - 1); ++j) {
    const Harmonic& harmonic = harmonics_[std::min(i, j)];
    const int band = std::abs(i - j);
    entries[j - i + 2] = linear * harmonic.cosine[band] - quadratic * harmonic.cosine_squared[band];
  }
  entries[2] += harmonics_[i].spherical - shift;
  return entries;
}

void SpheroidalMatrix::factor(ComplexDouble shift) {
  // The three rows with an entry in column i, starting at that column.
  std::array<std::array<ComplexDouble, 5>, 3> rows{get_shifted_row(0, shift),
                                                   get_shifted_row(1, shift)};
  std::rotate(rows[0].begin(), rows[0].begin() + 2, rows[0].end());
  std::rotate(rows[1].begin(), rows[1].begin() + 1, rows[1].end());
  for (int i = 0; i < size_; ++i) {
    rows[2] = get_shifted_row(i + 2, shift);
    Elimination& step = factors_[i];
    step.pivot_row = 0;
    for (const int k : {1, 2}) {
      if (std::norm(rows[k][0]) > std::norm(rows[step.pivot_row][0])) step.pivot_row = k;
    }
    if (step.pivot_row != 0) std::swap(rows[0], rows[step.pivot_row]);
    step.upper = rows[0];
    step.upper[0] = reciprocal(rows[0][0]);
    for (int k = 0; k < 2; ++k) {
      const ComplexDouble multiplier = step.multipliers[k] = rows[k + 1][0] * step.upper[0];
      for (int j = 0; j < 4; ++j) rows[k][j] = rows[k + 1][j + 1] - multiplier * step.upper[j + 1];
      rows[k][4] = 0;
    }
  }
}

void SpheroidalMatrix::solve(std::vector<ComplexDouble>& x) const {
  for (int i = 0; i < size_; ++i) {
    const Elimination& step = factors_[i];
    std::swap(x[i], x[i + step.pivot_row]);
    x[i + 1] -= step.multipliers[0] * x[i];
    x[i + 2] -= step.multipliers[1] * x[i];
  }
  for (int i = size_ - 1; i >= 0; --i) {
    const auto& u = factors_[i].upper;
    x[i] = (x[i] - u[4] * x[i + 4] - u[3] * x[i + 3] - u[2] * x[i + 2] - u[1] * x[i + 1]) * u[0];
  }
}

ComplexDouble SpheroidalMatrix::find_eigenvalue(ComplexDouble c, ComplexDouble shift) {
  constexpr int max_shifts = 5;
  constexpr int solves_per_shift = 4;
  c_ = c;
  const double scale = 1 + magnitude(shift) + std::norm(c);
  for (int round = 0; round < max_shifts; ++round) {
    shift += ComplexDouble(1e-10, 1e-10) * scale;  // avoids an exactly singular matrix
    factor(shift);
    ComplexDouble correction = HUGE_VAL;
    for (int i = 0; i < solves_per_shift; ++i) {
      image_ = vector_;
      solve(image_);
      const ComplexDouble previous = correction;
      correction = bilinear_product(vector_, image_) * reciprocal(bilinear_product(image_, image_));
      normalise(image_);
      vector_.swap(image_);
      if (magnitude(correction - previous) <= 1e-12 * scale) return shift + correction;
    }
    shift += correction;
  }
  return NAN;
}

ComplexDouble SpheroidalMatrix::eigenvalue_derivative() const {
  ComplexDouble sum = 0;
  for (int i = 0; i < size_; ++i) {
    for (int band = 0; band < 3; ++band) {
      const ComplexDouble entry =
          family_.s * harmonics_[i].cosine[band] - c_ * harmonics_[i].cosine_squared[band];
      sum += (band == 0 ? 2.0 : 4.0) * entry * vector_[i] * vector_[i + band];
    }
  }
  return sum * reciprocal(bilinear_product(vector_, vector_));
}

// Inverse iteration with the current eigenvector deflated.
double SpheroidalMatrix::estimate_gap() const {
  constexpr int solves = 4;
  const ComplexDouble inverse_square = reciprocal(bilinear_product(vector_, vector_));
  std::vector<ComplexDouble> x = make_start_vector();
  const auto deflate = [&] {
    const ComplexDouble projection = bilinear_product(vector_, x) * inverse_square;
    for (int i = 0; i < size_; ++i) x[i] -= projection * vector_[i];
    return normalise(x);
  };
  deflate();
  double growth = 1;
  for (int i = 0; i < solves; ++i) {
    solve(x);
    const double length = deflate();
    if (i >= solves - 2) growth *= length;  // two steps, since neighbours lie on both sides
  }
  return 1 / std::sqrt(growth);
}

std::optional<ComplexDouble> track_spheroidal_eigenvalue(const Family& family, ComplexDouble c) {
  SpheroidalMatrix matrix(family, magnitude(c));
  ComplexDouble separation = matrix.find_eigenvalue(0, spherical_eigenvalue(family));
  ComplexDouble derivative = matrix.eigenvalue_derivative() * c;
  double gap = matrix.estimate_gap();
  double step = 1 / (1 + magnitude(c));
  for (double t = 0; t < 1;) {
    if (step < 1e-7) return std::nullopt;
    const double next_t = std::min(1.0, t + step);
    const ComplexDouble predicted = separation + derivative * (next_t - t);
    SpheroidalMatrix trial = matrix;
    const ComplexDouble found = trial.find_eigenvalue(next_t * c, predicted);
    const double next_gap = trial.estimate_gap();
    const double prediction_error = magnitude(found - predicted) / std::min(gap, next_gap);
    if (!(prediction_error < 0.1)) {
      step /= 2;
      continue;
    }
    if (prediction_error < 0.03) step *= 1.6;
    matrix = std::move(trial);
    separation = found;
    derivative = matrix.eigenvalue_derivative() * c;
    gap = next_gap;
    t = next_t;
  }
  return separation;
}

}  // namespace kerrball::labelling
