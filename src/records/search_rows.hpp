// Searches in a window of frequencies, as records and as text. See docs/guides/searching.md.
#pragma once

#include <string>
#include <vector>

#include "io/value.hpp"
#include "kerrball/counting/search.hpp"

namespace kerrball {

/// `re` and `im`, each as "LOW:HIGH".
Value serialize_window_parameters(const Window& window);

/// The keys of serialize_mode(), with null for each label that is unknown.
Value serialize_found_mode(const FoundMode& mode, long digits);

/// An entry of "searches".
Value serialize_search(const ModeSearch& search, const std::vector<int>& requested_l);

/// The same as text, one statement per line: what is proved, and everything that is not covered.
std::vector<std::string> describe_search(const ModeSearch& search,
                                         const std::vector<int>& requested_l);

/// For standard error: each undecided region, with its cause.
std::vector<std::string> list_search_warnings(const ModeSearch& search);

/// Whether the entire window lies in the strip around the branch cut.
bool is_window_excluded(const ModeSearch& search);

}  // namespace kerrball
