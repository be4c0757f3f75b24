// `kerrball harmonic`: spin-weighted spheroidal harmonics. See docs/guides/harmonics.md.
#include "commands/common/command.hpp"

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/harmonic/report.hpp"
#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

/// Every combination, ordered by s, l, m and c, except those with l below |m| or |s|.
class HarmonicCommand : public Command {
  void declare_options(OptionTable& options) override {
    const auto set_c = [this](std::vector<ComplexRational> values) {
      for (const ComplexRational& c : values) require_spheroidicity_in_range(c);
      c_ = std::move(values);
    };
    options.begin_group("Harmonics");
    add_spin_weight_option(options, ranges_.s);
    add_l_option(options, ranges_.l);
    add_m_option(options, ranges_.m);
    options
        .add("-c", "LIST", make_complex_list_parser(), set_c,
             "Spheroidicity c = a omega, exact, such as 0.37-0.056i or 0:10:0.5")
        .mark_required();
    options.begin_group("Quantities");
    options.add("--x", "LIST", make_rational_list_parser(-1, 1), options_.x,
                "Evaluate at these x = cos(theta), such as -1:1:0.1");
    options
        .add(
            "--with", "LIST", make_choice_list_parser({"derivatives"}),
            [this](const std::vector<std::size_t>& choices) {
              options_.with_derivatives = !choices.empty();
            },
            "Also prove the first and second derivatives in theta")
        .add_dependency("--x");
    options
        .add("--norm", "NORM", make_choice_parser<HarmonicNorm>({"modulus", "square"}),
             options_.norm, "Whether |S|^2 or S^2 has the integral 1 over x")
        .set_default("modulus");
    add_l_max_option(options, options_.l_max);
    add_digits_option(options, options_.digits);
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    const std::vector<ModeLabel> labels = combine_labels(ranges_);
    validate_size(labels);
    const auto results = std::make_shared<std::vector<HarmonicResult>>();
    for (const ModeLabel& label : labels) {
      for (const ComplexRational& c : c_) results->push_back({{label.s, label.l, label.m}, c});
    }
    HarmonicOptions options = options_;
    if (plot_) {
      for (const Rational& x : make_plot_abscissae(results->size())) options.x.push_back(x);
    }
    parallel_for(results->size(), context.execution, "proving harmonics", [&](std::size_t i) {
      HarmonicResult& result = (*results)[i];
      try {
        result.harmonic = prove_harmonic(result.label, result.c, options);
      } catch (const Unproved& failure) {
        result.cause = failure.what();
      }
    });

    Report report = make_harmonic_report(options_, labels, results);
    report.parameters = {{"s", format_list(ranges_.s)},
                         {"l", format_list(ranges_.l)},
                         {"m", format_list(ranges_.m)},
                         {"c", format_complex_list(c_)},
                         {"digits", options_.digits}};
    if (options_.l_max) report.parameters.set("l_max", *options_.l_max);
    if (!options_.x.empty()) report.parameters.set("x", format_list(options_.x));
    if (options_.with_derivatives) report.parameters.set("with", "derivatives");
    if (options_.norm == HarmonicNorm::square) report.parameters.set("norm", "square");
    if (plot_) plot_->draw(make_harmonic_figure(*results), report);
    return report;
  }

  void validate_size(const std::vector<ModeLabel>& labels) const {
    double ball_count = 0;
    for (const ModeLabel& label : labels) {
      validate(HarmonicLabel{label.s, label.l, label.m});
      ball_count += resolve_l_max(label.l, options_.l_max) - lowest_l(label.s, label.m) + 4 +
                    (options_.with_derivatives ? 3 : 1) * static_cast<double>(options_.x.size());
    }
    const double bytes_per_ball = 1000 + 10 * static_cast<double>(options_.digits);
    require_memory(ball_count * static_cast<double>(c_.size()) * bytes_per_ball,
                   fmt::format("a list of {} harmonics", labels.size() * c_.size()));
  }

  LabelRanges ranges_;
  std::vector<ComplexRational> c_;
  HarmonicOptions options_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_harmonic_command() {
  return {"harmonic", "Prove spin-weighted spheroidal harmonics at any real or complex c",
          "kerrball harmonic -l 2 -m 2 -c 0.37-0.056i --x -1:1:0.5", 44,
          create_command<HarmonicCommand>};
}

}  // namespace kerrball
