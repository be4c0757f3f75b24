// `kerrball remnant`: mass and spin from a frequency and a damping time. See
// docs/guides/remnant.md.
#include "commands/common/command.hpp"

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/remnant/report.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

struct MeasuredValue {
  Rational centre, error;

  RationalInterval to_interval() const { return RationalInterval::from_centre(centre, error); }
};

/// Adds `flag` and `flag`-error, and returns the first.
Option& add_measured_options(OptionTable& options, const std::string& flag,
                             std::string_view placeholder, MeasuredValue& value,
                             std::string_view help) {
  const auto set_error = [&value](const Rational& error) {
    if (error < 0) throw BadInput(quote(error.to_string()) + " is negative: expected 0 or more");
    value.error = error;
  };
  Option& option = options.add(flag, placeholder, make_rational_parser(), value.centre, help);
  options
      .add(flag + "-error", "E", make_rational_parser(), set_error,
           "Half-width of the interval around " + flag)
      .set_default("0");
  return option;
}

class RemnantCommand : public Command {
  void declare_options(OptionTable& options) override {
    const Parser<int> index_parser = make_integer_parser(-max_integer, max_integer);
    ModeLabel& label = request_.label;
    options.begin_group("Mode");
    options.add("-s", "S", index_parser, label.s, "Spin weight").set_default("-2");
    options.add("-l", "L", index_parser, label.l, "Angular index").mark_required();
    options.add("-m", "M", index_parser, label.m, "Azimuthal number").mark_required();
    options.add("-n", "N", index_parser, label.n, "Overtone number, from 0").set_default("0");
    options
        .add("--branch", "NAME",
             make_enum_parser(
                 {Branch::regular, Branch::mirror, Branch::prograde, Branch::retrograde}),
             label.branch, "Branch")
        .set_default("regular");
    options.begin_group("Measurement");
    add_measured_options(options, "--frequency", "F", frequency_,
                         "Frequency in Hz, exact; negative on the mirror branch")
        .mark_required();
    add_measured_options(options, "--damping-time", "T", damping_time_, "Damping time in s, exact")
        .mark_required();
    add_measured_options(options, "--redshift", "Z", redshift_, "Redshift").set_default("0");
    options.begin_group("Proof");
    options.add("--from", "A", make_rational_parser(), request_.spins.low, "Lowest spin to search")
        .set_default("0");
    options.add("--to", "A", make_rational_parser(), request_.spins.high, "Highest spin to search")
        .set_default("0.999");
    options
        .add("--digits", "D", make_integer_parser(1, max_remnant_digits), request_.digits,
             "Prove each value to a radius of 10^-D |value|, if there are no error bars")
        .set_default("30");
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    request_.measurement = {frequency_.to_interval(), damping_time_.to_interval(),
                            redshift_.to_interval()};
    const RemnantSearch search = prove_remnants(request_, context.execution);
    Report report = make_remnant_report(request_, search);
    const ModeLabel& label = request_.label;
    report.parameters = {{"s", label.s},
                         {"l", label.l},
                         {"m", label.m},
                         {"n", label.n},
                         {"branch", to_string(label.branch)},
                         {"frequency", frequency_.centre},
                         {"frequency_error", frequency_.error},
                         {"damping_time", damping_time_.centre},
                         {"damping_time_error", damping_time_.error},
                         {"redshift", redshift_.centre},
                         {"redshift_error", redshift_.error},
                         {"from", request_.spins.low},
                         {"to", request_.spins.high},
                         {"digits", request_.digits}};
    if (plot_) plot_->draw(make_remnant_figure(request_, search), report);
    return report;
  }

  RemnantRequest request_;
  MeasuredValue frequency_, damping_time_, redshift_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_remnant_command() {
  return {"remnant", "Prove every mass and spin at which a mode has a frequency and damping time",
          "kerrball remnant -l 2 -m 2 -n 0 --frequency 249 --damping-time 0.0041 --redshift 0.09",
          37, create_command<RemnantCommand>};
}

}  // namespace kerrball
