#include "io/latex.hpp"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "io/csv.hpp"
#include "io/json_writer.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/support/checksum.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/support/version.hpp"

namespace kerrball {
namespace {

/// Control characters would end the comment, and TeX limits the length of a line.
void write_latex_comment(Output& output, std::string text) {
  constexpr std::size_t max_line_length = 4000;
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  for (std::size_t start = 0; start < text.size(); start += max_line_length)
    output.write("% " + text.substr(start, max_line_length) + "\n");
}

/// Whether a string is a number such as "-0.7", "2/3" or "1e-5", as rows read from a file have.
bool is_number_text(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const auto skip_digits = [&] {
    const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    text.remove_prefix(count);
    return count > 0;
  };
  const auto skip_prefix = [&](std::string_view prefix) {
    const bool is_found = text.starts_with(prefix);
    if (is_found) text.remove_prefix(prefix.size());
    return is_found;
  };
  if (!skip_digits()) return false;
  if ((skip_prefix(".") || skip_prefix("/")) && !skip_digits()) return false;
  if ((skip_prefix("e-") || skip_prefix("e+") || skip_prefix("e")) && !skip_digits()) return false;
  return text.empty();
}

/// Converts a number for math mode: each "e-05" becomes a power of ten.
std::string format_latex_number(std::string_view text) {
  std::string result;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t index = std::min(text.find('e', start), text.size());
    result += text.substr(start, index - start);
    if (index == text.size()) break;
    start = std::min(text.find_first_not_of("0123456789", index + 2), text.size());
    const std::string exponent(text.substr(index + 1, start - index - 1));
    result += fmt::format("\\times 10^{{{}}}", std::stol(exponent));
  }
  return result;
}

/// The digits that the text format would print. A wide ball is printed with its radius.
std::string format_latex_ball(const Value& value) {
  const DecimalBall& decimal = value.decimal();
  const std::size_t point = decimal.re.find('.');
  // The last decimal is a guard digit.
  const long decimals =
      point == std::string::npos ? 0 : std::max(0L, std::ssize(decimal.re.substr(point)) - 2);
  const Complex ball = value.to_ball();
  const Real size = abs(ball).lower();
  const long exponent = is_certainly_positive(size) ? decimal_exponent(size.exact_midpoint()) : 0;
  const long digits = decimals + exponent;
  const bool is_real = value.kind() == Value::Kind::real_ball;
  std::string text;
  if (digits > 0) {
    text = is_real ? format_proved_relative_digits(ball.real(), digits)
                   : format_proved_relative_digits(ball, digits);
  } else {
    text = is_real ? proved_digits(ball.real(), decimals) : proved_digits(ball, decimals);
  }
  const Rational radius = Rational::parse(decimal.radius);
  const bool is_wide = point != std::string::npos && radius > Rational::power_of_ten(-decimals);
  if (!is_wide && text.find('?') == std::string::npos) return format_latex_number(text);
  const auto format_part = [&](const std::string& centre) {
    return format_latex_number(centre) + " \\pm " + radius.to_string();
  };
  return is_real ? format_part(decimal.re)
                 : fmt::format("({}) + ({})i", format_part(decimal.re), format_part(decimal.im));
}

bool is_latex_number(const Value& value) {
  using enum Value::Kind;
  const Value::Kind kind = value.kind();
  if (kind == string || kind == estimate || kind == bound || kind == floating_point)
    return is_number_text(value.to_string());
  return value.is_ball() || kind == integer || kind == rational || kind == complex_rational;
}

std::string format_latex_cell(const Value& value) {
  if (value.is_null()) return "";
  if (!is_latex_number(value)) return escape_latex(value.to_string());
  if (value.is_ball()) return "$" + format_latex_ball(value) + "$";
  const char* relation = value.kind() == Value::Kind::estimate ? "\\approx "
                         : value.kind() == Value::Kind::bound  ? "\\le "
                                                               : "";
  return fmt::format("${}{}$", relation, format_latex_number(value.to_string()));
}

std::string format_latex_heading(const std::string& key) {
  static const std::map<std::string, std::string> headings = {{"l", "$\\ell$"},
                                                              {"omega", "$M\\omega$"},
                                                              {"matrix_omega", "matrix $M\\omega$"},
                                                              {"sigma", "$\\sigma$"},
                                                              {"epsilon", "$\\epsilon$"},
                                                              {"frequency_hz", "$f$ (Hz)"},
                                                              {"damping_time_s", "$\\tau$ (s)"},
                                                              {"mass", "mass ($M_\\odot$)"}};
  if (const auto heading = headings.find(key); heading != headings.end()) return heading->second;
  if (key.size() == 1 && std::isalpha(static_cast<unsigned char>(key[0])) != 0)
    return "$" + key + "$";
  return escape_latex(key);
}

struct LatexColumn {
  std::string key;
  bool is_used = false;
  bool is_text = false;
};

/// A key that first appears in a later row follows its predecessor in that row.
std::vector<LatexColumn> find_latex_columns(const Value& rows) {
  std::vector<LatexColumn> columns;
  rows.for_each([&](const Value& row) {
    std::ptrdiff_t next_index = 0;
    for (const auto& [key, value] : list_row_cells(row)) {
      auto column = std::ranges::find(columns, key, &LatexColumn::key);
      if (column == columns.end()) column = columns.insert(columns.begin() + next_index, {key});
      next_index = column - columns.begin() + 1;
      if (value.is_null() || (key == "member" && value == 0)) continue;
      column->is_used = true;
      column->is_text = column->is_text || !is_latex_number(value);
    }
  });
  std::erase_if(columns, [](const LatexColumn& column) { return !column.is_used; });
  return columns;
}

}  // namespace

