#include "verify/check/schema/names.hpp"

#include <algorithm>
#include <set>

#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {
namespace {

/// A recognised token: a modifier, or else the name of a value.
struct NameToken {
  std::string text;
  const ModifierNames* modifier = nullptr;
  Role role = Role::unknown;
  std::size_t item = 0;
  bool is_weak = false;
};

/// Whether any table contains the token. This rejects most substrings of a name quickly.
bool is_known_token(std::string_view text) {
  static const std::set<std::string_view> known = [] {
    std::set<std::string_view> tokens;
    const auto add_tokens = [&](std::string_view list) {
      for (const std::string_view token : split(list, ' ')) tokens.insert(token);
    };
    for (const ModifierNames& row : list_modifier_names()) add_tokens(row.names);
    for (const RoleNames& row : list_role_names())
      add_tokens(row.names), add_tokens(row.weak_names);
    for (const Quantity& quantity : list_quantities()) {
      for (const InputSpec& input : quantity.inputs) add_tokens(input.names);
      for (const OutputSpec& output : quantity.outputs)
        add_tokens(output.names), add_tokens(output.weak_names);
    }
    return tokens;
  }();
  return known.contains(text);
}

/// Splits a name into tokens, longest first. Tokens may be adjacent without punctuation or a change
/// of case, as in "reomega", only in a name that contains a value.
class NameTokenizer {
 public:
  NameTokenizer(std::string_view text, const Quantity& quantity, bool has_index)
      : letters_(strip_punctuation(text)), quantity_(quantity), has_index_(has_index) {
    char previous = ' ';
    for (const char c : text) {
      const bool continues_token =
          is_digit(c) ? is_digit(previous)
                      : is_letter(previous) && (is_upper_case(previous) || !is_upper_case(c));
      if (is_letter(c) || is_digit(c)) is_boundary_.push_back(!continues_token);
      previous = c;
    }
    is_boundary_.push_back(true);
    for (std::size_t start = 0, end = 0; start < letters_.size(); start = end) {
      end = consume_run(start, 0);
      if (end > 0) continue;
      for (end = start + 1; !is_boundary_[end];) ++end;
      unknown.push_back(letters_.substr(start, end - start));
    }
  }

  std::vector<NameToken> tokens;
  std::vector<std::string> unknown;

 private:
  std::optional<NameToken> find_token(const std::string& text) const {
    for (std::size_t i = 0; i < quantity_.inputs.size(); ++i) {
      if (!has_index_ && is_one_of(text, quantity_.inputs[i].names))
        return {{text, nullptr, Role::input, i}};
    }
    for (std::size_t i = 0; i < quantity_.outputs.size(); ++i) {
      const bool is_weak = is_one_of(text, quantity_.outputs[i].weak_names);
      if (is_weak || is_one_of(text, quantity_.outputs[i].names))
        return {{text, nullptr, Role::output, i, is_weak}};
    }
    for (const RoleNames& row : list_role_names().subspan(static_cast<std::size_t>(Role::omega))) {
      const bool is_weak = is_one_of(text, row.weak_names);
      if (quantity_.belongs_to_mode() && (is_weak || is_one_of(text, row.names)))
        return {{text, nullptr, row.role, 0, is_weak}};
    }
    for (const ModifierNames& row : list_modifier_names()) {
      if (is_one_of(text, row.names)) return {{text, &row}};
    }
    return std::nullopt;
  }

  /// Consumes tokens up to a boundary and returns its offset, or consumes none and returns 0.
  std::size_t consume_run(std::size_t start, int run_length) {
    constexpr int max_run_length = 5;
    constexpr std::size_t max_token_length = 20;
    for (std::size_t end = std::min(letters_.size(), start + max_token_length); end > start;
         --end) {
      if (!is_known_token(std::string_view(letters_).substr(start, end - start))) continue;
      const std::optional<NameToken> token = find_token(letters_.substr(start, end - start));
      if (!token) continue;
      // Short tokens would be found inside unrelated words, such as "f" in "ref".
      const bool is_isolated = is_boundary_[start] && is_boundary_[end];
      const bool is_scaled_f = token->text == "f" && is_boundary_[end] && run_length > 0 &&
                               is_one_of(tokens.back().text, "m 2pi");
      if (((token->is_weak && token->text != "a") || is_one_of(token->text, "n in")) &&
          !is_isolated && !is_scaled_f)
        continue;
      tokens.push_back(*token);
      const auto is_value = [](const NameToken& x) { return x.modifier == nullptr; };
      if (is_isolated || (is_boundary_[end] && std::any_of(tokens.begin(), tokens.end(), is_value)))
        return end;
      if (!is_boundary_[end] && run_length + 1 < max_run_length) {
        if (const std::size_t run_end = consume_run(end, run_length + 1); run_end > 0)
          return run_end;
      }
      tokens.pop_back();
    }
    return 0;
  }

