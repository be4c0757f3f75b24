#include "verify/check/compare/baseline.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/files.hpp"
#include "kerrball/support/text.hpp"
#include "verify/check/read/json_tree.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// In the order of list_identity_fields().
std::vector<std::string_view> list_identity_keys(const Quantity& quantity) {
  std::vector<std::string_view> keys{"s", "l", "m", "n", "branch", "a"};
  for (const InputSpec& input : quantity.inputs) keys.push_back(input.key);
  keys.emplace_back("resolution");
  return keys;
}

bool exceeds_baseline(const Real& error, const Baseline::Entry& entry, const std::string& key) {
  const auto bound = entry.errors.find(key);
  return bound == entry.errors.end() || is_certainly_less(Real(bound->second, 64), error);
}

BaselineChange classify_change(const Baseline::Entry& entry, const RowResult& result) {
  using enum BaselineChange;
  if (result.verdict == Verdict::ok || result.is_coarse) return no_worse;
  const std::optional<ComplexNumber>& omega = result.row->omega;
  const bool has_same_value =
      entry.value ==
      (omega ? omega->re.value.to_string() + " " + omega->im.value.to_string() : " ");
  if (result.verdict == Verdict::spurious || result.verdict == Verdict::duplicate)
    return entry.verdict == to_string(result.verdict) ? no_worse : worse;
  const bool was_unproved = entry.verdict == to_string(Verdict::unproved);
  const bool was_unreadable = entry.errors.empty() && !was_unproved;
  if (result.verdict == Verdict::unproved || (was_unproved && result.error))
    return has_same_value && (omega || was_unproved) ? no_worse : added;
  if (!result.error) return was_unreadable && has_same_value ? no_worse : worse;
  if (was_unreadable) return no_worse;
  bool is_worse = result.is_frequency_wrong && exceeds_baseline(*result.error, entry, "error");
  for (const OutputError& output : result.output_errors)
    is_worse |= output.is_too_large &&
                exceeds_baseline(output.error, entry, fmt::format("error_{}", output.output->key));
  return is_worse ? worse : no_worse;
}

}  // namespace

std::vector<std::pair<std::string_view, std::string>> list_identity_fields(
    const RowResult& result) {
  const Row& row = *result.row;
  const Quantity& quantity = *result.dataset->quantity;
  const ModeLabel label = to_rotation_branch(result.label, result.a);
  std::vector<std::pair<std::string_view, std::string>> fields{{"s", std::to_string(label.s)}};
  if (row.l || result.has_mode_label()) fields.emplace_back("l", std::to_string(label.l));
  if (row.m) fields.emplace_back("m", std::to_string(label.m));
  if (row.n || result.has_mode_label()) fields.emplace_back("n", std::to_string(label.n));
  if (row.m && row.a && quantity.belongs_to_mode() &&
      (!result.is_unlabelled() || result.has_mode_label()))
    fields.emplace_back("branch", kerrball::to_string(label.branch));
  if (row.a) fields.emplace_back("a", result.a.to_string());
  for (std::size_t i = 0; i < row.inputs.size(); ++i)
    fields.emplace_back(quantity.inputs[i].key, row.inputs[i].to_string());
  if (row.resolution) fields.emplace_back("resolution", row.resolution->to_string());
  return fields;
}

std::string format_identity(const std::vector<std::pair<std::string_view, std::string>>& fields) {
  std::string text;
  for (const auto& [key, value] : fields)
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", key, value);
  return text;
}

Baseline::Baseline(const std::string& path) try {
  std::string text = decode_text(read_file(path, 8 * max_file_bytes));
  const auto is_used = [](std::string_view key) {
    return !is_one_of(
        key, "files omega A matches note q member digits printed_digits fitted_a method baseline");
  };
  const JsonNode root = is_json(text) ? parse_json(text, is_used) : JsonNode();
  const JsonNode* report = root.items.empty() ? &root : root.items.data();
  const JsonNode* rows = report->is_array() ? report : report->find_member("rows");
  if (rows == nullptr || rows->items.empty() || rows->items[0].find_member("verdict") == nullptr)
    throw BadInput(quote(path) + " is not a report of check; write one with -o REPORT.json");
  const auto get_text = [](const JsonNode* object, std::string_view key) {
    const JsonNode* member = object == nullptr ? nullptr : object->find_member(key);
    return std::string(member == nullptr ? "" : member->text);
  };
  const std::string quantity = get_text(report->find_member("parameters"), "quantity");
  const std::vector<std::string_view> keys =
      list_identity_keys(get_quantity(quantity.empty() ? "mode" : quantity));
  for (const JsonNode& row : rows->items) {
    std::vector<std::pair<std::string_view, std::string>> fields;
    for (const std::string_view key : keys) {
      if (std::string value = get_text(&row, key); !value.empty())
        fields.emplace_back(key, std::move(value));
    }
    const JsonNode* value = row.find_member("value");
    Entry entry{get_text(&row, "file"), std::atol(get_text(&row, "line").c_str()),
                format_identity(fields), get_text(&row, "verdict"),
                get_text(value, "re") + " " + get_text(value, "im")};
    for (const JsonNode& member : row.items) {
      if (member.key.starts_with("error") && !member.text.empty())
        entry.errors.emplace(member.key, Rational::parse(member.text));
    }
    indices_[entry.identity].push_back(entries_.size());
    indices_[entry.identity + " in " + entry.file].push_back(entries_.size());
    entries_.push_back(std::move(entry));
  }
} catch (const BadInput& error) {
  throw BadInput(std::string("--baseline: ") + error.what());
}

std::vector<Baseline::Entry> Baseline::compare(std::vector<RowResult>& results) const {
  std::map<std::string, std::size_t> use_counts;
  std::vector<bool> is_paired(entries_.size());
  for (RowResult& result : results) {
    const std::string identity = format_identity(list_identity_fields(result));
    auto matches = indices_.find(identity + " in " +
                                 normalize_text(to_printable(result.dataset->source->path())));
    if (matches == indices_.end()) matches = indices_.find(identity);
    result.baseline_change = BaselineChange::added;
    if (matches == indices_.end()) continue;
    const std::size_t occurrence = use_counts[matches->first]++;
    const std::size_t index = matches->second[std::min(occurrence, matches->second.size() - 1)];
    is_paired[index] = true;
    if (occurrence < matches->second.size() || result.error)
      result.baseline_change = classify_change(entries_[index], result);
    if (occurrence >= matches->second.size() && result.verdict == Verdict::duplicate)
      result.baseline_change = BaselineChange::added;
  }
  std::vector<Entry> vanished;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Entry& entry = entries_[i];
    // A row that claimed no mode, or whose labels were unreadable, may vanish.
    const bool is_claim = !is_one_of(entry.verdict, "spurious duplicate") &&
                          (!entry.errors.empty() || contains(entry.identity, "l = "));
    if (!is_paired[i] && is_claim) vanished.push_back(entry);
  }
  return vanished;
}

}  // namespace kerrball::check
