#include "verify/check/schema/header.hpp"

#include <algorithm>
#include <map>

#include "kerrball/support/text.hpp"
#include "verify/check/read/delimited.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/number.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"

namespace kerrball::check {
namespace {

class HeaderFinder {
 public:
  HeaderFinder(const Table& table, const Quantity& quantity) : table_(table), quantity_(quantity) {}

  Header find() {
    header_.captions = table_.captions;
    const std::size_t first_numeric = find_first_numeric_row();
    std::map<std::size_t, std::size_t> width_counts;
    for (std::size_t i = first_numeric; i < table_.records.size(); ++i)
      ++width_counts[table_.records[i].size()];
    for (const auto& [width, count] : width_counts) {
      if (header_.row_width == 0 || count >= width_counts[header_.row_width])
        header_.row_width = width;
    }
    if (table_.container == Container::typeset) {
      for (; header_.first_row < first_numeric; ++header_.first_row)
        header_.titles = stack_titles(header_.titles, table_.records[header_.first_row].cells());
      header_.line = table_.records.front().line();
    } else if (!find_in_records(first_numeric) && !find_in_comments(first_numeric)) {
      use_last_text_line(first_numeric);
    }
    header_.names_result = names_result(header_.titles, quantity_);
    for (std::size_t i = 0; i < header_.first_row; ++i) {
      const Record& record = table_.records[i];
      if (table_.container == Container::typeset || count_numbers(record.cells()) == 0)
        header_.repeatable_lines.insert(record.cells());
      if (i < title_line_count_)
        header_.captions.push_back(
            {record.line(), 0, join(record.cells(), {&table_.separator, 1})});
    }
    return std::move(header_);
  }

 private:
  ColumnName parse(const std::string& title) const { return parse_column_name(title, quantity_); }

  /// White space separates columns, but also the words of "Re omega" and "f [Hz]".
  Cells join_words(Cells titles, char separator) const {
    constexpr std::size_t max_word_count = 1000;
    if (separator != ' ' || titles.size() > max_word_count) return titles;
    const auto join_where = [&](const auto& belong_together) {
      for (std::size_t i = titles.size(); i-- > 1 && titles.size() > header_.row_width;) {
        if (!belong_together(titles[i - 1], titles[i])) continue;
        titles[i - 1] += " " + titles[i];
        titles.erase(titles.begin() + static_cast<std::ptrdiff_t>(i));
      }
    };
    using Title = const std::string&;
    join_where([&](Title left, Title right) {
      return is_one_of(left, "M 2M") && parse(right).role == Role::omega;
    });
    join_where([&](Title /*left*/, Title right) {
      return right.starts_with('[') || right.starts_with('(');
    });
    join_where([&](Title left, Title right) {
      const ColumnName joined = parse(left + " " + right);
      return joined.role < Role::ignored && joined.qualifier.empty() && !joined.token.empty() &&
             joined.role != Role::packed && parse(left).role > Role::n &&
             parse(right).role > Role::n;
    });
    return titles;
  }

  /// A line with numbers is a title, such as "Run 7, 2024" or ",220,,221,", if it has at most one
  /// decimal point, and the first header follows it.
  std::size_t find_first_numeric_row() const {
    constexpr std::size_t max_title_lines = 10;
    const std::size_t count = std::min(table_.records.size(), max_preamble_lines);
    const auto is_header = [&](std::size_t i) {
      return i < count && names_result(table_.records[i].cells(), quantity_);
    };
    // The index of the record below the first comment that is a header.
    std::size_t comment_index = max_rows;
    for (std::size_t i = std::min(table_.captions.size(), max_preamble_lines); i-- > 0;) {
      const Caption& caption = table_.captions[i];
      if (names_result(split_line(caption.text, table_.separator), quantity_))
        comment_index = caption.next_record;
    }
    bool has_header = false;
    for (std::size_t i = 0; i < count; ++i) {
      const Cells cells = table_.records[i].cells();
      const bool starts_with_number = count_numbers(cells.empty() ? "" : cells[0]) > 0;
      if (!is_numeric_row(cells) &&
          !(starts_with_number && table_.container == Container::typeset)) {
        has_header |= is_header(i);
        continue;
      }
      const std::string text = join(cells, "");
      if (has_header || std::count(text.begin(), text.end(), '.') > 1) return i;
      bool precedes_header = i < comment_index && comment_index <= i + max_title_lines;
      for (std::size_t k = i; k <= i + max_title_lines; ++k) precedes_header |= is_header(k);
      if (!precedes_header) return i;
    }
    return count;
  }