  std::string letters_;
  const Quantity& quantity_;
  bool has_index_;
  /// Whether a token starts at each letter: after punctuation, or at a change of character class.
  std::vector<bool> is_boundary_;
};

/// Removes a column number, such as "3:" or "[3]".
std::string_view strip_column_number(std::string_view text) {
  const std::size_t end = text.find_first_not_of("([0123456789");
  const bool is_numbered = end > 0 && end < std::min<std::size_t>(4, text.size()) &&
                           contains_any(text.substr(end, 1), end < 3 ? ":)].=" : ":)]=") &&
                           std::any_of(text.begin() + end, text.end(), is_letter);
  return trim(is_numbered ? text.substr(end + 1) : text);
}

/// Removes a unit such as [1/M], and returns whether it is a power of M.
bool strip_mass_unit(std::string_view& text) {
  for (const std::string_view unit : {"[1/m]", "(1/m)", "[m^-1]", "[m]", "(m)", "(m=1)", "[-]"}) {
    if (!to_lower_case(text).ends_with(unit)) continue;
    text = trim(text.substr(0, text.size() - unit.size()));
    return unit != "[-]";
  }
  return false;
}

ColumnName parse_label_name(std::string_view text, bool ignores_case) {
  if (text == "M" && !ignores_case) return {.role = Role::mass, .token = "M", .is_weak = true};
  if (text == "Q" || (is_one_of(text, "S L N") && !ignores_case)) return {};
  std::string token = strip_punctuation(text);
  if (is_one_of(text, "l' ell'")) token += "prime";
  for (const std::string_view suffix : {"msun", "msol", "modot", "solar", "solarmasses"}) {
    if (!token.ends_with(suffix)) continue;
    token.resize(token.size() - suffix.size());
    if (token.empty() || is_one_of(token, "m mf")) token = "mass";
  }
  std::string order = token;
  if (const std::size_t ell = order.find("ell"); ell < order.size()) order.erase(ell, 2);
  if (order.size() > 1 && order != "lp" && contains_only(order, "slmnp") && contains(order, "l") &&
      std::set(order.begin(), order.end()).size() == order.size())
    return {.role = Role::packed, .token = order};
  for (const RoleNames& row : list_role_names().first(static_cast<std::size_t>(Role::omega))) {
    if (!is_one_of(token, row.names) && !is_one_of(token, row.weak_names)) continue;
    return {.role = row.role,
            .token = row.role == Role::packed ? "" : token,
            .is_weak = !is_one_of(token, row.names) || is_one_of(text, "S L M N")};
  }
  return {};
}

/// A label with a neutral prefix or suffix: l_index, mode_n, hat_n, a_values, chi_final.
ColumnName parse_padded_label(std::string_view text) {
  const std::size_t gap = text.find_first_of("_ ");
  if (gap == std::string_view::npos) return {};
  const std::string suffix = to_lower_case(text.substr(gap + 1));
  const bool is_counter = is_one_of(suffix, "index idx number mode hat");
  const bool is_spin_suffix =
      is_one_of(suffix, "final float kerr bh rem remnant") && text[0] != 'A';
  ColumnName name;
  if (is_counter || is_spin_suffix || is_one_of(suffix, "value values vals list")) {
    name = parse_label_name(text.substr(0, gap), false);
  } else if (is_one_of(to_lower_case(text.substr(0, gap)), "mode hat")) {
    name = parse_label_name(text.substr(gap + 1), false);
  }
  name.is_weak = true;
  const bool is_spin = name.role == Role::a || name.role == Role::spin;
  return (is_spin ? !is_counter : name.role <= Role::n && !is_spin_suffix) ? name : ColumnName();
}

/// Moves equations such as "n = 1" from the text to the name's labels.
void extract_equations(std::string& text, ColumnName& name) {
  std::string spaced = text;
  std::replace(spaced.begin(), spaced.end(), '_', ' ');
  for (const auto& [key, value] : parse_caption(spaced)) name.labels[key] = value;
  for (std::size_t equals = text.find('='); equals < text.size(); equals = text.find('=')) {
    std::size_t start = equals;
    while (start > 0 && text[start - 1] == ' ') --start;
    // Of M = 1 and 2M = 1, the unit stays.
    const bool is_unit =
        start > 0 && text[start - 1] == 'M' && (start < 2 || text[start - 2] != '/');
    while (!is_unit && start > 0 && (is_letter(text[start - 1]) || text[start - 1] == '/')) --start;
    const std::size_t value = std::min(text.size(), text.find_first_not_of(" +-", equals + 1));
    text.replace(start, std::min(text.size(), text.find_first_not_of(".0123456789", value)) - start,
                 " ");
  }
}

void extract_lettered_labels(std::string& text, ColumnName& name) {
  const std::string lower = to_lower_case(text);
  const bool has_lower_case = std::any_of(text.begin(), text.end(), is_lower_case);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((i > 0 && is_letter(text[i - 1])) || (text[i] == 'N' && has_lower_case)) continue;
    std::string_view rest = std::string_view(lower).substr(i);
    const Labels labels = consume_lettered_labels(rest);
    if (!labels.contains('l') && !labels.contains('n')) continue;
    override_labels(name.labels, labels);
    text.replace(i, lower.size() - rest.size() - i, " ");
    return;
  }
}

