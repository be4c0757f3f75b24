// `kerrball converge`: the error of the collocation grids against the Kerr mode.
#include "commands/common/command.hpp"

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/converge/figure.hpp"
#include "commands/converge/report.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

class ConvergeCommand : public Command {
  void declare_options(OptionTable& options) override {
    constexpr int max_size = ConvergenceRequest::max_size;
    add_mode_options(options, request_.modes);
    options.begin_group("Grids");
    add_gauges_option(options, request_.gauges);
    options.add("--sizes", "LIST", make_integer_list_parser(1, max_size), request_.sizes,
                "Grid sizes N (default 10:55:5, or 2:12 with --vary angular)");
    options
        .add("--vary", "NAME",
             make_enum_parser({VariedAxis::both, VariedAxis::radial, VariedAxis::angular}),
             request_.varied, "Axes to refine (N1 = 5 N2 = N, or N1 = N, or N2 = N)")
        .set_default("both")
        .set_parameter("varied");
    options
        .add("--fixed", "N", make_integer_parser(1, max_size), request_.fixed_size,
             "Size of the axis that is not refined (default: a resolved N2, or N1 = 55)")
        .set_parameter("fixed_size");
    add_digits_option(options, request_.modes.proof.digits).help =
        "Predict the grid that gives D digits";
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    constexpr std::size_t max_plotted_spins = 24;
    if (plot_ && request_.modes.spins.size() > max_plotted_spins) {
      throw BadInput(fmt::format("--plot: {} spins, one per row of panels, exceed the limit of {}",
                                 request_.modes.spins.size(), max_plotted_spins));
    }
    const std::vector<ConvergenceSeries> series = measure_convergence(request_, context.execution);
    Report report = make_convergence_report(request_, series);
    if (plot_) plot_->draw(make_convergence_figure(series, request_.varied), report);
    return report;
  }

  ConvergenceRequest request_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_converge_command() {
  return {"converge", "Measure the error of the grids against the Kerr mode, and fit its decay",
          "kerrball converge -l 2 -m 2 -n 0 -a 0.5 --gauge both --sizes 10:55:5", 70,
          create_command<ConvergeCommand>};
}

}  // namespace kerrball