  /// The title of a column from the cells of two lines.
  std::string stack_title(const std::string& upper, const std::string& lower) const {
    constexpr std::size_t max_title_length = 200;
    if (upper.empty() || upper == lower || upper.size() > max_title_length) return lower;
    std::string joined = upper + " " + lower;
    const ColumnName top = parse(upper);
    const ColumnName bottom = parse(lower);
    const bool is_unit =
        top.role < Role::ignored && top.role != Role::packed && is_one_of(lower, "M s");
    if (top.is_label() && (!bottom.is_label() || is_unit || bottom.role == Role::mass) &&
        bottom.part == Part::complete)
      return parse(joined).role == Role::mass ? joined : upper;
    if (bottom.is_label() && !is_unit) return lower;
    if (bottom.part != Part::complete && bottom.part == top.part) return upper;
    const bool is_unknown_unit = top.is_result() && !bottom.is_result() && !bottom.is_reference &&
                                 table_.container != Container::typeset &&
                                 parse(joined).qualifier != top.qualifier;
    return is_unknown_unit ? upper : joined;
  }

  /// A title that spans several columns may be written above the first of them only.
  Cells stack_titles(Cells upper, const Cells& lower) const {
    upper.resize(std::max(upper.size(), lower.size()));
    std::string spanning_title;
    for (std::size_t i = 0; i < std::min(lower.size(), max_columns); ++i) {
      const bool is_result = parse(lower[i]).is_result();
      if (upper[i].empty() && is_result) upper[i] = spanning_title;
      spanning_title = is_result ? upper[i] : "";
      if (!contains_only(lower[i], "-[]() ")) upper[i] = stack_title(upper[i], lower[i]);
    }
    return upper;
  }

  /// Whether a line cannot be a header by itself: it repeats a name, or has only parts and units.
  bool is_continuation(const Cells& titles) const {
    std::set<std::string> distinct;
    bool has_name = false;
    for (const std::string& title : titles) {
      if (contains_only(title, "-[]() ")) continue;
      const ColumnName name = parse(title);
      if (count_numbers(title) > 0) return false;
      if (name.is_result() && !distinct.insert(title).second) return true;
      has_name |=
          (name.is_result() && !name.token.empty()) || (name.role <= Role::a && title != "s");
    }
    return !has_name;
  }

  bool is_unit_line(const Cells& cells) const {
    return cells.size() > 1 && count_numbers(cells) == 0 &&
           std::all_of(cells.begin(), cells.end(), [&](const std::string& cell) {
             const ColumnName name = parse(cell);
             return cell.size() < 4 || contains_any(cell.substr(0, 1), "[(") ||
                    name.role == Role::mass ||
                    (name.qualifier.empty() && name.role != Role::ignored);
           });
  }

  Cells get_titles(std::size_t index) const {
    return join_words(table_.records[index].cells(), table_.separator);
  }

  bool is_stackable(const Cells& upper, const Cells& lower) const {
    return count_non_empty(upper) > 1 && (table_.separator != ' ' || upper.size() == lower.size());
  }

  /// A title such as "l = 2, m = 2" applies to all columns, unless it repeats a label.
  bool is_equation_title(std::size_t index) const {
    const auto terms = parse_caption(join(table_.records[index].cells(), " "));
    return !terms.empty() && Labels(terms.begin(), terms.end()).size() == terms.size();
  }

  bool find_in_records(std::size_t first_numeric) {
    std::size_t index = first_numeric;
    while (index > 0 && !names_result(get_titles(index - 1), quantity_)) --index;
    if (index-- == 0) return false;
    header_.titles = get_titles(index);
    header_.line = table_.records[index].line();
    header_.first_row = index + 1;
    title_line_count_ = index;
    if (index > 0 && is_continuation(header_.titles) &&
        is_stackable(get_titles(index - 1), header_.titles) &&
        names_result(stack_titles(get_titles(index - 1), header_.titles), quantity_) &&
        !is_equation_title(index - 1)) {
      header_.titles = stack_titles(get_titles(--title_line_count_), header_.titles);
    }
    if (header_.first_row == first_numeric) return true;
    const Cells next = get_titles(header_.first_row);
    const auto is_label = [&](const std::string& title) { return parse(title).is_label(); };
    if (next.size() < header_.titles.size() && std::all_of(next.begin(), next.end(), is_label)) {
      std::copy(next.begin(), next.end(), header_.titles.begin());  // the index names of pandas
    } else if (is_unit_line(next)) {
      if (is_stackable(header_.titles, next)) header_.titles = stack_titles(header_.titles, next);
    } else {
      return true;
    }
    ++header_.first_row;
    return true;
  }