/// Whether the digit at `index` belongs to 2M or 2 pi, or is the 1 of 1/s or s^-1.
bool is_unit_digit(std::string_view lower, std::size_t index) {
  if (index > 0 && is_digit(lower[index - 1])) return false;
  const std::string_view rest = trim(lower.substr(index + 1));
  if (lower[index] == '1') return rest.starts_with('/') || (index > 1 && lower[index - 2] == '^');
  const std::string_view factor = rest.substr(rest.starts_with('*') ? 1 : 0);
  return lower[index] == '2' &&
         (factor.starts_with("pi") ||
          (factor.starts_with('m') && !(factor.size() > 1 && is_digit(factor[1]))));
}

void extract_digits(std::string& text, ColumnName& name) {
  const std::string lower = to_lower_case(text);
  const auto is_index = [&](std::size_t i) {
    return is_digit(lower[i]) && !is_unit_digit(lower, i);
  };
  std::size_t start = 0;
  for (; start < lower.size() && !is_index(start); ++start) {
    if (lower[start] == '1') text[start] = ' ';
  }
  // N64 is a grid size.
  if (start == lower.size() ||
      (start > 0 && text[start - 1] == 'N' && (start < 2 || !is_letter(text[start - 2]))))
    return;
  std::size_t end = start + 1;
  while (true) {
    const std::size_t next = lower.find_first_not_of(" ,_+-m", end);
    if (next == std::string::npos || next > end + 3 || !is_index(next)) break;
    end = next + 1;
  }
  name.digits = lower.substr(start, end - start);
  text.replace(start, end - start, " ");
}

void add_value_token(ColumnName& name, const NameToken& token,
                     std::vector<std::string>& qualifiers) {
  // The token that yields to the other: "qnm" in qnm_omega, "f" in MfOmega, "eig" in omega_eig.
  const auto get_priority = [](std::string_view text) {
    return is_one_of(text, "eig eigval eigenvalue ang value values harmonic") ? 0
           : text == "qnm"                                                    ? 1
           : text == "f"                                                      ? 2
                                                                              : 3;
  };
  const bool is_first = name.role == Role::unknown;
  if (is_first || get_priority(token.text) > get_priority(name.token)) {
    if (!is_first && name.token != "f") qualifiers.push_back(name.token);
    name.role = token.role;
    name.item = token.item;
    name.token = token.text;
    name.is_weak = token.is_weak;
  } else if (token.role != name.role || token.item != name.item || token.text == "qnm") {
    qualifiers.push_back(token.text);
    if (get_priority(token.text) == 3) name.role = Role::ignored;  // two different values
  }
}

/// Converts the unit and the factor 2 pi of a frequency's name to a value of --units.
void resolve_frequency_unit(ColumnName& name, bool has_two_pi) {
  if (name.token == "fdm") name.token = "fdamp";
  const bool is_cyclic = is_one_of(name.token, "f fring frd fringdown fdamp");
  if (name.token == "fdamp") {
    name.part = Part::im;
    name.is_negated = true;
  }
  if (name.unit == "s")
    name.unit = is_cyclic || is_one_of(name.token, "freq frequency") ? "Hz" : "rad/s";
  if (is_cyclic && has_two_pi) {
    name.token = "omega";
    if (name.unit == "Hz") name.unit = "rad/s";
  } else if ((has_two_pi && name.unit.empty()) || ((has_two_pi || is_cyclic) && name.unit == "M")) {
    name.unit = "M/2pi";
  }
  if (name.part != Part::complete || (!name.unit.empty() && name.unit != "M/2pi"))
    name.is_weak = false;
}

bool has_valid_modifiers(const ColumnName& name) {
  if (name.is_negated && (name.role != Role::omega || name.part != Part::im)) return false;
  if (name.role == Role::omega) return !is_one_of(name.unit, "ms us");
  if (!name.is_frequency())
    return name.unit.empty() || (name.unit == "M" && name.token != "a") ||
           name.part != Part::complete;
  if (name.part != Part::complete) return false;
  if (name.role == Role::quality) return name.unit.empty();
  return name.role == Role::rate || name.unit.empty() || is_one_of(name.unit, "M s ms us");
}

