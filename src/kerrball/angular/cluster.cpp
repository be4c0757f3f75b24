#include "kerrball/angular/cluster.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/bounds.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

constexpr Precision seed_bits = 64;
/// Radius in c. Eigenvalues that a cell of this size does not separate count as a collision.
constexpr double min_cell_radius = 1e-5;
/// So do eigenvalues that need more than max_small_cells cells below this radius.
constexpr double small_cell_radius = 0.02;
constexpr long max_small_cells = 400;

bool has_overlap(const std::vector<Complex>& balls, const Complex& z) {
  return std::any_of(balls.begin(), balls.end(), [&](const Complex& b) { return b.overlaps(z); });
}

double approx_largest_modulus(const Rectangle& rectangle) {
  return std::abs(rectangle.centre_point()) + rectangle.approx_radius();
}

}  // namespace

EigenvalueCollision::EigenvalueCollision(std::complex<double> location, std::complex<double> other)
    : Unproved(
          fmt::format("two angular eigenvalues coincide or cannot be separated near a omega = {}",
                      format_approx_complex(location))),
      c(location),
      other_eigenvalue(other) {}

EigenvalueCluster EigenvalueCluster::track_along_line(int s, int m, const std::vector<int>& l,
                                                      const Complex& c) {
  Family family{s, m, l, c};
  std::sort(family.l.begin(), family.l.end());
  if (l.empty() || std::adjacent_find(family.l.begin(), family.l.end()) != family.l.end() ||
      family.l.front() < std::max(std::abs(s), std::abs(m))) {
    throw std::invalid_argument(fmt::format(
        "l = [{}]: expected one or more distinct l >= max(|s|, |m|), with s = {} and m = {}",
        fmt::join(l, ", "), s, m));
  }
  Seed seed;
  for (const long degree : l)
    seed.eigenvalues.emplace_back(degree * (degree + 1) - s * (s + 1), seed_bits);
  return {std::move(family), {.re_high = 1}, seed};
}

EigenvalueCluster EigenvalueCluster::track_over_region(int s, int m, const std::vector<int>& l,
                                                       const Complex& scale,
                                                       const Rectangle& region) {
  const Rectangle::Point middle = region.centre_point();
  const EigenvalueCluster line =
      track_along_line(s, m, l, scale * Complex::from_double(middle, seed_bits));
  return {{s, m, line.l(), scale}, region, {middle, line.compute_seed(1).eigenvalues}};
}

EigenvalueCluster EigenvalueCluster::continue_to(const Rectangle& region,
                                                 Rectangle::Point common_point) const {
  if (!region.contains(common_point) || !region_.contains(common_point))
    throw std::invalid_argument(
        fmt::format("common_point = {}: expected a point of both rectangles",
                    format_approx_complex(common_point)));
  return {family_, region, compute_seed(common_point)};
}

EigenvalueCluster::EigenvalueCluster(Family family, const Rectangle& region, const Seed& seed)
    : family_(std::move(family)),
      region_(region),
      block_(SpheroidalBlock::create_around(
          family_.s, family_.m, l().front(), l().back(),
          std::abs(family_.scale.approx()) * approx_largest_modulus(region))) {
  cover_rectangle(region, seed);
}

EigenvalueCluster::Seed EigenvalueCluster::compute_seed(Rectangle::Point z) const {
  return {z, enclose_at(Complex::from_double(z, seed_bits))};
}

// The two halves share a connected side. Clusters that agree at one point of it agree on all of it,
// since each is continuous and separated from the other eigenvalues.
void EigenvalueCluster::cover_rectangle(const Rectangle& rectangle, const Seed& seed) {
  check_interrupt();
  if (try_add_cell(rectangle, seed)) return;
  const double scale = std::abs(family_.scale.approx());
  const double max_cells = 1000 + 500 * std::pow(scale * region_.approx_radius(), 2);
  const long small_cells = std::ranges::count_if(cells_, [&](const Cell& cell) {
    return scale * cell.rectangle.approx_radius() < small_cell_radius;
  });
  if (small_cells > max_small_cells || !(scale * rectangle.approx_radius() > min_cell_radius) ||
      static_cast<double>(cells_.size()) > max_cells) {
    throw locate_collision(seed);
  }
  auto [first, second] = rectangle.bisect();
  const Rectangle shared_side{second.re_low, first.re_high, second.im_low, first.im_high};
  if (!first.contains(seed.z)) std::swap(first, second);
  cover_rectangle(first, seed);
  cover_rectangle(second, compute_seed(shared_side.centre_point()));
}

