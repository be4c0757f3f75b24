// The text format of `kerrball spectrum`.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "commands/spectrum/report.hpp"
#include "io/lists.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/study/spectrum_missed.hpp"
#include "kerrball/support/text.hpp"
#include "records/mode_rows.hpp"
#include "records/search_rows.hpp"

namespace kerrball {
namespace {

std::vector<std::string> format_label_cells(const Value& labels,
                                            std::initializer_list<std::string> more_cells) {
  std::vector<std::string> cells;
  for (const char* key : {"l", "n", "q", "branch"}) cells.push_back(labels[key].to_string());
  cells.insert(cells.end(), more_cells);
  return cells;
}

std::string format_section(std::string_view title, const TextTable& table) {
  return table.empty() ? "" : "\n" + wrap_text(title) + table.to_string();
}

/// One line for each l and branch, with its overtones as a list.
template <class Mode>
std::string summarize_labels(const std::vector<Mode>& modes) {
  std::map<std::pair<int, std::string_view>, std::vector<int>> overtones;
  for (const ModeResult& mode : modes) {
    const ModeLabel label = to_rotation_branch(mode.label, mode.a);
    std::vector<int>& list = overtones[{label.l, to_string(label.branch)}];
    if (std::ranges::count(list, label.n) == 0) list.push_back(label.n);
  }
  std::string text;
  for (const auto& [key, list] : overtones)
    text +=
        wrap_text(fmt::format("  l = {}, {}: n = {}", key.first, key.second, format_list(list)));
  return text;
}

std::string format_confirmed_modes(const SectorSpectrum& spectrum, long digits) {
  TextTable table({"l", "n", "q", "<branch", "Kerr M omega", "grid digits"});
  for (const SpectrumRow& row : spectrum.rows) {
    if (!row.mode) continue;
    table.add_row(format_label_cells(serialize_row_labels(row, spectrum.sector),
                                     {proved_digits(row.mode->omega(), digits),
                                      std::to_string(count_grid_digits(row, digits))}));
  }
  return format_section(
      "Kerr modes. Every digit is proved; \"grid digits\" counts the correct digits of the matrix "
      "eigenvalue.",
      table);
}

std::string format_matrix_eigenvalues(const SectorSpectrum& spectrum, std::string_view status,
                                      const std::string& title, long digits) {
  TextTable table({"matrix M omega", "grid difference", "<"});
  for (const SpectrumRow& row : spectrum.rows) {
    if (get_row_status(row) != status) continue;
    const long multiplicity = row.eigenvalue.multiplicity();
    table.add_row({proved_digits(row.eigenvalue.omega(), digits),
                   row.grid_difference ? fmt::format("{:.1e}", *row.grid_difference) : "-",
                   multiplicity > 1 ? fmt::format("one of {} in this ball", multiplicity) : ""});
  }
  return format_section(title +
                            " The digits are proved for the collocation matrix only: they do not "
                            "bound the grid's error, which \"grid difference\" estimates.",
                        table);
}

std::string format_matrix_extras(const SectorSpectrum& spectrum, const SpectrumRequest& request) {
  if (request.extras.empty()) return "";
  const long digits = request.proof.digits;
  const auto format_ball = [&](const auto& ball) -> std::string {
    if (!ball) return "-";
    return ball->contains_zero() ? "0 +/- " + format_upper_bound(abs(*ball))
                                 : format_proved_relative_digits(*ball, digits);
  };
  const auto format_difference = [](const std::optional<double>& difference) {
    return difference ? fmt::format("{:.1e}", *difference) : "-";
  };
  TextTable table({"matrix M omega", "condition", "condition difference", "matrix amplitude",
                   "amplitude difference"});
  for (std::size_t column = 1; column < 5; ++column) {
    if (column < 3 ? !request.extras.condition : !request.extras.initial_data)
      table.hide_column(column);
  }
  for (const SpectrumRow& row : spectrum.rows) {
    table.add_row({proved_digits(row.eigenvalue.omega(), std::min(digits, 6L)),
                   format_ball(row.extras.condition), format_difference(row.condition_difference),
                   format_ball(row.extras.amplitude), format_difference(row.amplitude_difference)});
  }
  return format_section(
      "From the eigenvectors. The digits are proved for the collocation matrix only; the relative "
      "differences from the coarse grid estimate the grid's error.",
      table);
}

std::string format_grid_advice(const SectorSpectrum& spectrum, const SpectrumRequest& request) {
  const long unresolved_count = std::ranges::count_if(
      spectrum.missed, [](const MissedMode& mode) { return !mode.suggested_grid; });
  std::string text;
  if (const std::optional<Grid> grid = combine_suggested_grids(spectrum)) {
    text += fmt::format("--grid {}{} is likely to confirm {} of them.\n", grid->to_string(),
                        request.coarse ? ", without --coarse," : "",
                        unresolved_count == 0
                            ? "all"
                            : std::to_string(std::ssize(spectrum.missed) - unresolved_count));
  }
  if (unresolved_count == 0) return text;
  return text +
         fmt::format(
             "{} of them probably need a grid finer than {}; `kerrball mode` needs no grid.\n",
             unresolved_count, get_max_suggested_grid(request).to_string());
}

std::string format_missed_modes(const SectorSpectrum& spectrum, const SpectrumRequest& request,
                                bool lists_missed) {
  if (spectrum.missed.empty()) return "";
  const std::string title =
      fmt::format("Kerr modes that this grid missed, {}",
                  spectrum.search ? "in the window" : "proved from their labels");
  if (!lists_missed) {
    return fmt::format("\n{} (--list-missed prints them):\n", title) +
           summarize_labels(spectrum.missed) + format_grid_advice(spectrum, request);
  }
  TextTable table({"l", "n", "q", "<branch", "Kerr M omega", "suggested grid"});
  for (const MissedMode& mode : spectrum.missed) {
    if (!mode.enclosure) continue;
    table.add_row(
        format_label_cells(serialize_missed_mode(mode, 1),
                           {proved_digits(mode.enclosure->omega(), request.proof.digits),
                            mode.suggested_grid ? mode.suggested_grid->to_string() : "-"}));
  }
  return format_section(title + ".", table) + format_grid_advice(spectrum, request);
}

std::string format_undecided_labels(const SectorSpectrum& spectrum, bool lists_missed) {
  if (spectrum.undecided.empty()) return "";
  const std::string title = "Labels with no row above, for which no mode was proved";
  if (!lists_missed) {
    return title + " (--list-missed prints the causes):\n" + summarize_labels(spectrum.undecided);
  }
  TextTable table({"l", "n", "q", "<branch", "<cause"});
  for (const ModeResult& mode : spectrum.undecided)
    table.add_row(format_label_cells(serialize_label(mode.label, mode.a), {mode.cause}));
  return format_section(title + ".", table);
}

/// States which modes were searched for.
std::string format_missed_scope(const SectorSpectrum& spectrum) {
  std::string text;
  if (const auto& search = spectrum.search) {
    for (const std::string& line : describe_search(*search, search->l)) text += line + "\n";
    text += fmt::format("Of the modes that the search lists, the grid confirmed {} and missed {}.",
                        search->modes.size() - spectrum.missed.size(), spectrum.missed.size());
    return "\n" + wrap_text(text);
  }
  text = spectrum.missed.empty() ? "\nNo missed mode was found. " : "";
  text +=
      "The search for missed modes covers l up to the highest confirmed and, for each l and "
      "branch, "
      "n up to the highest confirmed (at least 0). Higher modes are not listed.";
  if (const long count = count_modes_without_n(spectrum); count > 0)
    text += fmt::format(" It cannot cover the overtones below the {} modes with no n.", count);
  return wrap_text(text);
}

std::string format_sector(const SectorSpectrum& spectrum, const SpectrumRequest& request,
                          bool lists_missed) {
  const long digits = request.proof.digits;
  std::string text =
      fmt::format("{}, {} gauge, grid {}: ", describe_spectrum_sector(spectrum.sector),
                  to_string(request.gauge), request.grid.to_string());
  if (!spectrum.failure.empty()) return text + "unproved\n";

  text += fmt::format("{} matrix eigenvalues proved by the {} solver.\n",
                      request.grid.matrix_size(), to_string(spectrum.solver));
  if (request.perturbation)
    text += fmt::format("The perturbation is {}.\n", quote(request.perturbation->to_string()));
  if (!spectrum.fallback_reason.empty())
    text += fmt::format("The separable solver fell back to QR: {}.\n", spectrum.fallback_reason);
  if (request.filter) {
    text += fmt::format("{} pass the filter: they agree with the grid {} to a relative {:g}.\n",
                        std::ranges::count(spectrum.rows, true, &SpectrumRow::passed_filter),
                        request.coarse_grid().to_string(), request.tolerance.approx());
  }
  text = wrap_text(text) + format_confirmed_modes(spectrum, digits);
  if (request.confirms_modes()) {
    text += format_missed_modes(spectrum, request, lists_missed) +
            format_undecided_labels(spectrum, lists_missed) + format_missed_scope(spectrum);
  }
  return text +
         format_matrix_eigenvalues(spectrum, "unconfirmed",
                                   request.perturbation ? "Eigenvalues of the perturbed matrix."
                                                        : "Eigenvalues not confirmed as modes.",
                                   digits) +
         format_matrix_eigenvalues(spectrum, "filtered", "Eigenvalues that fail the filter.",
                                   digits) +
         format_matrix_extras(spectrum, request);
}

std::string format_spectrum_summary(const SpectrumRequest& request,
                                    const std::vector<SectorSpectrum>& spectra) {
  long eigenvalue_count = 0, confirmed_count = 0, failure_count = 0;
  for (const SectorSpectrum& spectrum : spectra) {
    if (spectrum.failure.empty()) eigenvalue_count += request.grid.matrix_size();
    const auto lacks_extras = [](const SpectrumRow& row) { return !row.extras.cause.empty(); };
    if (!spectrum.failure.empty() || (spectrum.search && !spectrum.search->complete) ||
        std::ranges::any_of(spectrum.rows, lacks_extras))
      ++failure_count;
    for (const SpectrumRow& row : spectrum.rows) confirmed_count += row.mode ? 1 : 0;
  }
  std::string text = fmt::format("proved {} matrix eigenvalues", eigenvalue_count);
  if (request.confirms_modes()) {
    text += fmt::format(", and confirmed {} of them as Kerr modes to {} digits", confirmed_count,
                        request.proof.digits);
  }
  if (failure_count == 0) return "\n" + wrap_text("Success: " + text + ".");
  return "\n" + wrap_text(fmt::format("INCOMPLETE: {}; {} of {} spectra or audits are unproved.",
                                      text, failure_count, spectra.size()));
}

}  // namespace

void write_spectrum_text(Output& output, const SpectrumRequest& request,
                         const std::vector<SectorSpectrum>& spectra, bool lists_missed) {
  for (const SectorSpectrum& spectrum : spectra) {
    if (&spectrum != spectra.data()) output.write("\n");
    output.write(format_sector(spectrum, request, lists_missed));
  }
  output.write(format_spectrum_summary(request, spectra));
}

}  // namespace kerrball
