#include "kerrball/kerr/labels.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include <fmt/format.h>

#include "kerrball/support/choice.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

int get_prograde_sign(int m, const Spin& a) {
  if (m == 0) return 1;
  return (m > 0) == (a.sign() >= 0) ? 1 : -1;
}

void validate_spin_weight(int s) {
  if (s < -2 || s > 2) {
    throw BadInput(fmt::format("spin weight s = {} is out of range: expected -2 <= s <= 2", s));
  }
}

std::vector<std::pair<int, Branch>> list_overtones_and_branches(const LabelRanges& ranges) {
  std::vector<std::pair<int, Branch>> pairs;
  for (const int q : ranges.q) {
    if (q < 0) throw BadInput(fmt::format("q = {} is out of range: expected q >= 0", q));
    pairs.emplace_back(q / 2, q % 2 == 0 ? Branch::prograde : Branch::retrograde);
  }
  if (pairs.empty()) {
    for (const int n : ranges.n) pairs.emplace_back(n, ranges.branch);
  }
  return pairs;
}

}  // namespace

void validate(const Sector& sector) {
  validate_spin_weight(sector.s);
  if (sector.m < -Sector::max_m || sector.m > Sector::max_m) {
    throw BadInput(
        fmt::format("m = {} is out of range: expected |m| <= {}", sector.m, Sector::max_m));
  }
}

void validate(const ModeLabel& label) {
  validate_spin_weight(label.s);
  if (label.l < std::abs(label.s)) {
    throw BadInput(
        fmt::format("l = {} is out of range for s = {}: expected l >= |s|", label.l, label.s));
  }
  if (label.m < -label.l || label.m > label.l) {
    throw BadInput(
        fmt::format("m = {} is out of range for l = {}: expected |m| <= l", label.m, label.l));
  }
  if (label.n < 0) {
    throw BadInput(fmt::format("overtone n = {} is out of range: expected n >= 0", label.n));
  }
  if (label.member < 0)
    throw BadInput(fmt::format("member = {} is out of range: expected member >= 0", label.member));
}

std::vector<ModeLabel> combine_labels(const LabelRanges& ranges) {
  const std::vector<std::pair<int, Branch>> overtones = list_overtones_and_branches(ranges);
  constexpr long max_combinations = 10000000;
  double combinations = 1;
  for (const std::size_t count :
       {ranges.s.size(), ranges.l.size(), ranges.m.size(), overtones.size()}) {
    combinations *= static_cast<double>(count);
  }
  if (combinations == 0)
    throw BadInput(
        fmt::format("a label list is empty: s, l, m and n have {}, {}, {} and {} values, expected "
                    "at least 1 each",
                    ranges.s.size(), ranges.l.size(), ranges.m.size(), overtones.size()));
  if (combinations > max_combinations) {
    throw BadInput(fmt::format("s, l, m and n form {:.3g} combinations: expected at most {}",
                               combinations, max_combinations));
  }
  std::vector<ModeLabel> labels;
  for (const int s : ranges.s) {
    validate_spin_weight(s);
    for (const int l : ranges.l) {
      for (const int m : ranges.m) {
        if (l >= 0 && l < lowest_l(s, m)) continue;
        for (const auto& [n, branch] : overtones) {
          labels.push_back({s, l, m, n, branch});
          validate(labels.back());
        }
      }
    }
  }
  // If all combinations were omitted, validating the first one throws with the reason.
  if (labels.empty()) validate(ModeLabel{ranges.s[0], ranges.l[0], ranges.m[0]});
  return labels;
}

int lowest_l(int s, int m) { return std::max(std::abs(s), std::abs(m)); }

int get_frequency_sign(Branch branch, int m, const Spin& a) {
  if (branch == Branch::regular) return 1;
  if (branch == Branch::mirror) return -1;
  return branch == Branch::prograde ? get_prograde_sign(m, a) : -get_prograde_sign(m, a);
}

Branch get_rotation_branch(int sign, int m, const Spin& a) {
  return sign == get_prograde_sign(m, a) ? Branch::prograde : Branch::retrograde;
}

ModeLabel to_rotation_branch(ModeLabel label, const Spin& a) {
  label.branch = get_rotation_branch(get_frequency_sign(label.branch, label.m, a), label.m, a);
  return label;
}

int get_paper_index(const ModeLabel& label, const Spin& a) {
  return 2 * label.n + (to_rotation_branch(label, a).branch == Branch::retrograde ? 1 : 0);
}

std::string_view to_string(Branch branch) {
  constexpr std::array names{"regular", "mirror", "prograde", "retrograde"};
  return names.at(static_cast<std::size_t>(branch));
}

Branch parse_branch(std::string_view text) {
  return parse_choice(text,
                      {Branch::regular, Branch::mirror, Branch::prograde, Branch::retrograde});
}

std::string describe(const ModeLabel& label) {
  return fmt::format("s = {}, (l, m, n) = ({}, {}, {}), {}{}", label.s, label.l, label.m, label.n,
                     to_string(label.branch),
                     label.member > 0 ? fmt::format(", member {}", label.member) : "");
}

}  // namespace kerrball
