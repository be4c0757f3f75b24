// `kerrball eigenfunction`: the eigenfunction of a mode, and its projections on harmonics.
#include "commands/common/command.hpp"

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/eigenfunction/figure.hpp"
#include "commands/eigenfunction/report.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

class EigenfunctionCommand : public Command {
  void declare_options(OptionTable& options) override {
    const auto set_grid = [this](const std::optional<Grid>& grid) {
      request_.on_grid = grid.has_value();
      request_.grid = grid;
    };
    const auto set_bases = [this](std::size_t choice) {
      request_.bases = {choice == 1 ? Basis::spheroidal : Basis::spherical};
      if (choice == 2) request_.bases.push_back(Basis::spheroidal);
    };
    add_mode_options(options, request_.modes);
    options.begin_group("Grid");
    add_gauges_option(options, request_.gauges);
    options.add("--grid", "N1xN2", make_optional_grid_parser(), set_grid,
                "Points in sigma and x (default 55x11, with more in x for higher l), or none");
    options.begin_group("Quantities");
    options.add("--sigma", "LIST", make_rational_list_parser(0, 1), request_.sigma,
                "Evaluate at these sigma, from 0 to 1; a single value gives a slice");
    options.add("--x", "LIST", make_rational_list_parser(-1, 1), request_.x,
                "Evaluate at these x = cos(theta); a single value gives a slice");
    options.add_switch("--chebyshev", request_.chebyshev, "Also list the Chebyshev coefficients");
    options
        .add("--project", "NAME",
             make_choice_parser<std::size_t>({"spherical", "spheroidal", "both"}), set_bases,
             "Project on these harmonics")
        .set_parameter("bases");
    options
        .add("--project-at", "SIGMA", make_rational_parser(), request_.projection_sigma,
             "The sigma of the projection")
        .set_default("0")
        .set_parameter("projection_sigma")
        .add_dependency("--project");
    add_digits_option(options, request_.modes.proof.digits);
    add_plot_options(options, plot_);
    options
        .add(
            "--panels", "LIST",
            make_choice_list_parser(
                {"surface", "radial", "angular", "projection", "chebyshev", "slope"}),
            [this](const std::vector<std::size_t>& choices) { set_views(choices); },
            "Panels to plot")
        .add_dependency("--plot");
  }

  void set_views(const std::vector<std::size_t>& choices) {
    for (const std::size_t choice : choices) {
      const auto view = views_.emplace_back(static_cast<EigenfunctionView>(choice));
      if (view == EigenfunctionView::projection && request_.bases.empty())
        throw BadInput("the panel 'projection' requires --project");
      if (view == EigenfunctionView::chebyshev && !request_.on_grid)
        throw BadInput("the panel 'chebyshev' requires a grid, but --grid is none");
    }
  }

  Report run(const CommandContext& context) override {
    const auto results = make_shared_copy(compute_eigenfunctions(request_, context.execution));
    Report report = make_eigenfunction_report(request_, results);
    if (views_.empty()) views_ = select_default_views(request_);
    if (plot_) plot_->draw(make_eigenfunction_figure(*results, request_, views_), report);
    return report;
  }

  EigenfunctionRequest request_;
  std::optional<PlotFile> plot_;
  std::vector<EigenfunctionView> views_;
};

}  // namespace

CommandDefinition define_eigenfunction_command() {
  return {"eigenfunction",
          "Evaluate the eigenfunction of a mode, exact and on a grid, and its projections",
          "kerrball eigenfunction -l 2 -m 2 -n 0 -a 0.7 --sigma 0 --project spherical", 80,
          create_command<EigenfunctionCommand>};
}

}  // namespace kerrball
