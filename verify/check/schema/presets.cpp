#include "verify/check/schema/presets.hpp"

#include <filesystem>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {

const std::vector<Preset>& list_presets() {
  using enum ConventionKind;
  static const std::vector<Preset> presets{
      {"berti", "`n1l2mm2.dat`", "a,re,im,re_A,im_A", {{first_n, "1"}}},
      {"berti-schwarzschild",
       "`s2l2.dat`; a = 0",
       "re,im,_,n",
       {{units, "2M"}, {im_sign, "positive"}},
       {{'a', 0}}},
      {"motohashi",
       "`s-2l2m2n0.dat`",
       "a,re,im,re_A,im_A,_,_,re_B,im_B",
       {{units, "2M"}, {excitation, "16B"}}},
      {"cook",
       "`KerrQNM_l2m2n0.txt`, a dataset path in a comment, or HDF5",
       "a,re,im,re_A,im_A",
       {{mixing_phase, "any"}},
       {},
       8},
      {"qnm", "`qnm_package.txt`", "n,s,m,l,a,re,im,re_A,im_A"},
      {"aim",
       "the option only: the example of QuasinormalModes.jl; s = a = 0",
       "_,l,n,_,_,re,im",
       {},
       {{'s', 0}, {'a', 0}}},
      {"cano",
       "`n0_l2_m2_km3.txt`, with `--quantity shift`",
       "a,re_shift,im_shift",
       {{spin_units, "2M"}, {shift, "8x"}}},
      {"none", "", ""},
  };
  return presets;
}

std::vector<std::string> list_preset_names() {
  std::vector<std::string> names;
  for (const Preset& preset : list_presets()) names.push_back(preset.name);
  return names;
}

const Preset& get_preset(const std::string& name) {
  for (const Preset& preset : list_presets()) {
    if (preset.name == to_lower_case(name)) return preset;
  }
  throw BadInput("--preset: " + quote(name) + " is not one of " + join(list_preset_names(), ", "));
}

FileNameInfo parse_file_name(const std::string& path) {
  std::filesystem::path file = to_lower_case(path);
  if (file.extension() == ".gz") file = file.stem();
  const std::string stem = file.stem().string();
  FileNameInfo info;
  std::string pattern;  // the stem without the values of its labels: "nlm" for n1l2mm2
  for (std::string_view rest = stem; !rest.empty();) {
    const std::string_view start = rest;
    const bool is_at_boundary = rest.size() == stem.size() || !is_letter(rest.data()[-1]);
    if (is_at_boundary) override_labels(info.labels, consume_lettered_labels(rest));
    const std::string_view terms = start.substr(0, start.size() - rest.size());
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (terms[i] == '_' || (is_letter(terms[i]) && (i == 0 || !is_letter(terms[i - 1]))))
        pattern += terms[i];
    }
    if (!terms.empty()) continue;
    pattern += rest[0];
    rest.remove_prefix(1);
  }
  if (!info.labels.contains('l')) {
    info.labels.clear();  // a term such as n100 is then a grid size
    pattern.clear();
  }
  if (pattern == "nlm") info.preset = "berti";
  if (pattern == "slmn") info.preset = "motohashi";
  if (pattern == "kerrqnm_lmn") info.preset = "cook";
  if (pattern.starts_with("n_l_m_k")) {
    std::string_view rest = std::string_view(stem).substr(stem.find("_k") + 2);
    const bool is_negative = rest.starts_with('m');
    rest.remove_prefix(is_negative ? 1 : 0);
    if (const std::optional<int> k = consume_integer(rest); k && rest.empty()) {
      info.preset = "cano";
      info.potential = "-(r/r_plus)^(" + std::to_string(is_negative ? -*k : *k) + ")/Delta";
    }
  }
  if (contains(stem, "qnm_package")) info.preset = "qnm";
  if (pattern == "sl" && info.labels['s'] >= 0) {
    info.preset = "berti-schwarzschild";
    info.labels['s'] = -info.labels['s'];
  }
  if (contains(stem, "scalar")) info.labels.emplace('s', 0);
  if (contains(stem, "electromagnetic")) info.labels.emplace('s', -1);
  if (contains(stem, "schwarzschild")) info.labels['a'] = 0;
  return info;
}

bool has_sibling_n0(const std::string& path, const std::set<std::string>& paths) {
  if (parse_file_name(path).preset != "berti") return false;
  const std::size_t first_digit = path.rfind('/') + 2;
  return paths.contains(path.substr(0, first_digit) + "0" +
                        path.substr(path.find_first_of("lL", first_digit)));
}

}  // namespace kerrball::check
