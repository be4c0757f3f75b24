#include "kerrball/eigen/gershgorin.hpp"

#include <algorithm>

#include "kerrball/ball/disc.hpp"
#include "kerrball/ball/magnitude.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball::eigen {
namespace {

constexpr Precision disc_bound_precision = 64;

/// Bounds on row and column i of M = X^-1 A X = D + G.
struct RowBounds {
  Disc disc;      ///< Gershgorin's disc; its radius is at least diagonal + row
  Real diagonal;  ///< bounds |M_ii - centre|
  Real row;       ///< bounds the sum of |M_ij| over j != i
  Real column;    ///< bounds every |M_ji| with j != i
};

/// G = F + E G. If the rows of |E| sum to e_i <= e < 1, column j of G is thus at most
/// g_j = max_i |F_ij| / (1 - e), and |G_ij - F_ij| <= e_i g_j.
std::optional<std::vector<RowBounds>> compute_gershgorin_discs(const Residuals& residuals) {
  const Matrix& f = residuals.f();
  const long n = f.rows();
  std::vector<Magnitude> e_rows(n), f_rows(n), f_columns(n);
  Magnitude e_norm;
  for (long i = 0; i < n; ++i) {
    for (long j = 0; j < n; ++j) {
      const Magnitude size = Magnitude::from_ball(f.entry(i, j));
      if (j != i) f_rows[i] += size;
      f_columns[j].update_max(size);
      e_rows[i] += Magnitude::from_ball(residuals.e().entry(i, j));
    }
    e_norm.update_max(e_rows[i]);
  }
  const Real margin = 1 - e_norm.to_real();
  if (!is_certainly_positive(margin)) return std::nullopt;

  std::vector<RowBounds> discs(n);
  Real g_sum(0, disc_bound_precision);
  for (long j = 0; j < n; ++j) {
    discs[j].column = f_columns[j].to_real() / margin;
    g_sum += discs[j].column;
  }
  const Residuals::Sizes& sizes = residuals.sizes();
  const Precision precision = std::max(sizes.a - sizes.tolerance, 0L) + disc_bound_precision;
  for (long i = 0; i < n; ++i) {
    const Complex entry = residuals.values()[i].at(precision) + f.get(i, i);
    RowBounds& bounds = discs[i];
    bounds.diagonal =
        Magnitude::from_radius(entry.raw()).to_real() + e_rows[i].to_real() * bounds.column;
    bounds.row = f_rows[i].to_real() + e_rows[i].to_real() * g_sum;
    bounds.disc = Disc(entry.midpoint(), bounds.diagonal + bounds.row);
    if (!entry.is_finite() || !bounds.disc.is_finite()) return std::nullopt;
  }
  return discs;
}

/// The indices of a group of discs, and their bounding box.
struct Cluster {
  Complex box;
  std::vector<long> members;
};

/// Merges the discs' boxes until they are disjoint. A box then contains as many eigenvalues as
/// discs.
std::vector<Cluster> merge_clusters(const std::vector<RowBounds>& discs) {
  std::vector<Cluster> clusters;
  for (long i = 0; i < std::ssize(discs); ++i) {
    check_interrupt();
    Cluster next{discs[i].disc.ball(), {i}};
    const auto intersects = [&](const Cluster& other) { return other.box.overlaps(next.box); };
    for (auto other = std::find_if(clusters.begin(), clusters.end(), intersects);
         other != clusters.end();
         other = std::find_if(clusters.begin(), clusters.end(), intersects)) {
      acb_union(next.box.raw(), next.box.raw(), other->box.raw(), next.box.precision());
      next.members.insert(next.members.end(), other->members.begin(), other->members.end());
      clusters.erase(other);
    }
    clusters.push_back(std::move(next));
  }
  return clusters;
}

/// Let disc i lie at least `gap` from all others, and v be the eigenvector of its eigenvalue z.
/// The row of the largest other |v_k| gives |v_k| <= |v_i| column / gap. Row i then gives
/// |z - centre| <= diagonal + row column / gap, which is of second order.
Complex refine_isolated_disc(const std::vector<RowBounds>& discs, long i, const Complex& box) {
  const auto& [disc, diagonal, row, column] = discs[i];
  Real gap, distance;
  Complex difference;
  arb_pos_inf(gap.raw());
  for (long k = 0; k < std::ssize(discs); ++k) {
    if (k == i) continue;
    acb_sub(difference.raw(), disc.centre.raw(), discs[k].disc.centre.raw(), disc_bound_precision);
    acb_abs(distance.raw(), difference.raw(), disc_bound_precision);
    const Real clearance = (distance - disc.radius - discs[k].disc.radius).lower();
    if (is_certainly_less(clearance, gap)) gap = clearance;
  }
  if (!is_certainly_positive(gap)) return box;
  const Complex smaller = disc.centre.inflated(diagonal + row * column / gap);
  return box.contains(smaller) ? smaller : box;
}

}  // namespace

std::optional<std::vector<MatrixEnclosure>> GershgorinProof::enclose(const Residuals& residuals,
                                                                     const Engine& engine) {
  const std::optional<std::vector<RowBounds>> discs = compute_gershgorin_discs(residuals);
  if (!discs) return std::nullopt;
  const std::vector<Cluster> clusters = merge_clusters(*discs);
  std::vector<MatrixEnclosure> spectrum(discs->size(), MatrixEnclosure({}, 0));
  engine.for_each(std::ssize(clusters), [&](long c) {
    const Cluster& cluster = clusters[c];
    const long count = std::ssize(cluster.members);
    const Complex ball =
        count == 1 ? refine_isolated_disc(*discs, cluster.members[0], cluster.box) : cluster.box;
    for (const long i : cluster.members) spectrum[i] = MatrixEnclosure(ball, count);
  });
  return spectrum;
}

}  // namespace kerrball::eigen
