// `kerrball pseudospectrum`: the resolvent norm of the collocation matrix on a grid of frequencies.
#include "commands/common/command.hpp"

#include "commands/common/operator_options.hpp"
#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/pseudospectrum/report.hpp"
#include "kerrball/dynamics/pseudospectrum.hpp"

namespace kerrball {
namespace {

class PseudospectrumCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_operator_options(options, request_.matrices);
    add_coarse_option(options, request_.coarse);
    options
        .add("--derivatives", "LIST", make_integer_list_parser(0, OperatorProblem::max_derivatives),
             request_.derivatives, "Add the energies of this many sigma derivatives to the norm")
        .set_default("0");
    options.begin_group("Frequencies");
    const auto parser = make_rational_list_parser(-max_frequency_part, max_frequency_part);
    options.add("--re", "LIST", parser, request_.re, "Re M omega, such as -1:1:0.02")
        .mark_required();
    options.add("--im", "LIST", parser, request_.im, "Im M omega, such as -1.5:0.2:0.02")
        .mark_required();
    options.begin_group("Proof");
    options
        .add("--digits", "D", make_integer_parser(1, max_epsilon_digits), request_.digits,
             "Prove each epsilon to a radius of 10^-D epsilon")
        .set_default("3");
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    const auto maps = make_shared_copy(certified_pseudospectra(request_, context.execution));
    Report report = make_pseudospectrum_report(request_, maps);
    if (plot_) plot_->draw(make_pseudospectrum_figure(request_, *maps), report);
    return report;
  }

  PseudospectrumRequest request_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_pseudospectrum_command() {
  return {"pseudospectrum", "Enclose the pseudospectrum of the collocation matrix, and plot it",
          "kerrball pseudospectrum -m 2 -a 0.7 --re -1:1:0.05 --im -1:0.2:0.05 --plot map.svg", 84,
          create_command<PseudospectrumCommand>};
}

}  // namespace kerrball
