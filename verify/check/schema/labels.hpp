// Parsers for labels that are written in a cell, a column name, a caption or a file name.
#pragma once

#include <string_view>
#include <vector>

#include "verify/check/schema/row.hpp"

namespace kerrball::check {

/// Every reading of 220, 2-20, 2m20, (2,-2,0), 2_2_0, l2m2n0 or "l = 2, m = 2" that is a possible
/// mode. `order` lists the labels, with letters from "slmnp".
std::vector<Labels> list_packed_readings(std::string_view text, std::string_view order);

/// The only reading, if any. Throws BadInput if there are several.
std::optional<Labels> parse_packed_labels(std::string_view text, std::string_view order);

/// Removes terms such as l2, m-2, mm2 and n0 from the start of a lower-case text.
Labels consume_lettered_labels(std::string_view& text);

/// The terms of "s = -2, l = m = 2, a = 0.7" or "(l,m,n) = (2,2,0)", in order. Upper-case letters
/// are not labels. A path of Cook's layout gives its labels.
std::vector<std::pair<char, Rational>> parse_caption(std::string_view text);

/// The labels in /n01/m-02/{2,-2,1}, or in /n08/m+02/{2,2,{8,1}} for a member of a pair.
std::optional<Labels> parse_dataset_path(std::string_view text);

/// Sets each label that `overrides` has.
void override_labels(Labels& labels, const Labels& overrides);

/// "l2m-2n0".
std::string format_labels(const Labels& labels);

}  // namespace kerrball::check
