// `kerrball scatter`: the amplitudes of a wave scattered by the black hole. See
// docs/guides/scattering.md.
#include "commands/common/command.hpp"

#include "commands/common/shared_options.hpp"
#include "commands/scatter/report.hpp"
#include "commands/scatter/waves.hpp"

namespace kerrball {
namespace {

class ScatterCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_wave_options(options, request_);
    options.begin_group("Proof");
    add_digits_option(options, request_.digits).help =
        "Prove each amplitude to a radius of 10^-D |value|";
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    const auto results = make_shared_copy(certified_amplitudes(request_, context.execution));
    Report report = make_scatter_report(request_, results);
    if (plot_) plot_->draw(make_scatter_figure(*results, request_.omega.size()), report);
    return report;
  }

  ScatterRequest request_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_scatter_command() {
  return {"scatter", "Prove the amplitudes of a scattered wave, and its amplification",
          "kerrball scatter -l 2 -m 2 -a 0.9 --omega 0.1:1:0.01 --plot band.svg", 46,
          create_command<ScatterCommand>};
}

}  // namespace kerrball
