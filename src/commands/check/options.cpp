#include "commands/check/options.hpp"

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "kerrball/kerr/variables.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/schema/presets.hpp"

namespace kerrball {
namespace {

void declare_check_input(OptionTable& options, CheckCommand& command) {
  check::ReadOptions& read_options = command.read_options;
  const Parser<NamedTable> table_parser{
      OptionType::string, [](const Value& table) {
        return NamedTable{table.at("name").text(), table.at("bytes").text()};
      }};
  options.begin_group("Input");
  add_files_option(options, command.files,
                   "Tables in text, CSV, JSON, LaTeX or Markdown, or Cook's HDF5");
  options
      .add(
          "tables", "", table_parser,
          [&command](NamedTable table) { command.tables.push_back(std::move(table)); },
          "Tables in memory, each with its name and bytes")
      .mark_repeatable();
  std::vector<std::string> quantities;
  for (const check::Quantity& quantity : check::list_quantities())
    quantities.emplace_back(quantity.name);
  options
      .add("--quantity", "NAME", make_name_parser(quantities), read_options.quantity,
           "What the tables contain")
      .set_default("mode");
  options
      .add_switch("--unlabelled", read_options.is_unlabelled,
                  "The rows have no l or n: match each to its nearest mode")
      .add_exclusion("-l")
      .add_exclusion("-n");
  options.add("--preset", "NAME", make_name_parser(check::list_preset_names()), read_options.preset,
              "The layout of a published table");
  options.add("--columns", "LIST",
              Parser<std::vector<std::string>>{OptionType::string, split_items},
              read_options.columns,
              "All columns in order, as in n,_,a,re,im (_ skips one); or some, as in re=NAME");
  options.add("--table", "K", make_integer_parser(1, check::max_tables), read_options.table,
              "Read only this table of a LaTeX or Markdown file");
}

void declare_check_defaults(OptionTable& options, check::ReadOptions& read_options) {
  using check::max_label;
  options.begin_group("Values for a file that has no such column");
  const auto store_label = [&read_options](char key) {
    return [&read_options, key](int value) { read_options.labels[key] = value; };
  };
  options.add("-s", "S", make_integer_parser(-2, 2), store_label('s'), "Spin weight (default -2)");
  options.add("-l", "L", make_integer_parser(0, max_label), store_label('l'), "Angular index");
  options.add("-m", "M", make_integer_parser(-max_label, max_label), store_label('m'),
              "Azimuthal number");
  options.add("-n", "N", make_integer_parser(0, max_label), store_label('n'),
              "Overtone number (default 0)");
  options.add(
      "-a", "A", make_spin_parser(),
      [&read_options](const Spin& a) { read_options.labels['a'] = a.exact(); }, "Spin a/M");
  options.add("--mass", "M", make_positive_parser(), read_options.mass,
              "Black hole mass; in solar masses for frequencies in Hz and times in s");
  options.add("--redshift", "Z", make_rational_parser(), read_options.redshift,
              "Redshift (default 0)");
  options.add(
      "--side", "SIDE", make_name_parser({"left", "right"}),
      [&read_options](const std::string& side) { read_options.parameters["--side"] = side; },
      "Limit on the imaginary axis of omega, for --quantity scatter and radial");
  const auto add_perturbation = [&read_options](const std::string& text) {
    if (read_options.quantity != "shift")
      throw BadInput(fmt::format("it requires --quantity shift, but --quantity is {}",
                                 quote(read_options.quantity)));
    read_options.perturbations.push_back(parse_kerr_expression(text).text());
  };
  options
      .add("--perturb", "EXPR", make_string_parser(), add_perturbation,
           "The potential of a shift; repeat it for shift_2, shift_3, ...")
      .mark_repeatable();
  options.add("--gauge", "NAME", make_enum_parser({Gauge::radial, Gauge::cauchy}),
              read_options.gauge, "The gauge of sigma in a potential (default radial)");

  options.begin_group("Conventions of the file (the first choice is kerrball's own)");
  for (const check::ConventionOption& option : check::list_convention_options().subspan(1)) {
    const auto store_convention = [&read_options, kind = option.kind](const std::string& name) {
      read_options.conventions[kind] = name;
    };
    options.add(option.flag, "NAME", make_name_parser(check::list_convention_names(option.kind)),
                store_convention, option.help);
  }
}

void declare_check_comparison(OptionTable& options, CheckCommand& command) {
  check::ReadOptions& read_options = command.read_options;
  check::Tolerances& tolerances = command.tolerances;
  const std::vector<std::string> outputs{"mixing", "excitation"};
  const auto store_outputs = [&read_options, outputs](const std::vector<std::size_t>& choices) {
    for (const std::size_t choice : choices) read_options.outputs.insert(outputs[choice]);
  };
  const auto store_tolerance = [&tolerances](const char* key) {
    return [&tolerances, key](const Rational& tolerance) { tolerances.outputs[key] = tolerance; };
  };
  options.begin_group("Comparison");
  options
      .add("--tol", "X", make_positive_parser(), tolerances.main,
           "Largest error that passes: for a mode, the distance in M omega")
      .set_default("1e-8");
  options.add("--tol-A", "X", make_positive_parser(), store_tolerance("A"),
              "Largest error in A (default: 10 tol max(1, |A|), plus the rounding of A)");
  options.add("--with", "LIST", make_choice_list_parser(outputs), store_outputs,
              "Also check these quantities");
  options.add(
      "--tol-excitation", "X", make_positive_parser(), store_tolerance("excitation"),
      "Largest relative error of an excitation factor (default: 10 tol, plus its rounding)");
  options.add("--tol-mixing", "X", make_positive_parser(), store_tolerance("mixing"),
              "Largest error of a mixing coefficient (default: 10 tol, plus its rounding)");
  options.add(
      "--resolution", "COLUMN", make_string_parser(),
      [&read_options](const std::string& column) { read_options.resolution = trim(column); },
      "Fit the errors against this column: a grid size, depth or step");
  options
      .add("--baseline", "FILE", make_string_parser(OptionType::input_file), command.baseline,
           "Fail only the rows that are worse than in this JSON report, or have vanished")
      .mark_updatable();
  options.begin_group("Window in which to list the modes that the files lack");
  add_window_options(options, command.window);
}

}  // namespace

void declare_check_options(OptionTable& options, CheckCommand& command) {
  declare_check_input(options, command);
  declare_check_defaults(options, command.read_options);
  declare_check_comparison(options, command);
  add_plot_options(options, command.plot);
  options.begin_group("Output");
  options.add("--junit", "FILE", make_output_file_parser(".xml"), command.junit,
              "Also write the verdicts as JUnit XML");
}

}  // namespace kerrball
