#include "kerrball/tracking/members.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "kerrball/tracking/roots.hpp"
#include "kerrball/tracking/schwarzschild.hpp"
#include "kerrball/tracking/track.hpp"

namespace kerrball::labelling {
namespace {

std::vector<Member> find_members(const Family& family) {
  std::vector<Member> members;
  const std::optional<Root> special = Overtones(family.s, family.l).find_overtone(paired_overtone);
  if (!special) return members;
  for (Root start : find_roots_in_disc(family, *special, 0.05).value_or(std::vector<Root>{})) {
    if (get_axis_side(start) == 0) start = *special;
    if (const auto emergence = Track(family, start).find_emergence()) {
      members.push_back({start, *emergence});
    }
  }
  std::sort(members.begin(), members.end(),
            [](const Member& x, const Member& y) { return x.emergence > y.emergence; });
  return members;
}

}  // namespace

const std::vector<Member>& get_paired_members(int m) {
  static std::mutex mutex;
  static std::map<int, std::vector<Member>> cache;
  const std::lock_guard lock(mutex);
  if (!cache.contains(m)) cache.emplace(m, find_members({-2, 2, m}));
  return cache.at(m);
}

}  // namespace kerrball::labelling
