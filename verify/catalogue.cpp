#include "verify/catalogue.hpp"

#include <algorithm>
#include <filesystem>
#include <random>

#include <fmt/format.h>

#include "io/files.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/projection/response.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/checksum.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/mode_rows.hpp"
#include "records/table_file.hpp"

namespace kerrball::verify {
namespace {

constexpr std::size_t max_catalogue_bytes = 1 << 30;
/// The new ball is so small that a correct stored ball, whose radius is rounded up, contains it.
constexpr long guard_digits = 8;

Case to_case(const Value& row) { return {deserialize_label(row), Spin(row.at("a").to_rational())}; }

/// Returns why a stored ball is invalid, or an empty string.
std::string check_ball(const Value& listed, const Complex& reproved, long digits) {
  const Complex ball = listed.to_printed_ball();
  if (!ball.contains(reproved)) {
    return fmt::format("differs from the new proof by {}",
                       format_upper_bound(abs(ball - reproved), 2));
  }
  return has_digits(ball, digits - 2) ? "" : fmt::format("has fewer than {} digits", digits);
}

/// The potentials of the reference table do not depend on the gauge.
std::string check_row_shifts(const Value& row, const KerrEnclosure& mode, long digits) {
  const Value::List& entries = row.at("shifts").items();
  std::vector<Expression> potentials;
  potentials.reserve(entries.size());
  for (const Value& entry : entries)
    potentials.push_back(parse_kerr_expression(entry.at("perturb").text()));
  const auto shifts = prove_shifts(mode, potentials, Gauge::cauchy, digits + guard_digits);
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    const std::optional<Complex>& shift = shifts[k].value;
    if (!shift) throw Unproved(shifts[k].cause);
    const std::string failure_message = check_ball(entries[k].at("shift"), *shift, digits);
    if (!failure_message.empty())
      return fmt::format("{}: shift {} {}", to_case(row).name(), k + 1, failure_message);
  }
  return "";
}

std::string check_row(const Value& row, long digits) {
  const Case mode = to_case(row);
  try {
    const KerrEnclosure reproved = certified_mode(mode.label, mode.a, {digits + guard_digits});
    for (const auto& [key, ball] :
         {std::pair("omega", reproved.omega()), {"A", reproved.separation()}}) {
      const std::string failure_message = check_ball(row.at(key), ball, digits);
      if (!failure_message.empty())
        return fmt::format("{}: {} {}", mode.name(), key, failure_message);
    }
    return row.contains("shifts") ? check_row_shifts(row, reproved, digits) : "";
  } catch (const Unproved& failure) {
    return fmt::format("{}: unproved: {}", mode.name(), failure.what());
  }
}

/// std::sample is not used because its results differ between standard libraries.
void select_sample(std::vector<const Value*>& rows, const Sample& sample) {
  std::mt19937_64 generator(sample.seed);
  const std::size_t kept = std::min(sample.rows, rows.size());
  for (std::size_t i = 0; i < kept; ++i)
    std::swap(rows[i], rows[i + generator() % (rows.size() - i)]);
  rows.resize(kept);
}

std::string get_file_name(const std::string& path) {
  return std::filesystem::path(path).filename();
}

}  // namespace

Comparison compare_catalogue(const std::string& path, const std::optional<Sample>& sample,
                             const Execution& execution) {
  const TableFile table = read_table_file(path);
  const long digits = table.parameters.at("digits").to_long();
  std::vector<const Value*> rows;
  Json unproved_rows = Json::array();
  for (const Value& row : table.modes) {
    if (row.at("omega").is_null()) {
      unproved_rows.push_back({{"mode", to_case(row).name()}, {"cause", row.at("cause")}});
    } else {
      rows.push_back(&row);
    }
  }
  const std::size_t proved = rows.size();
  if (sample) select_sample(rows, *sample);

  std::vector<std::string> failures(rows.size());
  parallel_for(rows.size(), execution, "checking " + get_file_name(path),
               [&](std::size_t i) { failures[i] = check_row(*rows[i], digits); });
  std::erase(failures, "");
  return {"catalogue: " + get_file_name(path),
          failures.empty(),
          failures.empty() ? fmt::format("{} of {} rows proved again; {} gaps", rows.size(), proved,
                                         unproved_rows.size())
                           : join(failures, "\n"),
          {{"rows", proved},
           {"proved_again", rows.size()},
           {"faults", failures},
           {"gaps", unproved_rows}}};
}

Comparison compare_shift_table(const std::string& path, const Sample& sample,
                               const Execution& execution) {
  Comparison comparison = compare_catalogue(path, sample, execution);
  comparison.name = "shifts: " + get_file_name(path);
  return comparison;
}

Comparison compare_checksums(const std::vector<std::string>& paths, const std::string& list) {
  std::vector<std::string> found;
  found.reserve(paths.size());
  for (const std::string& path : paths) {
    found.push_back(compute_checksum(read_file(path, max_catalogue_bytes)) + " " +
                    get_file_name(path));
  }
  const std::string content = read_file(list, 1 << 20);
  std::vector<std::string> listed;
  for (const std::string_view line : split(trim(content), '\n')) listed.emplace_back(trim(line));

  std::vector<std::string> failures;
  for (const std::string& line : found) {
    if (std::erase(listed, line) == 0) failures.push_back("not listed: " + line);
  }
  for (const std::string& line : listed) failures.push_back("not found: " + line);
  return {
      "catalogue: checksums",
      failures.empty(),
      failures.empty() ? fmt::format("{} files are unchanged", found.size()) : join(failures, "\n"),
      {{"checksums", found}}};
}

}  // namespace kerrball::verify