  /// A comment is a header only if it has one title per column, since it may be prose.
  Cells split_comment(std::string_view text) const {
    for (const std::string_view prefix : {"columns:", "fields:"}) {
      if (to_lower_case(trim(text)).starts_with(prefix)) text = trim(text).substr(prefix.size());
    }
    text = text.substr(0, text.find(": \""));  // a quoted remark
    for (const char separator : table_.separator + std::string(separators)) {
      Cells titles = join_words(split_line(text, separator), separator);
      if (titles.size() == header_.row_width) return titles;
    }
    return {};
  }

  bool find_in_comments(std::size_t first_numeric) {
    const auto& captions = table_.captions;
    for (std::size_t i = std::min(captions.size(), max_preamble_lines); i-- > 0;) {
      if (captions[i].next_record > first_numeric) continue;
      Cells titles = split_comment(captions[i].text);
      if (!names_result(titles, quantity_)) continue;
      if (i > 0 && is_continuation(titles) && !contains(captions[i - 1].text, "="))
        titles = stack_titles(split_comment(captions[i - 1].text), titles);
      if (i + 1 < captions.size() && captions[i + 1].next_record == captions[i].next_record &&
          is_unit_line(split_comment(captions[i + 1].text)))
        titles = stack_titles(titles, split_comment(captions[i + 1].text));
      header_.titles = std::move(titles);
      header_.line = captions[i].line;
      header_.first_row = title_line_count_ = captions[i].next_record;
      return true;
    }
    return false;
  }

  /// Without a recognised header, the rows start at the first line that starts with a number.
  void use_last_text_line(std::size_t first_numeric) {
    std::size_t& row = header_.first_row;
    while (row < first_numeric && count_numbers(table_.records[row].cell(0)) == 0) ++row;
    title_line_count_ = row;
    if (row > 0 && get_titles(row - 1).size() == header_.row_width)
      header_.titles = get_titles(--title_line_count_);
    for (const Caption& caption : table_.captions) {
      if (caption.next_record != row || title_line_count_ < row || contains(caption.text, "="))
        continue;
      header_.titles = split_comment(caption.text);
    }
  }

  const Table& table_;
  const Quantity& quantity_;
  Header header_;
  /// The number of records above the header.
  std::size_t title_line_count_ = 0;
};

}  // namespace

bool names_result(const Cells& titles, const Quantity& quantity) {
  bool has_label = false;
  bool has_spin = false;
  std::vector<ColumnName> results;
  for (std::size_t i = 0; i < std::min(titles.size(), max_columns); ++i) {
    if (contains(titles[i], ".") && count_numbers(titles[i]) > 0) return false;
    ColumnName name = parse_column_name(titles[i], quantity, true);
    has_label |= name.is_label() || name.role == Role::input;
    has_spin |= name.role == Role::a || name.role == Role::spin;
    // Bare numbers name modes only after a column of spins.
    if (!has_spin && contains_only(titles[i], "0123456789")) continue;
    if (name.is_result() && (name.is_frequency() || !quantity.requires_frequency()))
      results.push_back(std::move(name));
  }
  const auto is_plain = [](const ColumnName& name) {
    return !name.token.empty() && name.qualifier.empty() && !name.is_weak;
  };
  const auto is_named = [](const ColumnName& name) {
    return !name.token.empty() || name.part != Part::complete;
  };
  return (has_label && !results.empty()) || std::any_of(results.begin(), results.end(), is_plain) ||
         std::count_if(results.begin(), results.end(), is_named) > 1;
}

Header find_header(const Table& table, const Quantity& quantity) {
  if (table.container == Container::hdf5) return {.captions = table.captions};
  if (table.container != Container::json) return HeaderFinder(table, quantity).find();
  Header header{.titles = table.keys,
                .names_result = names_result(table.keys, quantity),
                .row_width = table.keys.size()};
  std::erase_if(header.titles, [](const std::string& key) {
    return key.starts_with('#') && contains_only(key, "#0123456789");
  });
  if (header.titles.size() != table.keys.size()) header.titles.clear();
  return header;
}

}  // namespace kerrball::check
