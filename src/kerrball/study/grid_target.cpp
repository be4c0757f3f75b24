#include "kerrball/study/grid_target.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/collocation/approx_resolution.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

double compute_search_radius(const ModeLabel& label, const KerrEnclosure& kerr) {
  std::vector<ModeLabel> neighbours(3, label);
  neighbours[0].n -= 1;
  neighbours[1].n += 1;
  neighbours[2].branch = label.branch == Branch::prograde ? Branch::retrograde : Branch::prograde;
  double search_radius = 0.1;
  for (ModeLabel& neighbour : neighbours) {
    if (neighbour.n < 0 || neighbour.n > max_overtone) continue;
    neighbour.member = 0;
    const auto guess = locate_mode(neighbour, {kerr.sector().a}).front().guess;
    if (!guess) continue;
    // Two labels of the same frequency, as on the imaginary axis, are not neighbours.
    const double distance = std::abs(guess->omega.approx() - kerr.omega().approx());
    if (distance > 1e-7) search_radius = std::min(search_radius, distance / 2);
  }
  return search_radius;
}

const KerrEnclosure& require_enclosure(const ModeResult& mode) {
  if (!mode.enclosure) throw Unproved(mode.cause);
  return *mode.enclosure;
}

}  // namespace

GridTarget::GridTarget(const ModeResult& mode)
    : label_(mode.label),
      kerr_(require_enclosure(mode)),
      search_radius_(compute_search_radius(label_, kerr_)) {}

void GridTarget::refine_mode(long digits) { kerr_ = kerrball::refine_mode(kerr_, digits); }

void GridTarget::require_angular_points(const Grid& grid) const {
  if (grid.n2 >= get_min_angular_points(label_)) return;
  throw Unproved(fmt::format("l = {} needs at least {} points in x", label_.l,
                             get_min_angular_points(label_)));
}

// The next l lies about 2 l away in A.
void GridTarget::require_same_l(const MatrixEigenvalue& eigenvalue) const {
  const auto& separation = eigenvalue.separation();
  if (separation && std::abs((*separation - kerr_.separation()).approx()) > std::max(1, label_.l)) {
    throw Unproved(
        fmt::format("the eigenvalue near the mode belongs to another l than {}", label_.l));
  }
}

MatrixEigenvalue GridTarget::prove_eigenvalue(Gauge gauge, const Grid& grid, long digits) const {
  require_angular_points(grid);
  MatrixEigenvalue found = prove_matrix_eigenvalue({kerr_.sector(), gauge, grid}, kerr_.omega(),
                                                   kerr_.separation(), digits, search_radius_);
  require_same_l(found);
  return found;
}

MatrixEigenpair GridTarget::prove_eigenpair(Gauge gauge, const Grid& grid, long digits) const {
  require_angular_points(grid);
  MatrixEigenpair found = prove_matrix_eigenpair({kerr_.sector(), gauge, grid}, kerr_.omega(),
                                                 kerr_.separation(), digits, search_radius_);
  require_same_l(found.eigenvalue);
  return found;
}

std::optional<Grid> GridTarget::find_finer_grid(Gauge gauge, const Grid& grid,
                                                const Grid& max_grid) const {
  constexpr int max_trial_count = 4;
  const Grid min_grid{grid.n1, std::max(grid.n2, get_min_angular_points(label_))};
  const auto estimate_grid = [&](double tolerance) {
    tolerance = std::min(tolerance, search_radius_ / 4 / std::abs(kerr_.omega().approx()));
    return ApproxResolution({kerr_.sector(), gauge, min_grid}, max_grid, tolerance)
        .find_grid(kerr_.omega(), kerr_.separation());
  };
  // An eigenvector is about 30 times less accurate than its eigenvalue.
  std::optional<Grid> finer = estimate_grid(1e-4);
  if (!finer) finer = estimate_grid(1e-3);
  for (int trial = 0; finer && trial < max_trial_count; ++trial) {
    try {
      prove_eigenvalue(gauge, *finer, 10);
      if (*finer != grid) return finer;
    } catch (const Unproved&) {
      finer->n2 = std::min(finer->n2 + 1 + finer->n2 / 8, max_grid.n2);
    }
    finer->n1 = std::min(finer->n1 + 1 + finer->n1 / 4, max_grid.n1);
  }
  return std::nullopt;
}

MatrixEigenpair GridTarget::find_eigenpair_or_suggest_grid(Gauge gauge, const Grid& grid,
                                                           long digits) const {
  try {
    return prove_eigenpair(gauge, grid, digits);
  } catch (const Unproved& error) {
    const Grid max_grid{Grid::max_points, Grid::max_points};
    const std::optional<Grid> finer = find_finer_grid(gauge, grid, max_grid);
    throw Unproved(
        finer ? fmt::format("{}; a finer grid works: --grid {}", error.what(), finer->to_string())
              : fmt::format("{}; no finer grid, up to {}, was found to work", error.what(),
                            max_grid.to_string()));
  }
}

int get_min_angular_points(const ModeLabel& label) {
  return label.l - lowest_l(label.s, label.m) + 1;
}

void validate_grids(const std::vector<Spin>& spins, const std::vector<Gauge>& gauges,
                    const Grid& grid) {
  if (gauges.empty()) throw BadInput("gauges is empty: expected at least one gauge");
  for (const Gauge gauge : gauges) {
    for (const Spin& a : spins) validate(CollocationProblem{{.a = a}, gauge, grid});
  }
}

}  // namespace kerrball