std::string escape_latex(std::string_view text) {
  static const std::map<char, std::string_view> replacements = {
      {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"}, {'^', "\\textasciicircum{}"},
      {'<', "\\textless{}"},       {'>', "\\textgreater{}"},    {'|', "\\textbar{}"},
      {'"', "\\texttt{\\char34}"}, {'`', "\\textasciigrave{}"}, {'\'', "\\textquotesingle{}"}};
  std::string result;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char c = text[index];
    // \\ and \midrule would read a leading [ or * as their argument, and -- is a ligature.
    const bool needs_group =
        c == '[' || c == '*' || (index > 0 && c == '-' && text[index - 1] == c);
    if (const auto replacement = replacements.find(c); replacement != replacements.end()) {
      result += replacement->second;
    } else if (static_cast<unsigned char>(c) < ' ' || c == 0x7F) {
      result += ' ';
    } else if (std::string_view("{}$&#_%").find(c) != std::string_view::npos) {
      result += {'\\', c};
    } else {
      result += needs_group ? std::string{'{', c, '}'} : std::string{c};
    }
  }
  return result;
}

std::string format_latex_signature(const Value& parameters) {
  return "% kerrball table for \\usepackage{booktabs}; parameter checksum " +
         compute_checksum(format_json_value(parameters));
}

void write_latex(Output& output, const Report& report) {
  output.write(format_latex_signature(report.parameters) + "\n");
  write_latex_comment(output, fmt::format("kerrball {} {} {}", version(), report.command,
                                          format_json_value(report.parameters)));
  for (const std::string_view line : split(report.csv_preamble, '\n'))
    write_latex_comment(output, std::string(line.starts_with("# ") ? line.substr(2) : line));

  const std::vector<LatexColumn> columns = find_latex_columns(report.rows);
  std::string alignment = columns.empty() ? "l" : "";
  std::vector<std::string> cells;
  for (const LatexColumn& column : columns) {
    alignment += column.is_text ? 'l' : 'r';
    cells.push_back(format_latex_heading(column.key));
  }
  if (columns.empty()) cells = {"no rows"};
  output.write("\\begin{tabular}{" + alignment + "}\n\\toprule\n" + join(cells, " & ") +
               " \\\\\n\\midrule\n");
  report.rows.for_each([&](const Value& row) {
    const Value values = list_row_cells(row);
    cells.clear();
    for (const LatexColumn& column : columns)
      cells.push_back(format_latex_cell(values[column.key]));
    output.write(join(cells, " & ") + " \\\\\n");
  });
  output.write("\\bottomrule\n\\end{tabular}\n");
}

}  // namespace kerrball
