#include "kerrball/collocation/filter.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {

void require_coarser(const Grid& coarse, const Grid& fine) {
  if (coarse.n1 >= fine.n1 || coarse.n2 > fine.n2) {
    throw BadInput(
        fmt::format("the coarse grid {} is not coarser than {}: expected fewer points in sigma, "
                    "and no more in x",
                    coarse.to_string(), fine.to_string()));
  }
}

std::vector<double> compute_grid_differences(const std::vector<MatrixEigenvalue>& fine,
                                             const std::vector<MatrixEigenvalue>& coarse) {
  std::vector<std::complex<double>> approx_coarse(coarse.size());
  std::transform(coarse.begin(), coarse.end(), approx_coarse.begin(),
                 [](const MatrixEigenvalue& value) { return value.omega().approx(); });
  std::vector<double> differences;
  for (const MatrixEigenvalue& value : fine) {
    check_interrupt();
    const Complex& omega = value.omega();
    const std::complex<double> z = omega.approx();
    // Doubles exclude all but the nearest candidates, whose distances need higher precision.
    double min_distance = std::numeric_limits<double>::infinity();
    for (std::size_t k = 0; k < coarse.size(); ++k) {
      const double search_radius = min_distance + 1e-14 * (std::abs(z.real()) + std::abs(z.imag()));
      if (std::norm(approx_coarse[k] - z) > search_radius * search_radius) continue;
      min_distance =
          std::min(min_distance, abs(coarse[k].omega().midpoint() - omega.midpoint()).approx());
    }
    const bool is_zero = omega.contains_zero() || z == 0.0;
    differences.push_back(is_zero ? min_distance : min_distance / std::abs(z));
  }
  return differences;
}

}  // namespace kerrball
