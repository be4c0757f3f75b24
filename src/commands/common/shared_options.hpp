// Options that have the same meaning in several commands. Each function adds to the current help
// group, unless it says otherwise.
#pragma once

#include <optional>
#include <vector>

#include "commands/common/mode_plot.hpp"
#include "commands/common/options.hpp"
#include "commands/common/shard.hpp"
#include "io/plot/plot_file.hpp"
#include "kerrball/counting/window.hpp"
#include "kerrball/kerr/gauge.hpp"
#include "kerrball/study/mode_extras.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

Option& add_spin_weight_option(OptionTable& options, std::vector<int>& s);
Option& add_l_option(OptionTable& options, std::vector<int>& l);
Option& add_m_option(OptionTable& options, std::vector<int>& m);
Option& add_spin_option(OptionTable& options, std::vector<Spin>& spins);
Option& add_digits_option(OptionTable& options, long& digits);
Option& add_l_max_option(OptionTable& options, std::optional<int>& l_max);
Option& add_shard_option(OptionTable& options, Shard& shard);
/// --gauge radial|cauchy|both.
Option& add_gauges_option(OptionTable& options, std::vector<Gauge>& gauges);
Option& add_strip_option(OptionTable& options, Rational& strip);

/// The positional arguments, FILE.
Option& add_files_option(OptionTable& options, std::vector<std::string>& paths,
                         std::string_view help);

/// --re and --im, each of which requires the other.
void add_window_options(OptionTable& options, std::optional<Window>& window);

/// The group "Modes": -s, -l, -m, -n and -q.
void add_index_options(OptionTable& options, LabelRanges& labels);
/// The same, then --branch and -a.
void add_mode_options(OptionTable& options, ModeRequest& request);
/// The group "Proof": --digits and --method.
void add_proof_options(OptionTable& options, ProofOptions& proof);
/// The group "Additional quantities": --with, --l-max, --mass, --redshift and --prove-label.
void add_extras_options(OptionTable& options, ModeExtras& extras);
/// The group "Plot": --plot and --plot-source.
void add_plot_options(OptionTable& options, std::optional<PlotFile>& plot);
/// The same, then --plot-labels and --plot-window.
void add_mode_plot_options(OptionTable& options, std::optional<ModePlot>& plot);

}  // namespace kerrball
