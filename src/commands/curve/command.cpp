// `kerrball curve`: modes on intervals of spins, proved or read from a file. See
// docs/guides/curves.md.
#include "commands/common/command.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/curve/c_header.hpp"
#include "commands/curve/figure.hpp"
#include "commands/curve/job.hpp"
#include "commands/curve/report.hpp"
#include "commands/curve/split.hpp"
#include "io/files.hpp"
#include "io/input_file.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

Rational to_curve_endpoint(const Value& value) {
  constexpr long max_denominator_digits = 300;
  Rational a = value.to_rational();
  if (abs(a) >= 1) throw BadInput(quote(value.to_string()) + " is out of range: expected |a| < 1");
  if (fmpz_cmp(fmpq_denref(a.raw()),
               fmpq_numref(Rational::power_of_ten(max_denominator_digits).raw())) > 0) {
    throw BadInput(fmt::format("{} has too many digits: expected a denominator of at most 1e{}",
                               quote(value.to_string()), max_denominator_digits));
  }
  return a;
}

bool contains_curves(const std::string& path) {
  return is_curve_file(path) && InputFile(path).peek().find("\"curves\"") != std::string_view::npos;
}

class CurveCommand : public Command {
  void declare_options(OptionTable& options) override {
    const Parser<Rational> endpoint_parser{OptionType::rational, to_curve_endpoint};
    const auto set_branch = [this](const std::string& name) {
      request_.both_branches = name == "both";
      if (!request_.both_branches) request_.labels.branch = parse_branch(name);
    };
    add_index_options(options, request_.labels);
    for (const char* flag : {"-l", "-m"}) options.at(flag).is_required = false;
    options
        .add("--branch", "NAME",
             make_name_parser({"regular", "mirror", "prograde", "retrograde", "both"}), set_branch,
             "Branch, where both means regular and mirror")
        .set_default("regular");

    options.begin_group("Proof");
    options.add("--from", "A", endpoint_parser, request_.from, "Lowest spin, exact")
        .set_default("0");
    options.add("--to", "A", endpoint_parser, request_.to, "Highest spin, exact");
    options
        .add("--digits", "D", make_integer_parser(1, max_curve_digits), request_.digits,
             "Prove each value to a radius of 10^-D max(1, |value|)")
        .set_default(std::to_string(request_.digits));
    options.add_switch("--no-label", request_.prove_label,
                       "Skip the proofs of the label: the path from a = 0, and the count");
    add_shard_option(options, shard_);

    options.begin_group("Additional quantities");
    const auto set_quantities = [this](const std::vector<std::size_t>& choices) {
      auto& [derivative, mixing, excitation, l_max] = request_.quantities;
      const std::array flags = {&derivative, &mixing, &excitation};
      for (const std::size_t choice : choices) *flags.at(choice) = true;
    };
    options.add("--with", "LIST", make_choice_list_parser({"derivative", "mixing", "excitation"}),
                set_quantities,
                "Also prove these quantities at every spin; mixing can be added to a FILE");
    add_l_max_option(options, request_.quantities.l_max).add_dependency("--with");

    options.begin_group("Saved curves");
    add_files_option(options, paths_,
                     "Read the curves from this JSON file instead of proving them; -s, -l, -m, -n "
                     "and --branch select among them");
    for (const char* flag : {"--from", "--to", "--digits", "--shard", "--no-label", "-q"})
      options.at(flag).add_exclusion("FILE");

    options.begin_group("Evaluation and export");
    options.add("--at", "LIST", make_spin_list_parser(), spins_, "List the modes at these spins");
    options.add("--export", "FILE.h",
                make_output_file_parser(".h .hh .hpp .hxx .c .cc .cpp .cxx .cu .cuh"), header_path_,
                "Write the curves as a C header");
    options.add("--split", "DIRECTORY", make_string_parser(), split_directory_,
                "Write one file per mode, as in the atlas, merging with the files already there");
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    if (!spins_.empty() && context.output && contains_curves(context.output->path)) {
      throw BadInput(
          "-o: " + quote(context.output->path) +
          " contains proved curves, which the modes of --at would replace: expected another path");
    }
    if (request_.quantities.l_max && !request_.quantities.mixing)
      throw BadInput("--l-max requires --with mixing");
    auto [file, report] = paths_.empty() ? prove(context) : read_saved(context);
    if (!spins_.empty()) report = make_curve_values_report(file, spins_);

    // A failed write loses no results.
    try {
      if (header_path_) write_file(*header_path_, format_c_header(file.curves));
      if (split_directory_) write_split(*split_directory_, file);
    } catch (const BadInput& error) {
      report.warnings.emplace_back(error.what());
      report.outcome = Outcome::bad_input;
    }
    if (plot_) plot_->draw(plot::make_curve_figure(file.curves), report);
    return std::move(report);
  }

