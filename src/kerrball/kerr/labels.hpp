// Mode labels. See docs/reference/conventions.md.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kerrball/kerr/spin.hpp"

namespace kerrball {

/// The parameters of one Teukolsky equation: spin weight, azimuthal number and black-hole spin.
struct Sector {
  static constexpr int max_m = 1000;

  int s = -2;
  int m = 0;
  Spin a;
};

/// regular: Re omega > 0. mirror: Re omega < 0. prograde: Re omega has the sign of m a (of m if
/// a = 0; positive if m = 0). retrograde: the other sign.
enum class Branch { regular, mirror, prograde, retrograde };

/// l and n are defined at a = 0 and extended by continuity in a.
struct ModeLabel {
  int s = -2;
  int l = 2;
  int m = 2;
  int n = 0;
  Branch branch = Branch::regular;
  /// Index among modes that share all other labels: 0, 1, ... in order of damping.
  int member = 0;

  auto operator<=>(const ModeLabel&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Throw BadInput if a component is out of range.
void validate(const Sector& sector);
void validate(const ModeLabel& label);

/// Lists of label components; combine_labels() forms their Cartesian product.
struct LabelRanges {
  std::vector<int> s = {-2};
  std::vector<int> l = {};
  std::vector<int> m = {};
  std::vector<int> n = {0};
  Branch branch = Branch::regular;
  /// The paper's index q. If not empty, it replaces n and branch.
  std::vector<int> q = {};
};

/// Returns all combinations in input order of s, l, m and overtone, omitting those with
/// l < max(|s|, |m|). Throws BadInput if none remains.
std::vector<ModeLabel> combine_labels(const LabelRanges& ranges);

/// max(|s|, |m|).
int lowest_l(int s, int m);
/// The sign, 1 or -1, of Re omega on a branch.
int get_frequency_sign(Branch branch, int m, const Spin& a);
/// Returns prograde or retrograde, whichever has Re omega of the given sign.
Branch get_rotation_branch(int sign, int m, const Spin& a);
/// Returns the equivalent label whose branch is prograde or retrograde.
ModeLabel to_rotation_branch(ModeLabel label, const Spin& a);
/// The paper's index: 2n if prograde, 2n + 1 if retrograde.
int get_paper_index(const ModeLabel& label, const Spin& a);

std::string_view to_string(Branch branch);
Branch parse_branch(std::string_view text);
/// Formats a label for messages: "s = -2, (l, m, n) = (2, 2, 0), regular".
std::string describe(const ModeLabel& label);

}  // namespace kerrball
