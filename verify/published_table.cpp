#include "verify/published_table.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::verify {
namespace {

constexpr const char* published_header =
    "s,l,m,n,branch,a,re_omega,im_omega,re_A,im_A,off_re_omega,off_im_omega,off_re_A,off_im_A,note";

PublishedRow parse_published_row(const CitedCells& cells, long line) {
  PublishedRow row{line, parse_cited_case(cells), {}, cells.back()};
  for (std::size_t k = 0; k < row.figures.size(); ++k) {
    row.figures[k] = PublishedFigure::from_cells(cells[6 + k], cells[10 + k]);
  }
  if (cells[6].empty() || cells[7].empty())
    throw BadInput(fmt::format(
        "re_omega or im_omega is empty: expected both parts of the frequency; found {} and {}",
        quote(cells[6]), quote(cells[7])));
  return row;
}

/// The index in `names` of the value of `key`.
std::size_t find_value_index(const CitedKeys& keys, const std::string& key,
                             const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), keys.at(key));
  if (found == names.end())
    throw BadInput(fmt::format("{} {} is invalid: expected {}", key, quote(keys.at(key)),
                               join(names, " or ")));
  return static_cast<std::size_t>(found - names.begin());
}

void apply_keys(PublishedTable& table, const CitedKeys& keys) {
  table.citation = keys.at("citation");
  table.prints_twice_mass = find_value_index(keys, "units", {"M", "2M"}) == 1;
  table.prints_positive_im = find_value_index(keys, "im_sign", {"negative", "positive"}) == 1;
}

}  // namespace

PublishedTable read_published_table(const std::string& path) {
  PublishedTable table;
  table.name = std::filesystem::path(path).stem();
  read_cited_table(
      path, published_header, {"units", "im_sign"},
      [&](const CitedKeys& keys) { apply_keys(table, keys); },
      [&](const CitedCells& cells, long line) {
        table.rows.push_back(parse_published_row(cells, line));
      });
  return table;
}

}  // namespace kerrball::verify