ColumnName parse_value_name(std::string text, const Quantity& quantity) {
  constexpr std::size_t max_qualifier_count = 3;
  if (const std::size_t slash = to_lower_case(text).find("/tau");
      slash > 0 && slash < text.size() && contains_any(text.substr(slash - 1, 1), "1M"))
    text.replace(slash - 1, 5, " invtau");
  ColumnName name;
  extract_equations(text, name);
  extract_lettered_labels(text, name);
  extract_digits(text, name);
  name.is_negated = trim(text).starts_with('-') || contains(text, "|");
  NameTokenizer tokenizer(text, quantity, !name.digits.empty() || !name.labels.empty());
  bool has_two_pi = false;
  bool is_ignored = false;
  for (const NameToken& token : tokenizer.tokens) {
    if (token.modifier == nullptr) {
      add_value_token(name, token, tokenizer.unknown);
      is_ignored |= name.role == Role::ignored;
      continue;
    }
    const Modifier modifier = token.modifier->modifier;
    if (modifier == Modifier::re || modifier == Modifier::im) {
      is_ignored |= name.part != Part::complete;
      name.part = modifier == Modifier::re ? Part::re : Part::im;
    } else if (modifier == Modifier::unit) {
      is_ignored |= !name.unit.empty() && name.unit != token.modifier->description;
      name.unit = token.modifier->description;
    } else if (modifier == Modifier::reference) {
      name.is_reference = true;
      tokenizer.unknown.push_back(token.text);
    }
    has_two_pi |= modifier == Modifier::two_pi;
    name.is_negated |= modifier == Modifier::minus;
    is_ignored |= modifier == Modifier::ignored;
  }
  if (name.role == Role::unknown && contains(to_lower_case(text), "value"))
    tokenizer.unknown.emplace_back("value");
  name.qualifier = join(tokenizer.unknown, " ");
  if (name.role == Role::unknown && tokenizer.unknown.size() == (name.is_reference ? 1 : 0) &&
      quantity.belongs_to_mode()) {
    // A part alone, or the labels of a mode alone, denote the frequency.
    if (name.part == Part::complete ? !name.labels.empty() || name.digits.size() > 2
                                    : strip_punctuation(text).size() > 1)
      name.role = Role::omega;
  }
  if (name.role == Role::omega) resolve_frequency_unit(name, has_two_pi);
  // A one-letter name with other words, such as A_fit or e_rel, is unrelated to the output.
  if (tokenizer.unknown.size() > max_qualifier_count ||
      (name.is_weak && name.part == Part::complete && name.token != "a" &&
       name.role == Role::output && !name.qualifier.empty()))
    name.role = Role::unknown;
  if (is_ignored || (name.role != Role::unknown && !has_valid_modifiers(name)))
    name.role = Role::ignored;
  return name;
}

bool is_role_of_quantity(Role role, const Quantity& quantity) {
  if (role == Role::a || role == Role::spin) return quantity.has_label('a');
  return role <= Role::m || role == Role::index || role == Role::packed ||
         (role != Role::unknown && quantity.belongs_to_mode());
}

}  // namespace

std::string strip_punctuation(std::string_view text) {
  std::string lower = to_lower_case(text);
  std::erase_if(lower, [](char c) { return !is_letter(c) && !is_digit(c); });
  return lower;
}

ColumnName parse_column_name(std::string_view text, const Quantity& quantity, bool ignores_case) {
  constexpr std::size_t max_name_length = 100;
  if (text.size() > max_name_length) return {};
  text = strip_column_number(trim(text));
  if (to_lower_case(text) == "frequencies") text = "frequency";
  if (is_one_of(to_lower_case(text), "omegas freqs taus spins chis")) text.remove_suffix(1);
  const bool has_mass_unit = strip_mass_unit(text);
  if (!text.starts_with('-') && !contains(text, "|")) {
    for (const ColumnName& label :
         {parse_label_name(text, ignores_case), parse_padded_label(text)}) {
      if (is_role_of_quantity(label.role, quantity)) return label;
    }
  }
  return parse_value_name(std::string(text) + (has_mass_unit ? " M" : ""), quantity);
}

std::string_view to_string(Role role) {
  return list_role_names()[static_cast<std::size_t>(role)].key;
}

std::string format_column_name(const ColumnName& name, const Quantity& quantity) {
  if (name.role == Role::packed) return name.token;
  std::string key(name.role == Role::input    ? quantity.inputs[name.item].key
                  : name.role == Role::output ? quantity.outputs[name.item].key
                  : name.role < Role::input   ? to_string(name.role)
                                              : "_");
  if (name.part == Part::complete || name.role > Role::output) return key;
  return (name.part == Part::re ? "re" : "im") + (name.role == Role::omega ? "" : "_" + key);
}

}  // namespace kerrball::check