  CurveJobResult prove(const CommandContext& context) const {
    for (const std::string flag : {"-l", "-m", "--to"}) {
      if (!context.options.is_given(flag)) throw BadInput(flag + " is required");
    }
    const std::string interval =
        fmt::format("--from {} --to {}", request_.from.to_string(), request_.to.to_string());
    if (request_.from >= request_.to) throw BadInput(interval + " is empty: expected from < to");
    for (const Spin& a : spins_) {
      if (a.exact() < request_.from || a.exact() > request_.to)
        throw BadInput(fmt::format("--at: a = {} is outside {}", a.to_string(), interval));
    }
    const CurveCells cells(request_);
    if (split_directory_) {
      std::vector<ModeLabel> labels;
      for (const std::size_t index : cells.list_task_indices(shard_))
        labels.push_back(cells.tasks[index].label);
      validate_split(*split_directory_, serialize_curve_request(request_, {}), labels,
                     context.options);
    }
    return prove_curves(request_, cells, shard_, spins_.empty() ? context.output : std::nullopt,
                        context.execution);
  }

  CurveJobResult read_saved(const CommandContext& context) const {
    OptionTable& options = context.options;
    if (paths_.size() > 1) {
      throw BadInput(fmt::format("{} files are given: expected one; kerrball merge joins shards",
                                 paths_.size()));
    }
    const LabelRanges& selection = request_.labels;
    const bool selects_branch = options.is_given("--branch") && !request_.both_branches;
    if (selects_branch) {
      run_for_flag("--branch", [&] {
        find_choice(to_string(selection.branch), {"regular", "mirror", "both"});
      });
    }
    const auto is_excluded = [&](const Curve& curve) {
      const auto excludes = [&](const char* flag, const std::vector<int>& list, int index) {
        return options.is_given(flag) && std::ranges::count(list, index) == 0;
      };
      const ModeLabel& label = curve.label();
      return excludes("-s", selection.s, label.s) || excludes("-l", selection.l, label.l) ||
             excludes("-m", selection.m, label.m) || excludes("-n", selection.n, label.n) ||
             (selects_branch && selection.branch != label.branch);
    };
    CurveFile file = read_curve_file(paths_[0]);
    if (std::erase_if(file.curves, is_excluded) > 0 && file.curves.empty())
      throw BadInput(quote(paths_[0]) +
                     " contains no curve with the requested labels: expected -s, -l, -m, -n and "
                     "--branch to match a stored curve");
    add_quantities(file, context.execution);
    if (split_directory_) {
      std::vector<ModeLabel> labels;
      labels.reserve(file.curves.size());
      for (const Curve& curve : file.curves) labels.push_back(curve.label());
      validate_split(*split_directory_, file.parameters, labels, options);
    }
    return {file, make_curves_report(file)};
  }

  /// Only the mixing coefficients can be proved from the printed series.
  void add_quantities(CurveFile& file, const Execution& execution) const {
    const CurveQuantities& requested = request_.quantities;
    CurveQuantities stored = read_quantity_parameters(file.parameters);
    if ((requested.derivative && !stored.derivative) ||
        (requested.excitation && !stored.excitation)) {
      throw BadInput(fmt::format(
          "--with: {} lacks the quantity {}, which cannot be added to it: prove the curves again "
          "with -l, -m, --to and --with",
          quote(paths_[0]),
          requested.derivative && !stored.derivative ? "derivative" : "excitation"));
    }
    if (!requested.mixing ||
        (stored.mixing && (!requested.l_max || requested.l_max == stored.l_max)))
      return;
    for (Curve& curve : file.curves)
      curve = add_mixing(curve, requested.l_max, std::max(1L, file.digits - 5), execution);
    stored.mixing = true;
    stored.l_max = requested.l_max;
    set_quantity_parameters(file.parameters, stored);
  }

  CurveRequest request_;
  Shard shard_;
  std::vector<std::string> paths_;
  std::vector<Spin> spins_;
  std::optional<std::string> header_path_;
  std::optional<std::string> split_directory_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_curve_command() {
  return {"curve",
          "Prove a mode on an interval of spins, or evaluate such a curve",
          "kerrball curve -l 2 -m 2 -n 0 --to 0.999 -o curve.json",
          35,
          create_command<CurveCommand>,
          Format::json};
}

}  // namespace kerrball
