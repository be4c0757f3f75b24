// The manual's lists of names, conventions, presets and quantities equal the tables in the code.
#include "kerrball/support/text.hpp"
#include "tests/verify/check/helpers.hpp"
#include "verify/check/schema/presets.hpp"

namespace kerrball::check {
namespace {

std::string format_code(std::string_view text) {
  return text.empty() ? "" : fmt::format("`{}`", text);
}

/// The page has exactly these rows below the header. A failure prints them.
void check_manual_table(const std::string& header, const std::string& rows) {
  const std::string page = read_file("docs/reference/check-input.md", 1 << 20) + "\n";
  const std::size_t rule = page.find('\n', page.find(header));
  BOOST_TEST_REQUIRE(rule != std::string::npos, "the page lacks " << header);
  const std::size_t start = page.find('\n', rule + 1) + 1;
  BOOST_TEST(
      (page.substr(start, page.find("\n\n", start - 1) + 1 - start) == rows), "expected\n"
                                                                                  << header << "\n"
                                                                                  << rows << "\n");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(manual)

BOOST_AUTO_TEST_CASE(lists_names_and_modifiers) {
  std::string roles, modifiers;
  for (const RoleNames& row : list_role_names()) {
    BOOST_TEST(&row - list_role_names().data() == static_cast<int>(row.role));
    if (row.names.empty() && row.weak_names.empty()) continue;
    roles += fmt::format("| `{}` | {} | {} |\n", row.key, format_code(row.names),
                         format_code(row.weak_names));
    BOOST_TEST((parse_column_name(row.key, get_quantity("mode")).role == row.role), row.key);
    for (const auto name : split(row.names, ' ')) {
      if (!name.empty())
        BOOST_TEST((parse_column_name(name, get_quantity("mode")).role == row.role), name);
    }
  }
  check_manual_table("| read as | names | weak names |", roles);
  for (const ModifierNames& row : list_modifier_names())
    modifiers += fmt::format("| {}{} | `{}` |\n", row.modifier == Modifier::unit ? "the unit " : "",
                             row.description, row.names);
  check_manual_table("| meaning | modifiers |", modifiers);
}

BOOST_AUTO_TEST_CASE(lists_conventions_and_presets) {
  std::string conventions, presets;
  for (const ConventionOption& option : list_convention_options()) {
    BOOST_TEST(&option == &get_option(option.kind));
    for (const Convention& row : list_conventions(option.kind)) {
      std::string description;
      for (const char c : row.description) description += c == '|' ? "\\|" : std::string{c};
      conventions += fmt::format("| `{}` | {}{} |\n", format_convention(row), description,
                                 &row == list_conventions(option.kind).data() ? " (default)"
                                 : row.requires_mass ? " (requires the mass)"
                                                     : "");
    }
  }
  check_manual_table("| option | the rows have |", conventions);
  for (const Preset& preset : list_presets()) {
    Conventions preset_conventions;
    for (const auto& [kind, name] : preset.conventions) preset_conventions.set(kind, name);
    if (!preset.columns.empty())
      presets += fmt::format("| `{}` | {} | `{}` | {} |\n", preset.name, preset.selected_by,
                             preset.columns, format_code(preset_conventions.to_string()));
  }
  check_manual_table("| preset | selected by | columns | conventions |", presets);
}

BOOST_AUTO_TEST_CASE(lists_quantities) {
  const std::string page = read_file("docs/reference/check-input.md", 1 << 20);
  for (const Quantity& quantity : list_quantities()) {
    BOOST_TEST(page.find(fmt::format("| `{}` |", quantity.name)) != std::string::npos,
               quantity.name);
    for (const InputSpec& input : quantity.inputs)
      BOOST_TEST(page.find(input.names) != std::string::npos, input.names);
    for (const OutputSpec& output : quantity.outputs)
      BOOST_TEST(page.find(output.names) != std::string::npos, output.names);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
