// `kerrball verify`: the self-test. The outcome is comparison_failed if any check fails.
#include "commands/common/command.hpp"

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "io/json.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/text.hpp"
#include "verify/verify.hpp"

namespace kerrball {
namespace {

std::string format_comparison(const verify::Comparison& comparison) {
  const std::string indent(10, ' ');
  std::string text = fmt::format("{:<8}{}\n", comparison.passed ? "ok" : "FAILED", comparison.name);
  for (const std::string_view line : split(comparison.message, '\n'))
    text += fmt::format("{}{}\n", indent, line);
  return wrap_text(text, indent + "  ");
}

class VerifyCommand : public Command {
  void declare_options(OptionTable& options) override {
    const auto set_parts = [this](const std::vector<std::size_t>& choices) {
      request_.parts.clear();
      for (const std::size_t choice : choices) request_.parts.push_back(verify::part_names[choice]);
    };
    options.begin_group("Checks");
    options.add_switch("--full", request_.full,
                       "Use the paper's grids, and check the entire catalogue and atlas");
    options
        .add("--seed", "N", make_integer_parser(0, max_integer), request_.seed,
             "Seed of the random samples of the catalogue and the atlas")
        .set_default("1");
    options.add("--only", "LIST", make_choice_list_parser(verify::part_names), set_parts,
                "Run only these parts");
  }

  Report run(const CommandContext& context) override {
    verify::require_parts(request_);
    Report report{.parameters = {
                      {"full", request_.full}, {"seed", request_.seed}, {"parts", request_.parts}}};
    Value::List checks;
    std::string text;
    long failure_count = 0;
    for (const std::string& part : request_.parts) {
      for (const auto& comparison : verify::compare_part(part, request_, context.execution)) {
        Value row = {{"name", comparison.name},
                     {"part", part},
                     {"passed", comparison.passed},
                     {"finding", comparison.message}};
        report.rows.append(row);
        row.update(to_value(comparison.figures));
        checks.push_back(row);
        text += format_comparison(comparison);
        failure_count += comparison.passed ? 0 : 1;
      }
      text += '\n';
    }
    report.set_text(fmt::format("{}{} checks passed, {} failed\n", text,
                                std::ssize(checks) - failure_count, failure_count));
    report.results = {{"passed", failure_count == 0}, {"checks", checks}};
    if (failure_count > 0) report.outcome = Outcome::comparison_failed;
    return report;
  }

  verify::VerifyRequest request_;
};

}  // namespace

CommandDefinition define_verify_command() {
  return {"verify", "Compare kerrball's methods with each other and with published values",
          "kerrball verify --format json -o report.json", 50, create_command<VerifyCommand>};
}

}  // namespace kerrball
