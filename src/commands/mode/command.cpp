// `kerrball mode`: Kerr modes from their labels.
#include "commands/common/command.hpp"

#include "commands/common/mode_report.hpp"
#include "commands/common/shared_options.hpp"
#include "records/extra_rows.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

class ModeCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_mode_options(options, request_);
    add_proof_options(options, request_.proof);
    add_extras_options(options, extras_);
    add_mode_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    // The text rounds from printed balls, so it needs guard digits to decide its last digit.
    constexpr long guard_digits = 8;
    const long digits = request_.proof.digits;
    const auto modes = make_shared_copy(whole_modes(request_, extras_, context.execution));
    const auto generate_rows = [&](long printed_digits) {
      return Value::from_generator(
          [modes, extras = extras_, printed_digits](const Value::Consumer& emit) {
            for (const WholeMode& mode : *modes)
              emit(serialize_whole_mode(mode, extras, printed_digits));
          });
    };

    Report report{.parameters = serialize_request(request_, extras_)};
    set_mode_rows(report, generate_rows(digits));
    report.csv_columns = list_whole_mode_columns(validate_and_list_labels(request_), extras_);
    report.write_text = [rows = generate_rows(digits + guard_digits), digits, extras = extras_](
                            Output& output) { write_mode_table(output, rows, digits, extras); };
    add_unproved_warnings(report);
    if (plot_) plot_->draw(report);
    return report;
  }

  ModeRequest request_;
  ModeExtras extras_;
  std::optional<ModePlot> plot_;
};

}  // namespace

CommandDefinition define_mode_command() {
  return {"mode", "Prove Kerr modes from their labels",
          "kerrball mode -l 2 -m 2 -n 0 -a 0.7 --digits 100", 20, create_command<ModeCommand>};
}

}  // namespace kerrball
