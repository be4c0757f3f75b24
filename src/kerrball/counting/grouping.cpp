#include "kerrball/counting/grouping.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "kerrball/counting/approx_sheets.hpp"

namespace kerrball::counting {
namespace {

constexpr std::size_t max_group_size = 16;

/// The l outside `group` whose eigenvalue most likely caused the collision.
int approx_colliding_l(const Sector& sector, const std::set<int>& group,
                       std::complex<double> centre, const EigenvalueCollision& collision) {
  const bool is_on_path =
      std::abs(collision.c) + std::abs(centre - collision.c) < std::abs(centre) + 1e-12;
  return approx_sheet(sector, group, group, is_on_path ? 0.99 * collision.c : centre, collision.c,
                      collision.other_eigenvalue)
      .value_or(*group.rbegin() + 1);
}

}  // namespace

void add_to_groups(std::vector<EigenvalueGroup>& groups, int l, const Sector& sector,
                   const Rectangle& region, const Deadline& deadline) {
  const auto find_group = [&](int requested_l) {
    return std::find_if(groups.begin(), groups.end(), [requested_l](const EigenvalueGroup& group) {
      return group.l.contains(requested_l);
    });
  };
  if (find_group(l) != groups.end()) return;
  std::set<int> members{l};
  std::string cause;
  while (members.size() <= max_group_size) {
    try {
      std::unique_ptr<ZeroCounter> counter;
      deadline.run([&] {
        counter = std::make_unique<ZeroCounter>(
            sector, std::vector<int>(members.begin(), members.end()), region);
      });
      std::erase_if(
          groups, [&](const EigenvalueGroup& group) { return members.contains(*group.l.begin()); });
      return groups.push_back({std::move(members), std::move(counter), ""});
    } catch (const EigenvalueCollision& collision) {
      const int colliding_l = approx_colliding_l(
          sector, members, sector.a.exact().approx() * region.centre_point(), collision);
      members.insert(colliding_l);
      if (const auto other = find_group(colliding_l); other != groups.end())
        members.insert(other->l.begin(), other->l.end());
      cause = fmt::format("more than {} angular eigenvalues collide there", max_group_size);
    } catch (const Unproved& failure) {
      cause = failure.what();
      break;
    }
  }
  groups.push_back({{l}, nullptr, cause});
}

}  // namespace kerrball::counting
