// `kerrball radial`: R_in and R_up at a list of radii. See docs/guides/fluxes.md.
#include "commands/common/command.hpp"

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/radial/report.hpp"
#include "commands/scatter/waves.hpp"
#include "io/lists.hpp"

namespace kerrball {
namespace {

class RadialCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_wave_options(options, request_);
    options
        .add("--r", "LIST", make_rational_list_parser(), radii_,
             "Radius r/M outside the horizon, exact, such as 6 or 2:20:0.5")
        .mark_required();
    options.begin_group("Proof");
    add_digits_option(options, request_.digits).help =
        "Prove each value to a radius of 10^-D |value|";
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    const auto profiles = std::make_shared<const std::vector<RadialProfile>>(
        prove_radial_profiles(request_, radii_, context.execution));
    Report report = make_radial_report(profiles, request_.digits);
    report.parameters = serialize_wave_request(request_);
    report.parameters.set("r", format_list(radii_));
    if (plot_) plot_->draw(make_radial_figure(*profiles), report);
    return report;
  }

  ScatterRequest request_;
  std::vector<Rational> radii_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_radial_command() {
  return {"radial", "Prove the radial solutions R_in and R_up at a list of radii",
          "kerrball radial -l 2 -m 2 -a 0.9 --omega 0.3 --r 2:20:0.5", 47,
          create_command<RadialCommand>};
}

}  // namespace kerrball
