#include "commands/common/shared_options.hpp"

#include <algorithm>
#include <memory>
#include <tuple>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "kerrball/counting/search.hpp"
#include "kerrball/kerr/variables.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// `set_file` receives the PlotFile.
void add_plot_file_options(OptionTable& options, const std::function<void(PlotFile)>& set_file) {
  const auto quantities = std::make_shared<std::vector<std::string>>();
  const auto set_quantities = [quantities](const std::vector<std::string>& names) {
    constexpr std::size_t max_count = 16;
    if (names.empty() || names.size() > max_count)
      throw BadInput(
          fmt::format("{} quantities are given: expected 1 to {}", names.size(), max_count));
    *quantities = names;
  };
  const auto set_path = [&options, set_file, quantities](const std::string& path) {
    set_file(PlotFile(path, options.is_given("--plot-source"), *quantities));
    if (options.is_given("--plot-source")) options.reserve_output("--plot-source", path + ".gp");
  };
  options.begin_group("Plot");
  // Options are stored in order, so this one precedes --plot.
  if (options.find("-a") != nullptr || options.find("--at") != nullptr) {
    options
        .add("--plot-quantity", "LIST",
             Parser<std::vector<std::string>>{OptionType::string, split_items}, set_quantities,
             "Plot these output keys against the spin, such as omega or abs_excitation")
        .add_dependency("--plot");
  }
  options.add("--plot", "FILE", make_string_parser(OptionType::output_file), set_path,
              "Plot the results to FILE (.svg, .png or .pdf)");
  options.add_switch("--plot-source", "Also write the gnuplot script, with its data, to FILE.gp")
      .add_dependency("--plot");
}

}  // namespace

Option& add_spin_weight_option(OptionTable& options, std::vector<int>& s) {
  return options
      .add("-s", "LIST", make_integer_list_parser(), s,
           "Spin weight: 0 scalar, +-1 electromagnetic, +-2 gravitational")
      .set_default("-2");
}

Option& add_l_option(OptionTable& options, std::vector<int>& l) {
  return options
      .add("-l", "LIST", make_integer_list_parser(), l, "Angular index, such as 2 or 2,3 or 2:5")
      .mark_required();
}

Option& add_m_option(OptionTable& options, std::vector<int>& m) {
  return options.add("-m", "LIST", make_integer_list_parser(), m, "Azimuthal number")
      .mark_required();
}

Option& add_spin_option(OptionTable& options, std::vector<Spin>& spins) {
  return options
      .add("-a", "LIST", make_spin_list_parser(), spins,
           "Spin a/M, exact, such as 0.7 or 2/3 or 0:0.9:0.1")
      .mark_required();
}

Option& add_digits_option(OptionTable& options, long& digits) {
  return options
      .add("--digits", "D", make_integer_parser(1, max_digits), digits,
           "Prove each value to a radius of 10^-D max(1, |value|)")
      .set_default("30");
}

Option& add_l_max_option(OptionTable& options, std::optional<int>& l_max) {
  return options.add("--l-max", "L", make_integer_parser(0, Mixing::max_l_max), l_max,
                     "List the mixing coefficients up to L (default l + 8)");
}

Option& add_shard_option(OptionTable& options, Shard& shard) {
  return options.add(
      "--shard", "K/N", make_string_parser(),
      [&shard](const std::string& text) { shard = Shard::parse(text); },
      "Compute the K-th of N equal shards, counted from 1");
}

Option& add_gauges_option(OptionTable& options, std::vector<Gauge>& gauges) {
  const auto set_gauges = [&gauges](std::size_t choice) {
    gauges = {choice == 1 ? Gauge::cauchy : Gauge::radial};
    if (choice == 2) gauges.push_back(Gauge::cauchy);
  };
  return options
      .add("--gauge", "NAME", make_choice_parser<std::size_t>({"radial", "cauchy", "both"}),
           set_gauges, "Hyperboloidal gauge")
      .set_default("radial");
}

Option& add_strip_option(OptionTable& options, Rational& strip) {
  return options
      .add("--strip", "X", make_positive_parser(), strip,
           "Half-width of the excluded strip around the branch cut")
      .set_default(SearchOptions().strip.to_string());
}

Option& add_files_option(OptionTable& options, std::vector<std::string>& paths,
                         std::string_view help) {
  return options
      .add(
          "FILE", "", make_string_parser(OptionType::input_file),
          [&paths](const std::string& path) { paths.push_back(path); }, help)
      .mark_repeatable();
}

void add_window_options(OptionTable& options, std::optional<Window>& window) {
  const auto set_re = [&window](const Interval& re) { window = {re.first, re.second, 0, 0}; };
  const auto set_im = [&window](const Interval& im) {
    std::tie(window.value().im_low, window.value().im_high) = im;
  };
  const Parser<Interval> parser = make_interval_parser(Window::max_frequency);
  options.add("--re", "LOW:HIGH", parser, set_re, "Range of Re M omega in the window")
      .add_dependency("--im");
  options.add("--im", "LOW:HIGH", parser, set_im, "Range of Im M omega in the window")
      .add_dependency("--re");
}

