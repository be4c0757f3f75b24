#include "kerrball/angular/spheroidal.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "kerrball/angular/approx_eigenvalue.hpp"
#include "kerrball/angular/operator.hpp"
#include "kerrball/ball/matrix.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// The number j of further rows after which the mixing, about |c|^j / j!, is below 2^-bits.
int estimate_decay_rows(int s, const Complex& c, Precision bits) {
  const double size = std::abs(c.approx());
  int rows = 0;
  for (double log_term = 0; log_term > -static_cast<double>(bits); ++rows) {
    log_term += std::log2(size * (1 + std::abs(s) / (rows + 1.0)) / (rows + 1));
  }
  return rows + 4;
}

struct HarmonicGuess {
  Complex separation;
  int largest;  ///< the index of the largest C_l
};

std::vector<HarmonicGuess> approx_harmonics(int s, int m, const Complex& c, int count) {
  constexpr Precision bits = 128;
  const int n = count + estimate_decay_rows(s, c, bits / 4);
  const SpheroidalOperator matrix(s, m, c.at(bits), n);
  Matrix dense(n, n, bits);
  for (int i = 0; i < n; ++i) {
    for (int j = std::max(0, i - 2); j <= i + 2 && j < n; ++j) dense.set(i, j, matrix.entry(i, j));
  }
  Matrix values(1, n, bits);
  Matrix vectors(n, n, bits);
  acb_mat_approx_eig_qr(values.entry(0, 0), nullptr, vectors.raw(), dense.raw(), nullptr, 0, bits);
  std::vector<HarmonicGuess> guesses;
  for (int j = 0; j < n; ++j) {
    const auto get_modulus = [&](int i) { return std::abs(vectors.get(i, j).approx()); };
    int largest = 0;
    for (int i = 1; i < n; ++i) {
      if (get_modulus(i) > get_modulus(largest) * (1 + 1e-9)) largest = i;
    }
    guesses.push_back({values.get(0, j).midpoint().at(c.precision()), largest});
  }
  std::sort(guesses.begin(), guesses.end(), [](const HarmonicGuess& p, const HarmonicGuess& q) {
    return is_certainly_less(p.separation.real().midpoint(), q.separation.real().midpoint());
  });
  guesses.resize(count);
  return guesses;
}

SpheroidalHarmonic enclose_harmonic(const SpheroidalOperator& matrix, const HarmonicGuess& guess) {
  const int k = guess.largest;
  const auto isolated =
      matrix.isolate_eigenvalue(k, approx_eigenvalue_near(matrix, k, guess.separation));
  const auto vector = isolated ? matrix.solve_pinned(k, isolated->value) : std::nullopt;
  if (!vector)
    throw Unproved(
        fmt::format("could not separate the spheroidal eigenvalue near A = {} from its neighbours",
                    format_approx_complex(guess.separation.approx())));
  SpheroidalHarmonic harmonic{isolated->value, {}, k};
  const Complex norm = sqrt(vector->sum_squares());
  for (const Complex& component : vector->v) harmonic.mixing.push_back(component / norm);
  return harmonic;
}

}  // namespace

std::vector<SpheroidalHarmonic> enclose_spheroidal_harmonics(int s, int m, const Complex& c,
                                                             int count,
                                                             std::optional<int> extra_rows) {
  const std::vector<HarmonicGuess> guesses = approx_harmonics(s, m, c, count);
  int rows = count;
  for (const HarmonicGuess& guess : guesses) rows = std::max(rows, guess.largest + 1);
  const SpheroidalOperator matrix(
      s, m, c, rows + std::max(4, extra_rows.value_or(estimate_decay_rows(s, c, c.precision()))));
  std::vector<SpheroidalHarmonic> harmonics;
  for (const HarmonicGuess& guess : guesses) {
    SpheroidalHarmonic harmonic = enclose_harmonic(matrix, guess);
    for (const SpheroidalHarmonic& earlier : harmonics) {
      if (earlier.separation.overlaps(harmonic.separation)) {
        throw Unproved(
            fmt::format("two spheroidal eigenvalues overlap near A = {} at {} bits: expected "
                        "disjoint enclosures",
                        format_approx_complex(harmonic.separation.approx()), c.precision()));
      }
    }
    harmonics.push_back(std::move(harmonic));
  }
  return harmonics;
}

// If the derivative of the residual lies in a rectangle that excludes 0 on a box around both balls,
// the residual has at most one zero in the box.
bool is_eigenvalue_of(const SpheroidalHarmonic& harmonic, int s, int m, const Complex& c,
                      const Complex& separation) {
  const Complex box = separation.inflated(abs(harmonic.separation - separation));
  const SpheroidalOperator matrix(s, m, c, static_cast<int>(harmonic.mixing.size()));
  const std::optional<PinnedVector> vector = matrix.solve_pinned(harmonic.largest, box);
  return vector && vector->sum_squares().is_finite() && !vector->sum_squares().contains_zero();
}

}  // namespace kerrball
