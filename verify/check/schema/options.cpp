#include "verify/check/schema/options.hpp"

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {

ReadOptions ReadOptions::with_columns(std::string_view entries) const {
  ReadOptions copy = *this;
  for (const std::string_view entry : split(entries, ',')) copy.columns.emplace_back(entry);
  return copy;
}

ReadOptions ReadOptions::with_labels(const Labels& overrides) const {
  ReadOptions copy = *this;
  override_labels(copy.labels, overrides);
  return copy;
}

ReadOptions ReadOptions::with_convention(ConventionKind kind, std::string_view name) const {
  if (kind == ConventionKind::s) return with_labels({{'s', Rational::parse(name)}});
  ReadOptions copy = *this;
  copy.conventions[kind] = name;
  return copy;
}

std::string format_option_changes(const ReadOptions& original, const ReadOptions& modified) {
  std::vector<std::string> options;
  if (modified.quantity != original.quantity) options.push_back("--quantity " + modified.quantity);
  if (modified.is_unlabelled != original.is_unlabelled) options.emplace_back("--unlabelled");
  if (modified.table != original.table)
    options.push_back(fmt::format("--table {}", modified.table.value()));
  if (modified.preset != original.preset) options.push_back("--preset " + modified.preset.value());
  if (modified.columns != original.columns)
    options.push_back("--columns " + join(modified.columns, ","));
  for (const auto& [key, value] : modified.labels) {
    if (!original.labels.contains(key) || original.labels.at(key) != value)
      options.push_back(fmt::format("-{} {}", key, value.to_string()));
  }
  for (const auto& [kind, name] : modified.conventions) {
    if (!original.conventions.contains(kind) || original.conventions.at(kind) != name)
      options.push_back(format_convention(get_convention(kind, name)));
  }
  return join(options, " ");
}

}  // namespace kerrball::check
