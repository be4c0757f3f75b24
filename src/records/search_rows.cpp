#include "records/search_rows.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/lists.hpp"
#include "records/mode_rows.hpp"

namespace kerrball {
namespace {

Value serialize_window(const Window& window) {
  return {{"re_low", window.re_low},
          {"re_high", window.re_high},
          {"im_low", window.im_low},
          {"im_high", window.im_high}};
}

/// The l of the search that were requested, or those that it added.
std::vector<int> select_l(const ModeSearch& search, const std::vector<int>& requested_l,
                          bool is_requested) {
  std::vector<int> selected = search.l;
  std::erase_if(selected,
                [&](int l) { return (std::ranges::count(requested_l, l) > 0) != is_requested; });
  return selected;
}

std::string describe_search_sector(const Sector& sector, const std::vector<int>& l) {
  return fmt::format("s = {}, l = {}, m = {}, a = {}", sector.s, format_list(l), sector.m,
                     sector.a.to_string());
}

bool has_label_of_other_l(const ModeSearch& search) {
  return std::ranges::any_of(search.modes, [&](const FoundMode& mode) {
    return mode.l && !std::ranges::binary_search(search.l, *mode.l);
  });
}

std::vector<std::string> describe_verdict(const ModeSearch& search,
                                          const std::vector<int>& requested_l) {
  if (is_window_excluded(search)) {
    return {
        "NOT complete: the window lies inside the excluded strip around the branch cut, so "
        "nothing was searched."};
  }
  const std::size_t count = search.modes.size();
  const std::string scope = "on the angular eigenvalues l = " + format_list(search.l);
  const std::string limitation = "Other angular eigenvalues were not searched.";
  if (!search.complete) {
    const std::string total = search.count ? fmt::format(", of at most {} {}", *search.count, scope)
                                           : "; the count failed";
    return {fmt::format("NOT complete: {} proved{}. {}", count, total, limitation)};
  }
  return {
      fmt::format(
          "Complete: {}, the window{} contains {} (proved).", scope,
          search.excluded.empty() ? "" : " outside the excluded strip",
          count == 0 ? "no mode" : fmt::format("exactly {} mode{}", count, count > 1 ? "s" : "")),
      fmt::format("Numerical continuation (not proved) finds no other mode labelled l = {} there.",
                  format_list(select_l(search, requested_l, true))),
      limitation};
}

}  // namespace

Value serialize_window_parameters(const Window& window) {
  return {{"re", window.re_low.to_string() + ":" + window.re_high.to_string()},
          {"im", window.im_low.to_string() + ":" + window.im_high.to_string()}};
}

Value serialize_found_mode(const FoundMode& mode, long digits) {
  const Sector& sector = mode.enclosure.sector();
  const ModeLabel label = mode.label.value_or(ModeLabel{sector.s, 0, sector.m, 0, mode.branch});
  Value row = serialize_mode({label, sector.a, mode.enclosure, ""}, digits);
  if (!mode.label) row.update({{"l", mode.l}, {"n", nullptr}, {"q", nullptr}, {"member", nullptr}});
  return row;
}

Value serialize_search(const ModeSearch& search, const std::vector<int>& requested_l) {
  Value excluded = Value::List(), undecided = Value::List();
  for (const Window& window : search.excluded) excluded.append(serialize_window(window));
  for (const UndecidedPart& part : search.undecided) {
    Value entry = serialize_window(part.window);
    entry.update({{"l", part.l}, {"cause", part.cause}});
    undecided.append(entry);
  }
  return {{"s", search.sector.s},
          {"m", search.sector.m},
          {"a", search.sector.a.exact()},
          {"l", search.l},
          {"l_added", select_l(search, requested_l, false)},
          {"window", serialize_window(search.window)},
          {"excluded", excluded},
          {"count", search.count},
          {"complete", search.complete},
          {"undecided", undecided},
          {"note",
           "The proof covers the angular eigenvalues listed in l, followed along a straight line "
           "from a omega = 0 to the centre of the window. Other eigenvalues and the excluded "
           "rectangles were not searched. Labels are not proved."}};
}

std::vector<std::string> describe_search(const ModeSearch& search,
                                         const std::vector<int>& requested_l) {
  std::vector<std::string> lines{fmt::format("{}: M omega in {}.",
                                             describe_search_sector(search.sector, search.l),
                                             describe(search.window))};
  if (const std::vector<int> added = select_l(search, requested_l, false); !added.empty()) {
    lines.push_back(
        fmt::format("l = {} was added: its angular eigenvalue meets a requested one, or is that of "
                    "a mode labelled with a requested l.",
                    format_list(added)));
  }
  if (has_label_of_other_l(search)) {
    lines.emplace_back(
        "The searched l index the angular eigenvalues at the centre of the window; a listed mode "
        "is labelled with another l.");
  }
  for (const Window& window : search.excluded)
    lines.push_back(fmt::format("Excluded around the branch cut: {}.", describe(window)));
  for (std::string& line : describe_verdict(search, requested_l)) lines.push_back(std::move(line));
  for (const UndecidedPart& part : search.undecided) {
    lines.push_back(
        fmt::format("Undecided for l = {}: {}.", format_list(part.l), describe(part.window)));
  }
  return lines;
}

bool is_window_excluded(const ModeSearch& search) {
  return std::ranges::count(search.excluded, search.window) > 0;
}

std::vector<std::string> list_search_warnings(const ModeSearch& search) {
  std::vector<std::string> warnings;
  if (is_window_excluded(search)) {
    warnings.push_back(
        fmt::format("nothing was searched for {}: the window lies inside the strip around the "
                    "branch cut, whose half-width is set by --strip",
                    describe_search_sector(search.sector, search.l)));
  }
  for (const UndecidedPart& part : search.undecided) {
    warnings.push_back(fmt::format("modes of {} may be missing in {}: {}",
                                   describe_search_sector(search.sector, part.l),
                                   describe(part.window), part.cause));
  }
  if (search.unnamed_in_time > 0) {
    warnings.push_back(
        fmt::format("the time limit expired before {} of the modes were labelled: their n is "
                    "null, although they may have one",
                    search.unnamed_in_time));
  }
  return warnings;
}

}  // namespace kerrball