void add_index_options(OptionTable& options, LabelRanges& labels) {
  options.begin_group("Modes");
  add_spin_weight_option(options, labels.s);
  add_l_option(options, labels.l);
  add_m_option(options, labels.m);
  options.add("-n", "LIST", make_integer_list_parser(), labels.n, "Overtone number, from 0")
      .set_default("0");
  options
      .add("-q", "LIST", make_integer_list_parser(), labels.q,
           "The paper's index, instead of -n and --branch: 2n prograde, 2n + 1 retrograde")
      .add_exclusion("-n")
      .add_exclusion("--branch");
}

void add_mode_options(OptionTable& options, ModeRequest& request) {
  add_index_options(options, request.labels);
  options
      .add(
          "--branch", "NAME",
          make_enum_parser({Branch::regular, Branch::mirror, Branch::prograde, Branch::retrograde}),
          request.labels.branch, "Branch")
      .set_default("regular");
  add_spin_option(options, request.spins);
}

void add_proof_options(OptionTable& options, ProofOptions& proof) {
  options.begin_group("Proof");
  add_digits_option(options, proof.digits);
  options.add("--method", "NAME", make_enum_parser({Method::leaver, Method::wronskian}),
              proof.method, "Proof method (default: the faster one, then the other)");
}

void add_extras_options(OptionTable& options, ModeExtras& extras) {
  const auto set_quantities = [&extras](const std::vector<std::size_t>& choices) {
    for (const std::size_t choice : choices)
      (choice == 0 ? extras.mixing : extras.excitation) = true;
  };
  const auto set_mass = [&extras](const Rational& mass) { extras.scale.emplace(mass); };
  const auto set_redshift = [&extras](const Rational& redshift) {
    extras.scale = PhysicalScale(extras.scale.value().mass(), redshift);
  };
  options.begin_group("Additional quantities");
  options.add("--with", "LIST", make_choice_list_parser({"mixing", "excitation"}), set_quantities,
              "Also prove these quantities");
  add_l_max_option(options, extras.l_max).add_dependency("--with");
  options.add(
      "--mass", "M", make_positive_parser(), set_mass,
      "Black hole mass in solar masses; adds the frequency in Hz and the damping time in s");
  options.add("--redshift", "Z", make_rational_parser(), set_redshift, "Redshift (default 0)")
      .add_dependency("--mass");
  options.add_switch("--prove-label", extras.prove_label,
                     "Also prove the labels, by a curve from a = 0 (seconds per mode)");

  const Parser<std::string> expression{OptionType::string, [](const Value& value) {
                                         std::string text =
                                             parse_kerr_expression(value.to_string()).text();
                                         // A row of a table is one line.
                                         std::ranges::replace_if(
                                             text, [](char c) { return c < ' '; }, ' ');
                                         return text;
                                       }};
  const auto add_perturbation = [&extras](const std::string& text) {
    extras.perturbations.push_back(text);
  };
  options.begin_group("Response");
  options
      .add("--perturb", "EXPR", expression, add_perturbation,
           "Also prove the first-order shift of M omega by this potential; may be repeated")
      .mark_repeatable();
  options.add("--psi", "EXPR", expression, extras.psi,
              "Also prove the mode's amplitude in initial data with this field");
  options.add("--psi-dot", "EXPR", expression, extras.psi_dot,
              "The time derivative of the initial data (default 0)");
  options
      .add("--gauge", "NAME", make_enum_parser({Gauge::radial, Gauge::cauchy}), extras.gauge,
           "Hyperboloidal gauge of these expressions")
      .set_default("radial");
}

void add_plot_options(OptionTable& options, std::optional<PlotFile>& plot) {
  add_plot_file_options(options, [&plot](PlotFile file) { plot = std::move(file); });
}

void add_mode_plot_options(OptionTable& options, std::optional<ModePlot>& plot) {
  const auto set_labels = [&plot](plot::LabelNotation notation) {
    if (plot) plot->view.notation = notation;
  };
  const auto set_window = [&plot](const PlotWindow& window) { plot.value().view.window = window; };
  add_plot_file_options(options, [&plot](PlotFile file) { plot = ModePlot{std::move(file)}; });
  options
      .add(
          "--plot-labels", "NAME",
          make_choice_parser<plot::LabelNotation>({"none", "n", "q", "both", "auto"}), set_labels,
          "Labels in the plot: n is (l, m, n); q and both are the paper's notations; auto is n for "
          "several spins, otherwise none")
      .set_default("auto")
      .add_dependency("--plot");
  options
      .add("--plot-window", "RE,IM", make_plot_window_parser(), set_window,
           "Ranges of Re and Im M omega to plot, such as -1:1.5,-2:0")
      .add_dependency("--plot");
}

}  // namespace kerrball
