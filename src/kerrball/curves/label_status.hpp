// How much of a mode's label is proved. See docs/guides/curves.md.
#pragma once

#include <string_view>

namespace kerrball {

/// checked: by numerical continuation. joined: a proved curve leads to the mode from one of this l
/// at a = 0. counted: joined, and a count at a = 0 proves n too.
enum class LabelStatus { checked, joined, counted };

constexpr std::string_view to_string(LabelStatus status) {
  if (status == LabelStatus::checked) return "checked";
  return status == LabelStatus::joined ? "joined" : "counted";
}

}  // namespace kerrball
