#include "kerrball/study/eigenfunction/projection.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/angular/spherical.hpp"
#include "kerrball/angular/spheroidal.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// Converts coefficients of spherical harmonics to coefficients of spheroidal harmonics.
void convert_to_spheroidal(std::vector<Projection>& terms, const KerrEnclosure& mode,
                           int own_index) {
  const Sector& sector = mode.sector();
  const Precision precision = mode.omega().precision() + 64;
  const Complex c = sector.a.ball(precision) * mode.omega();
  std::vector<SpheroidalHarmonic> harmonics =
      enclose_spheroidal_harmonics(sector.s, sector.m, c, static_cast<int>(terms.size()));
  // For strongly damped modes, the order in Re A need not be that of the labels.
  const auto match = std::find_if(harmonics.begin(), harmonics.end(), [&](const auto& harmonic) {
    return harmonic.separation.overlaps(mode.separation()) &&
           is_eigenvalue_of(harmonic, sector.s, sector.m, c, mode.separation());
  });
  if (match == harmonics.end()) {
    throw Unproved(fmt::format("the spheroidal harmonic of the mode needs more than {} points in x",
                               terms.size()));
  }
  SpheroidalHarmonic own_harmonic = std::move(*match);
  harmonics.erase(match);
  harmonics.insert(harmonics.begin() + own_index, std::move(own_harmonic));

  const std::vector<Projection> spherical = terms;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    terms[k].separation = harmonics[k].separation;
    terms[k].coefficient = Complex();
    for (std::size_t j = 0; j < terms.size(); ++j) {
      terms[k].coefficient += harmonics[k].mixing[j] * spherical[j].coefficient;
    }
  }
}

}  // namespace

std::vector<Projection> project_on_harmonics(const ChebyshevSeries& angular,
                                             const Complex& amplitude, Basis basis,
                                             const KerrEnclosure& mode, int l) {
  const int s = mode.sector().s;
  const int m = mode.sector().m;
  const int count = static_cast<int>(angular.coefficients().size());
  const int own_index = l - lowest_l(s, m);
  const SphericalHarmonics harmonics(s, m, count, amplitude.precision() + 4 * count);
  std::vector<Projection> terms;
  for (const Complex& coefficient : harmonics.expand_polynomial(angular)) {
    const int degree = lowest_l(s, m) + static_cast<int>(terms.size());
    terms.push_back({basis, degree, Complex(degree * (degree + 1) - s * (s + 1), 64), coefficient});
  }
  if (basis == Basis::spheroidal) convert_to_spheroidal(terms, mode, own_index);

  Real squares;
  for (const Projection& term : terms) squares += sqr(abs(term.coefficient));
  const Complex unit =
      terms.at(own_index).coefficient / abs(terms.at(own_index).coefficient) * sqrt(squares);
  for (Projection& term : terms) {
    term.normalised = term.coefficient / unit;
    term.coefficient *= amplitude;
  }
  return terms;
}

}  // namespace kerrball
