// `kerrball spectrum`: the eigenvalues of the collocation matrix, filtered and confirmed.
#include "commands/common/command.hpp"

#include "commands/common/operator_options.hpp"
#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/spectrum/perturbed_figure.hpp"
#include "commands/spectrum/report.hpp"

namespace kerrball {
namespace {

class SpectrumCommand : public Command {
  void declare_options(OptionTable& options) override {
    const auto set_coarse = [this](const std::optional<Grid>& grid) {
      request_.filter = grid.has_value();
      request_.coarse = grid;
    };
    add_matrix_options(options, request_.s, request_.m, request_.spins, request_.gauge,
                       request_.grid);
    options
        .add("--solver", "NAME", make_enum_parser({Solver::separable, Solver::qr}), request_.solver,
             "Eigenvalue solver; --perturb always uses qr")
        .set_default("separable");
    add_perturbation_option(options, request_.perturbation, request_.grid).add_exclusion("--re");

    options.begin_group("Filter");
    options.add("--coarse", "N1xN2", make_optional_grid_parser(), set_coarse,
                "Second grid (default: 10/11 of --grid), or none for no filter");
    options
        .add("--tol", "X", make_positive_parser(), request_.tolerance,
             "Keep the eigenvalues with |1 - omega_coarse/omega| < X")
        .set_default(request_.tolerance.to_string())
        .set_parameter("tolerance");
    options.add_switch("--all", request_.all, "Also list the eigenvalues that fail the filter");

    add_proof_options(options, request_.proof);
    options.add_switch("--no-confirm", request_.confirm, "Skip the proofs of the Kerr modes");
    options
        .add_switch("--list-missed", lists_missed_,
                    "Print every Kerr mode that the grid missed; JSON and CSV always list them")
        .add_exclusion("--no-confirm");

    options.begin_group("Additional quantities of the matrix");
    options.add(
        "--with", "LIST", make_choice_list_parser({"condition"}),
        [this](const std::vector<std::size_t>& choices) {
          request_.extras.condition = !choices.empty();
        },
        "Also prove each eigenvalue's condition number in the energy norm");
    add_derivatives_option(options, request_.derivatives);
    add_initial_data_options(options, request_.extras.initial_data, request_.grid);
    options.at("--psi").help += "; adds each eigenvector's amplitude";

    options.begin_group("Audit of the grid against all modes in a window");
    add_window_options(options, window_);
    options.at("--re").add_exclusion("--no-confirm");
    options
        .add("-l", "LIST", make_integer_list_parser(), audit_.l,
             "Angular indices to audit (default: all that are likely to have a mode in the window)")
        .add_dependency("--re");
    add_strip_option(options, audit_.strip).add_dependency("--re");
    add_mode_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    if (window_) request_.audit = {*window_, audit_.l, audit_.strip};
    const auto spectra = make_shared_copy(certified_spectra(request_, context.execution));
    Report report = make_spectrum_report(request_, spectra, lists_missed_ || window_);
    if (plot_ && request_.perturbation) {
      plot_->file.draw(make_perturbed_figure(request_, *spectra, plot_->view, context.execution),
                       report);
    } else if (plot_) {
      plot_->draw(report);
    }
    return report;
  }

  SpectrumRequest request_;
  std::optional<Window> window_;
  SpectrumAudit audit_;
  bool lists_missed_ = false;
  std::optional<ModePlot> plot_;
};

}  // namespace

CommandDefinition define_spectrum_command() {
  return {"spectrum",
          "Solve the 2D eigenvalue problem, filter the eigenvalues, and prove the modes",
          "kerrball spectrum -m 2 -a 0.7 --grid 55x11", 10, create_command<SpectrumCommand>};
}

}  // namespace kerrball
