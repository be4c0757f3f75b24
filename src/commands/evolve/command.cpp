// `kerrball evolve`: the solution of the wave equation on a grid, from initial data.
#include "commands/common/command.hpp"

#include "commands/common/operator_options.hpp"
#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/evolve/report.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

class EvolveCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_operator_options(options, request_.matrices);
    add_coarse_option(options, request_.coarse);
    options.begin_group("Initial data");
    add_initial_data_options(options, initial_data_, request_.matrices.grid);
    options.begin_group("Times and points");
    options
        .add("--t", "LIST", make_rational_list_parser(), request_.times,
             "Time in units of M, such as 0:200:0.5")
        .mark_required();
    options
        .add("--sigma", "LIST", make_rational_list_parser(0, 1), request_.sigmas,
             "Radial coordinate: 0 at null infinity and 1 at the horizon")
        .set_default("0");
    options.add("--x", "LIST", make_rational_list_parser(-1, 1), request_.xs, "cos(theta)")
        .set_default("1");
    options.begin_group("Proof");
    add_digits_option(options, request_.digits);
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    if (!initial_data_) throw BadInput("no initial data: expected --psi, --psi-dot or both");
    request_.initial_data = *initial_data_;
    const auto waveforms = make_shared_copy(certified_waveforms(request_, context.execution));
    Report report = make_evolve_report(request_, waveforms);
    if (plot_) plot_->draw(make_waveform_figure(request_, *waveforms), report);
    return report;
  }

  EvolutionRequest request_;
  std::optional<InitialData> initial_data_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_evolve_command() {
  return {"evolve", "Evolve initial data exactly on a grid: the ringdown and the tail",
          "kerrball evolve -m 2 -a 0.7 --grid 20x5 --psi 'sigma*(1-sigma)' --t 0:200:0.5", 86,
          create_command<EvolveCommand>};
}

}  // namespace kerrball