// The k boxes that are connected to the seed by overlaps must be disjoint from the rest. They then
// contain k eigenvalues at every point, and at the seed point these are the k of the seed.
bool EigenvalueCluster::try_add_cell(const Rectangle& rectangle, const Seed& seed) {
  const Complex c = family_.scale * Complex::from_double(rectangle.centre_point(), seed_bits);
  Cell cell{rectangle, {}, block_.enclose(c, upper_abs(family_.scale) * rectangle.radius())};
  std::vector<Complex>& others = cell.others.boxes;
  const auto is_reached = [&](const Complex& box) {
    return has_overlap(seed.eigenvalues, box) || has_overlap(cell.inside, box);
  };
  for (auto box = others.begin(); box != others.end();) {
    if (is_reached(*box)) {
      cell.inside.push_back(*box);
      others.erase(box);
      box = others.begin();
    } else {
      ++box;
    }
  }
  const auto is_separated = [&](const Complex& ball) { return cell.others.excludes(ball); };
  if (cell.inside.size() != l().size() ||
      !std::all_of(cell.inside.begin(), cell.inside.end(), is_separated) ||
      !std::all_of(seed.eigenvalues.begin(), seed.eigenvalues.end(), is_separated)) {
    return false;
  }
  cells_.push_back(std::move(cell));
  return true;
}

EigenvalueCollision EigenvalueCluster::locate_collision(const Seed& seed) const {
  const std::complex<double> c = family_.scale.approx() * seed.z;
  const auto get_seed_distance = [&](std::complex<double> value) {
    double min_distance = INFINITY;
    for (const Complex& member : seed.eigenvalues)
      min_distance = std::min(min_distance, std::abs(member.approx() - value));
    return min_distance;
  };
  std::vector<SpheroidalBlock::Guess> guesses = block_.approx_eigenvalues(c);
  std::sort(guesses.begin(), guesses.end(), [&](auto x, auto y) {
    return get_seed_distance(x.value) < get_seed_distance(y.value);
  });
  return {c, guesses.at(l().size()).value};
}

std::vector<Complex> EigenvalueCluster::enclose_at(const Complex& z) const {
  const Complex c = family_.scale.at(z.precision()) * z;
  std::vector<Complex> eigenvalues;
  for (const SpheroidalBlock::Guess& guess : block_.approx_eigenvalues(c.approx())) {
    const Complex point = Complex::from_double(guess.value, seed_bits);
    if (!contains(z, point)) continue;
    const auto found = isolate_eigenvalue({family_.s, guess.l, family_.m}, c, point);
    if (found && contains(z, found->value) && !has_overlap(eigenvalues, found->value))
      eigenvalues.push_back(found->value);
  }
  if (eigenvalues.size() != l().size())
    throw Unproved(fmt::format(
        "could not separate the angular eigenvalues at a omega = {}: isolated {}, expected {}",
        format_approx_complex(c.approx()), eigenvalues.size(), l().size()));
  return eigenvalues;
}

std::vector<Complex> EigenvalueCluster::enclose_eigenvalues(const Complex& z) const {
  const Rectangle bounds = Rectangle::from_ball(z);
  std::vector<Complex> boxes;
  for (const Cell& cell : cells_) {
    if (!cell.rectangle.intersects(bounds)) continue;
    for (const Complex& box : cell.inside) {
      const auto overlapping = std::find_if(
          boxes.begin(), boxes.end(), [&](const Complex& other) { return other.overlaps(box); });
      if (overlapping == boxes.end()) {
        boxes.push_back(box);
      } else {
        acb_union(overlapping->raw(), overlapping->raw(), box.raw(), seed_bits);
      }
    }
  }
  return boxes;
}

bool EigenvalueCluster::contains(const Complex& z, const Complex& separation) const {
  if (!z.is_finite()) return false;
  const Rectangle bounds = Rectangle::from_ball(z);
  return region_.intersects(bounds) &&
         std::all_of(cells_.begin(), cells_.end(), [&](const Cell& cell) {
           return !cell.rectangle.intersects(bounds) || cell.others.excludes(separation);
         });
}

}  // namespace kerrball
