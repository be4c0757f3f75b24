// The JSON and CSV formats.
#include <algorithm>

#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"
#include "records/mode_rows.hpp"
#include "records/search_rows.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/report/sections.hpp"

namespace kerrball::check {
namespace {

Value serialize_error(const Real* error) {
  return error != nullptr ? Value::from_upper_bound(*error, 3) : Value();
}

Value serialize_match(const Match& match) {
  const Sector& sector = match.sector;
  Value labels = serialize_label(match.label.value_or(ModeLabel{sector.s, 0, sector.m}), sector.a);
  if (!match.label) {
    for (const char* key : {"l", "n", "q", "branch", "member"}) labels.set(key, nullptr);
  }
  labels.set("error", serialize_error(&match.error));
  return labels;
}

/// The outputs that have an error key besides A, which every row has.
std::vector<std::string_view> list_error_keys(const Audit& audit) {
  std::vector<std::string_view> keys;
  for (const OutputSpec& output : audit.quantity().outputs) {
    const auto has_output = [&](const RowResult& result) {
      return std::any_of(result.row->values.begin(), result.row->values.end(),
                         [&](const OutputValue& x) { return x.output == &output; });
    };
    if (output.key != "A" && std::any_of(audit.rows.begin(), audit.rows.end(), has_output))
      keys.push_back(output.key);
  }
  return keys;
}

Value serialize_row(const Audit& audit, const RowResult& result,
                    const std::vector<std::string_view>& error_keys) {
  constexpr std::array baseline_changes{"new", "no-worse", "worse"};
  const Row& row = *result.row;
  const Quantity& quantity = audit.quantity();
  Value record{{"file", format_path(*result.dataset)}, {"line", row.line}};
  record.update(serialize_label(result.label, result.a));
  const bool has_branch = row.m && row.a && (!result.is_unlabelled() || result.has_mode_label());
  const bool has_n = row.n || result.has_mode_label();
  for (const auto& [key, is_known] : {std::pair("l", row.l || result.has_mode_label()),
                                      {"m", row.m.has_value()},
                                      {"n", has_n},
                                      {"a", row.a.has_value()},
                                      {"q", has_n && has_branch},
                                      {"branch", has_branch && quantity.belongs_to_mode()}}) {
    if (!is_known) record.set(key, nullptr);
  }
  if (!quantity.belongs_to_mode()) record.set("member", nullptr);
  for (std::size_t i = 0; i < quantity.inputs.size(); ++i)
    record.set(quantity.inputs[i].key, i < row.inputs.size() ? Value(row.inputs[i]) : Value());
  const auto digits = result.count_digits();
  const auto serialize_output_error = [&](std::string_view key) {
    const OutputError* output = result.find_output_error(key);
    return serialize_error(output != nullptr ? &output->error : nullptr);
  };
  const std::optional<Reference>& mode = result.reference;
  record.update({
      {"value", row.omega ? Value{{"re", row.omega->re.value.to_string()},
                                  {"im", row.omega->im.value.to_string()}}
                          : Value()},
      {"verdict", to_string(result.verdict)},
      {"error", serialize_error(result.error ? &*result.error : nullptr)},
      {"digits", digits ? Value(digits->correct) : Value()},
      {"printed_digits", digits      ? Value(digits->printed)
                         : row.omega ? Value(count_printed_digits(*row.omega))
                                     : Value()},
      {"error_A", serialize_output_error("A")},
      {"matches", result.match ? serialize_match(*result.match) : Value()},
      {"fitted_a", Value::from_nonempty(result.fitted_spin)},
      {"baseline", result.baseline_change ? Value(baseline_changes.at(
                                                static_cast<std::size_t>(*result.baseline_change)))
                                          : Value()},
      {"note", Value::from_nonempty(describe_findings(result))},
      {"omega", mode ? Value::from_ball(mode->omega(), result.reference_digits) : Value()},
      {"A", mode ? Value::from_ball(mode->separation(), result.reference_digits) : Value()},
      {"method", mode ? Value(mode->method()) : Value()},
  });
  for (const std::string_view key : error_keys)
    record.set("error_" + std::string(key), serialize_output_error(key));
  if (audit.convergence)
    record.update({{"resolution", row.resolution}, {"coarse", result.is_coarse}});
  return record;
}

Value serialize_table(const TableResult& table) {
  const Dataset& dataset = *table.dataset;
  const SchemaSummary& summary = dataset.summary;
  Value diagnosis;
  if (table.diagnosis) {
    diagnosis = {{"flags", table.diagnosis->options},
                 {"rows_tried", table.diagnosis->tried_count},
                 {"would_pass", table.diagnosis->passing_count},
                 {"text", describe_diagnosis(dataset, dataset.rows.size(), *table.diagnosis)}};
  }
  Value::List used, remarks;
  for (const auto& [column, meaning] : summary.used_columns)
    used.push_back({{"column", column}, {"as", meaning}});
  for (const auto* lines : {&summary.remarks, &summary.warnings}) {
    for (const std::string& line : *lines) remarks.emplace_back(to_printable(line));
  }
  Value sources = Value::Record();
  for (const auto& [key, source] : summary.label_sources) sources.set({&key, 1}, source);
  return {{"file", format_path(dataset)},
          {"table", dataset.table_number > 0 ? Value(dataset.table_number) : Value()},
          {"rows", dataset.rows.size()},
          {"preset", Value::from_nonempty(summary.preset)},
          {"columns", join(summary.columns, ",")},
          {"conventions", dataset.conventions.to_string()},
          {"used", used},
          {"unused", summary.unused_columns},
          {"label_sources", sources},
          {"remarks", remarks},
          {"diagnosis", diagnosis}};
}

void add_searches(Value& results, const std::vector<WindowSearch>& searches) {
  constexpr long digits = 12;
  Value::List missing, entries;
  for (const WindowSearch& entry : searches) {
    for (const FoundMode& mode : entry.missing)
      missing.push_back(serialize_found_mode(mode, digits));
    const Sector& sector = entry.sector;
    entries.push_back(entry.search ? serialize_search(*entry.search, entry.l)
                                   : Value{{"s", sector.s},
                                           {"m", sector.m},
                                           {"a", sector.a.exact()},
                                           {"l", entry.l},
                                           {"complete", false},
                                           {"note", entry.cause}});
  }
  results.update({{"lacking", missing}, {"searches", entries}});
}

}  // namespace

Value serialize_audit(const std::shared_ptr<const Audit>& audit) {
  const std::vector<RowResult>& rows = audit->rows;
  Value summary{{"rows", rows.size()}};
  for (const Verdict verdict : verdicts) {
    const auto count = std::count_if(rows.begin(), rows.end(),
                                     [&](const RowResult& x) { return x.verdict == verdict; });
    if (verdict <= Verdict::unproved || count > 0 || audit->is_unlabelled())
      summary.set(to_string(verdict), count);
  }
  summary.set("failed",
              std::count_if(rows.begin(), rows.end(), std::mem_fn(&RowResult::is_failure)));
  if (audit->searches) summary.set("lacking", audit->count_missing_modes());
  if (audit->vanished_rows) summary.set("vanished", audit->vanished_rows->size());
  Value::List tables;
  for (const TableResult& table : audit->tables) tables.push_back(serialize_table(table));
  const auto generate_rows = [audit,
                              error_keys = list_error_keys(*audit)](const Value::Consumer& emit) {
    for (const RowResult& result : audit->rows) {
      check_interrupt();
      emit(serialize_row(*audit, result, error_keys));
    }
  };
  Value results{
      {"summary", summary}, {"files", tables}, {"rows", Value::from_generator(generate_rows)}};
  if (audit->convergence) results.set("convergence", serialize_convergence(*audit));
  if (audit->searches) add_searches(results, *audit->searches);
  if (audit->vanished_rows) {
    Value::List vanished;
    for (const Baseline::Entry& entry : *audit->vanished_rows)
      vanished.push_back({{"file", to_printable(entry.file)},
                          {"line", entry.line},
                          {"case", to_printable(entry.identity)}});
    results.set("vanished", vanished);
  }
  results.set("conclusion", format_conclusion(*audit));
  return results;
}

std::vector<std::string> list_row_columns(const Audit& audit) {
  std::vector<std::string> columns;
  const auto add_columns = [&](std::string_view names) {
    for (const std::string_view name : split(names, ' ')) columns.emplace_back(name);
  };
  add_columns("file line s l m n q branch a member");
  for (const InputSpec& input : audit.quantity().inputs) add_columns(input.key);
  add_columns(
      "re_value im_value verdict error digits printed_digits error_A s_matches l_matches m_matches "
      "n_matches q_matches branch_matches a_matches member_matches error_matches fitted_a baseline "
      "note re_omega im_omega radius_omega re_A im_A radius_A method");
  for (const std::string_view key : list_error_keys(audit))
    columns.push_back("error_" + std::string(key));
  if (audit.convergence) add_columns("resolution coarse");
  return columns;
}

}  // namespace kerrball::check
