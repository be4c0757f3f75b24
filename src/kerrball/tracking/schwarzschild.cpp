#include "kerrball/tracking/schwarzschild.hpp"

#include <map>

#include "kerrball/tracking/roots.hpp"
#include "kerrball/tracking/spheroidal.hpp"

namespace kerrball::labelling {
namespace {

constexpr double light_ring_frequency = std::numbers::inv_sqrt3 / 3;

/// The expansion in 1 / (l + 1/2) of Dolan and Ottewill (2009). Its error is 0.005 at l = 0.
ComplexDouble approx_fundamental(const Family& family) {
  const double x = 1 / (family.l + 0.5);
  const double beta = 1 - family.s * family.s;
  return light_ring_frequency * ComplexDouble(1 / x + (beta / 3 - 65.0 / 216) * x,
                                              -0.5 - (beta / 18 - 295.0 / 7776) * x * x);
}

}  // namespace

Overtones::Overtones(int s, int l) : family_{s, l, 0}, cache_(get_shared_cache(s, l)) {}

Overtones::Cache& Overtones::get_shared_cache(int s, int l) {
  static std::mutex mutex;
  static std::map<std::pair<int, int>, Cache> caches;
  const std::lock_guard lock(mutex);
  return caches[{s, l}];
}

// Counting takes about fifty evaluations, which is too slow in multiple precision. The overtones
// lie on a smooth curve there, and a root between two of them would change the gap estimate.
std::optional<Root> Overtones::find_next_by_extrapolation() const {
  const std::vector<Root>& found = cache_.roots;
  const std::size_t n = found.size();
  if (n < 3 || found.back().level == 0) return std::nullopt;
  const Root& last = found.back();
  Root predicted = last;
  predicted.omega = 3.0 * (last.omega - found[n - 2].omega) + found[n - 3].omega;
  if (predicted.omega.real() < last.gap) return std::nullopt;
  std::optional<Root> next = correct_root(family_, predicted);
  if (next && std::abs(next->gap / last.gap - 1) > 0.05) next.reset();
  return next;
}

std::optional<Root> Overtones::find_next_by_counting() const {
  const std::vector<Root>& found = cache_.roots;
  const std::size_t n = found.size();
  Root centre;
  centre.separation = spherical_eigenvalue(family_);
  centre.omega = approx_fundamental(family_);
  double radius = 0.04;
  if (n > 0) {
    const Root& last = found.back();
    const ComplexDouble spacing =
        n == 1 ? ComplexDouble(0, -light_ring_frequency) : last.omega - found[n - 2].omega;
    centre.omega = last.omega + spacing;
    centre.level = last.level;
    radius = 0.58 * magnitude(spacing);
  }
  const std::optional<std::vector<Root>> roots = find_roots_in_disc(family_, centre, radius);
  if (!roots) return std::nullopt;

  const ComplexDouble special(0, -special_damping(family_.l));
  std::optional<Root> next;
  for (Root root : *roots) {
    if (family_.s == -2 && magnitude(root.omega - special) < 1e-4 * root.gap) root.omega = special;
    if (root.omega.real() < 0) continue;  // behind the branch cut
    if (n > 0 && root.omega.imag() > found.back().omega.imag() - root.gap / 4) continue;
    if (!next || root.omega.imag() > next->omega.imag()) next = root;
  }
  return next;
}

std::optional<Root> Overtones::find_overtone(int n) {
  const std::lock_guard lock(cache_.mutex);
  std::vector<Root>& found = cache_.roots;
  while (static_cast<int>(found.size()) <= n) {
    std::optional<Root> next = find_next_by_extrapolation();
    if (!next) next = find_next_by_counting();
    if (!next) return std::nullopt;
    found.push_back(*next);
  }
  return found[n];
}

std::optional<int> Overtones::find_index(const Root& root, int max_n) {
  for (int n = 0; n <= max_n; ++n) {
    const std::optional<Root> overtone = find_overtone(n);
    if (!overtone || overtone->omega.imag() < root.omega.imag() - overtone->gap) break;
    if (magnitude(overtone->omega - root.omega) < overtone->gap / 100) return n;
  }
  return std::nullopt;
}

}  // namespace kerrball::labelling
