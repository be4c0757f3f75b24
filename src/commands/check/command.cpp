#include "commands/check/command.hpp"

#include <set>

#include <fmt/format.h>

#include "commands/check/options.hpp"
#include "commands/common/command.hpp"
#include "kerrball/ball/decimal.hpp"
#include "records/search_rows.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/report/report.hpp"
#include "verify/check/schema/presets.hpp"

namespace kerrball {
namespace {

void validate_check_tolerance(const Rational& tolerance, const std::string& flag) {
  if (tolerance >= Rational::power_of_ten(-max_digits) && tolerance <= 1000000) return;
  throw BadInput(fmt::format("{} 1e{} is out of range: expected 1e-{} to 1e6", flag,
                             decimal_exponent(tolerance), max_digits));
}

void validate_check_command(const CheckCommand& command) {
  const check::ReadOptions& options = command.read_options;
  if (command.files.empty() && command.tables.empty())
    throw BadInput("no file is given; expected at least one file to check");
  validate_check_tolerance(command.tolerances.main, "--tol");
  for (const auto& [key, tolerance] : command.tolerances.outputs)
    validate_check_tolerance(tolerance, "--tol-" + key);
  if (options.redshift && *options.redshift <= -1)
    throw BadInput(fmt::format("--redshift {} is out of range: expected z > -1",
                               options.redshift->to_string()));
  if (command.window) validate(*command.window);
  const check::Quantity& quantity = check::get_quantity(options.quantity);
  const auto reject_if = [&](bool is_invalid, std::string_view flag) {
    if (is_invalid)
      throw BadInput(fmt::format("{} does not apply to --quantity {}", flag, quantity.name));
  };
  reject_if(options.is_unlabelled && !quantity.requires_frequency(), "--unlabelled");
  reject_if(command.window && !quantity.requires_frequency(), "--re");
  reject_if(!options.outputs.empty() && !quantity.belongs_to_mode(), "--with");
  reject_if(options.mass && !quantity.belongs_to_mode(), "--mass");
  for (const auto& label : options.labels)
    reject_if(!quantity.has_label(label.first), std::string{'-', label.first});
}

check::AuditRequest make_audit_request(const CheckCommand& command) {
  check::AuditRequest request{{}, command.tolerances, command.baseline, command.window};
  const std::set<std::string> paths(command.files.begin(), command.files.end());
  for (const std::string& path : command.files) {
    check::ReadOptions options = command.read_options;
    if (check::has_sibling_n0(path, paths))
      options.conventions.emplace(check::ConventionKind::first_n, "0");
    request.sources.push_back(std::make_shared<check::Source>(path, std::move(options)));
  }
  for (const NamedTable& table : command.tables)
    request.sources.push_back(
        std::make_shared<check::Source>(table.name, command.read_options, table.bytes));
  return request;
}

Value serialize_check_parameters(const CheckCommand& command) {
  const check::ReadOptions& options = command.read_options;
  Value::List files;
  for (const std::string& path : command.files) files.emplace_back(check::to_printable(path));
  for (const NamedTable& table : command.tables)
    files.emplace_back(check::to_printable(table.name));
  Value parameters{{"files", files}, {"tol", command.tolerances.main}, {"tol_A", nullptr}};
  for (const auto& [key, tolerance] : command.tolerances.outputs)
    parameters.set("tol_" + key, tolerance);
  parameters.set("baseline",
                 Value::from_nonempty(check::to_printable(command.baseline.value_or(""))));
  if (options.quantity != "mode") parameters.set("quantity", options.quantity);
  if (!options.perturbations.empty()) parameters.set("perturb", options.perturbations);
  if (options.gauge) parameters.set("gauge", to_string(*options.gauge));
  if (options.is_unlabelled) parameters.set("unlabelled", true);
  if (options.resolution) parameters.set("resolution", check::to_printable(*options.resolution));
  if (command.window) parameters.update(serialize_window_parameters(*command.window));
  return parameters;
}

}  // namespace

Report run_check(const CheckCommand& command, const Execution& execution) {
  validate_check_command(command);
  const auto audit = std::make_shared<const check::Audit>(make_audit_request(command), execution);
  Report report{.command = "check",
                .parameters = serialize_check_parameters(command),
                .results = check::serialize_audit(audit)};
  report.rows = report.results["rows"];
  report.csv_columns = check::list_row_columns(*audit);
  report.write_text = [audit](Output& output) { output.write(check::format_text_report(*audit)); };
  report.warnings =
      check::list_warnings(*audit, command.format != Format::csv && command.format != Format::latex,
                           command.format == Format::table);
  report.outcome = audit->has_failure()     ? Outcome::comparison_failed
                   : audit->has_undecided() ? Outcome::unproved
                                            : Outcome::proved;
  if (command.junit) check::write_junit(*audit, *command.junit);
  if (command.plot) command.plot->draw(check::make_figure(*audit), report);
  return report;
}

namespace {

class CheckRunner : public Command {
  void declare_options(OptionTable& options) override { declare_check_options(options, command_); }

  Report run(const CommandContext& context) override {
    require_lossless_update(context, {Format::json});
    command_.format = context.format;
    return run_check(command_, context.execution);
  }

  CheckCommand command_;
};

}  // namespace

CommandDefinition define_check_command() {
  return {"check", "Count the correct digits in another solver's table",
          "kerrball check my_solver.csv --tol 1e-10 --junit report.xml", 60,
          create_command<CheckRunner>};
}

}  // namespace kerrball
