#include "kerrball/study/spectrum_extras.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <utility>
#include <vector>

#include "kerrball/study/progress.hpp"

namespace kerrball {
namespace {

/// |1 - coarse / fine|, unless one is absent or `fine` may be 0.
std::optional<double> compute_relative_difference(const auto& fine, const auto& coarse) {
  if (!fine || !coarse || fine->contains_zero()) return std::nullopt;
  const double difference = abs(1 - coarse->midpoint() / fine->midpoint()).approx();
  return std::isfinite(difference) ? std::optional(difference) : std::nullopt;
}

}  // namespace

void add_spectrum_extras(SectorSpectrum& spectrum, const SpectrumRequest& request,
                         const MatrixSpectrum* coarse, const Execution& execution) {
  const auto prove_extras = [&](const Grid& grid, const std::vector<Complex>& omegas, long digits) {
    return prove_matrix_extras(request.make_problem(spectrum.sector, grid), request.extras, omegas,
                               digits, prefix_progress(execution, grid.to_string() + ": "));
  };
  std::vector<SpectrumRow>& rows = spectrum.rows;
  std::vector<Complex> omegas(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) omegas[i] = rows[i].eigenvalue.omega();
  std::vector<MatrixExtras> extras = prove_extras(request.grid, omegas, request.proof.digits);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].extras = std::move(extras[i]);
  if (coarse == nullptr) return;

  for (Complex& omega : omegas) {
    const std::complex<double> z = omega.approx();
    const auto get_distance = [&](const MatrixEigenvalue& value) {
      return std::norm(value.omega().approx() - z);
    };
    omega = std::ranges::min_element(coarse->eigenvalues, {}, get_distance)->omega();
  }
  extras = prove_extras(request.coarse_grid(), omegas, std::min(request.proof.digits, 30L));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    SpectrumRow& row = rows[i];
    row.condition_difference =
        compute_relative_difference(row.extras.condition, extras[i].condition);
    row.amplitude_difference =
        compute_relative_difference(row.extras.amplitude, extras[i].amplitude);
  }
}

}  // namespace kerrball
