// `kerrball search`: all modes in a window of frequencies. See docs/guides/searching.md.
#include "commands/common/command.hpp"

#include <fmt/format.h>

#include "commands/common/mode_report.hpp"
#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/search/figure.hpp"
#include "io/text_table.hpp"
#include "kerrball/support/errors.hpp"
#include "records/parameters.hpp"
#include "records/search_rows.hpp"

namespace kerrball {
namespace {

/// One search for each s, m and spin. An l below |m| or |s| is omitted from that search.
class SearchCommand : public Command {
  struct Task {
    Sector sector;
    std::vector<int> l;
  };

  void declare_options(OptionTable& options) override {
    options.begin_group("Modes");
    add_spin_weight_option(options, s_);
    add_l_option(options, l_).help = "Angular indices to search, such as 2 or 2:4";
    add_m_option(options, m_);
    add_spin_option(options, spins_).help = "Spin a/M, exact, with |a| < 1";
    options.begin_group("Window");
    add_window_options(options, window_);
    options.at("--re").mark_required();
    options.at("--im").mark_required();
    add_strip_option(options, options_.strip);
    add_proof_options(options, options_.proof);
    options
        .add(
            "--time-limit", "SECONDS", make_positive_parser(),
            [this](const Rational& seconds) { options_.time_limit = seconds.approx(); },
            "Time limit of each search; what is unfinished by then is undecided")
        .set_default(fmt::format("{:g}", options_.time_limit));
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    constexpr std::size_t max_plotted_searches = 24;
    const std::vector<Task> tasks = make_tasks();
    if (plot_ && tasks.size() > max_plotted_searches) {
      throw BadInput(fmt::format("--plot: {} searches, one per panel, exceed the limit of {}",
                                 tasks.size(), max_plotted_searches));
    }

    // Many searches run in parallel; a few run in turn, each with all threads.
    std::vector<ModeSearch> searches(tasks.size());
    const auto run_task = [&](std::size_t i, const Execution& execution) {
      searches[i] = search_modes(tasks[i].sector, tasks[i].l, window_.value(), options_, execution);
    };
    if (std::ssize(tasks) >= 2L * context.execution.thread_count()) {
      parallel_for(tasks.size(), context.execution, "searching",
                   [&](std::size_t i) { run_task(i, {.threads = 1}); });
    } else {
      for (std::size_t i = 0; i < tasks.size(); ++i) run_task(i, context.execution);
    }

    Report report = make_report(searches);
    if (plot_) plot_->draw(make_search_figure(searches), report);
    return report;
  }

  std::vector<Task> make_tasks() const {
    constexpr double max_searches = 100000;
    const double count =
        static_cast<double>(s_.size() * m_.size()) * static_cast<double>(spins_.size());
    if (count > max_searches) {
      throw BadInput(fmt::format("-s, -m and -a give {} searches, which exceeds the limit of {}",
                                 count, max_searches));
    }
    combine_labels({.s = s_, .l = l_, .m = m_});  // throws if no label is valid
    std::vector<Task> tasks;
    for (const int s : s_) {
      for (const int m : m_) {
        std::vector<int> valid_l = l_;
        std::erase_if(valid_l, [&](int l) { return l < lowest_l(s, m); });
        if (valid_l.empty()) continue;
        for (const Spin& a : spins_) {
          validate_search({s, m, a}, valid_l, window_.value(), options_);
          tasks.push_back({{s, m, a}, valid_l});
        }
      }
    }
    return tasks;
  }

  Value serialize_parameters() const {
    Value parameters = {{"s", format_list(s_)},
                        {"l", format_list(l_)},
                        {"m", format_list(m_)},
                        {"a", format_list(spins_)}};
    parameters.update(serialize_window_parameters(window_.value()));
    parameters.update({{"strip", options_.strip}, {"digits", options_.proof.digits}});
    if (options_.proof.method) parameters.set("method", to_string(*options_.proof.method));
    return parameters;
  }

  Report make_report(const std::vector<ModeSearch>& searches) const {
    const long digits = options_.proof.digits;
    Report report{.parameters = serialize_parameters()};
    Value::List rows, entries;
    std::string text;
    for (const ModeSearch& search : searches) {
      entries.push_back(serialize_search(search, l_));
      if (!text.empty()) text += "\n";
      for (const std::string& line : describe_search(search, l_)) {
        text += wrap_text(line);
        report.csv_preamble += "# " + line + "\n";
      }
      TextTable table({"l", "n", "q", "<branch", "M omega"});
      for (const FoundMode& mode : search.modes) {
        const Value& row = rows.emplace_back(serialize_found_mode(mode, digits));
        const char* prime = mode.label && mode.label->member > 0 ? "'" : "";
        table.add_row({row["l"].to_string(), row["n"].to_string() + prime, row["q"].to_string(),
                       row["branch"].to_string(), proved_digits(mode.enclosure.omega(), digits)});
      }
      if (!table.empty()) text += "\n" + table.to_string();
      for (std::string& warning : list_search_warnings(search))
        report.warnings.push_back(std::move(warning));
      if (!search.complete || search.unnamed_in_time > 0) report.outcome = Outcome::unproved;
    }
    report.results.set("searches", entries);
    set_mode_rows(report, rows);
    report.set_text(text);
    return report;
  }

  std::vector<int> s_, l_, m_;
  std::vector<Spin> spins_;
  std::optional<Window> window_;
  SearchOptions options_;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_search_command() {
  return {"search", "Find the modes in a window of frequencies, and prove their count for each l",
          "kerrball search -l 2:4 -m 2 -a 0.7 --re 0.1:1 --im -1:0", 25,
          create_command<SearchCommand>};
}

}  // namespace kerrball
