#include "verify/check/read/markup.hpp"

#include <algorithm>

#include "kerrball/support/text.hpp"
#include "verify/check/read/table.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// Commands that are removed: alone, with one argument, and with two.
constexpr std::string_view ignored_commands =
    "rm it bf sf tt cal text textrm textit textbf textsf texttt emph mathrm mathit mathbf mathsf "
    "mathtt mathcal mathfrak boldsymbol bm operatorname mbox hbox ensuremath num si unit underline "
    "overline hat tilde bar left right big Big small footnotesize scriptsize tiny centering "
    "displaystyle hline toprule midrule bottomrule tableline colrule botrule addlinespace colhead "
    "makecell thead shortstack quad qquad phn phs phd strut dagger ddagger ast endhead "
    "endfirsthead "
    "endfoot endlastfoot nodata relax";
constexpr std::string_view one_argument_commands =
    "phantom hphantom vphantom hspace vspace color textcolor cellcolor rowcolor footnote cite "
    "citep "
    "ref eqref label tnote tablenotemark cline cmidrule hhline noalign end";
constexpr std::string_view two_argument_commands = "multirow multicolumn rule begin";

void append_command(std::string& plain, std::string_view& text, int depth);

void append_plain_text(std::string& plain, std::string_view text, int depth) {
  while (!text.empty()) {
    const char c = text[0];
    text.remove_prefix(1);
    if (c == '\\') {
      append_command(plain, text, depth);
    } else if (c == '~' || c == '\n' || c == '\t') {
      plain += ' ';
    } else if (const std::size_t end = c == '<' ? text.substr(0, 6).find('>') : text.size();
               end < text.size() && (is_letter(text[0]) || text[0] == '/')) {
      // An HTML tag.
      plain += text.starts_with("sup")                            ? "^"
               : text.starts_with("su") || text.starts_with("br") ? " "
                                                                  : "";
      text.remove_prefix(end + 1);
    } else if (c != '$' && c != '{' && c != '}') {
      plain += c;
    }
  }
}

void append_command(std::string& plain, std::string_view& text, int depth) {
  constexpr int max_depth = 8;
  const std::string_view name = consume_command(text);
  const int argument_count = is_one_of(name, two_argument_commands)   ? 2
                             : is_one_of(name, one_argument_commands) ? 1
                                                                      : 0;
  if (argument_count > 0 || name == "addlinespace" || name == "footnotemark") {
    consume_group(text, '[', ']');
    if (name == "cmidrule") consume_group(text, '(', ')');
    for (int i = 0; i < argument_count; ++i) {
      if (text.starts_with('*')) {
        text.remove_prefix(1);
        if (name == "multirow") continue;
      }
      consume_group(text);
      if (name == "begin") consume_group(text, '[', ']');
    }
  } else if (is_one_of(name, "frac dfrac tfrac") && depth < max_depth) {
    append_plain_text(plain, consume_group(text), depth + 1);
    plain += '/';
    append_plain_text(plain, consume_group(text), depth + 1);
  } else if (is_one_of(name, "times cdot")) {
    plain += '*';
  } else if (is_one_of(name, "imath ii iu")) {
    plain += 'i';
  } else if (is_one_of(name, "vert lvert rvert |")) {
    plain += '|';
  } else if (name.size() == 1 && !is_letter(name[0])) {
    plain += is_one_of(name, "_ % & # *") ? name[0] : ' ';
  } else if (is_one_of(name, ignored_commands)) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
  } else {
    // A symbol such as \omega, separated from any preceding letter.
    if (!plain.empty() && is_letter(plain.back())) plain += ' ';
    plain += name;
  }
}

std::string_view strip_emphasis(std::string_view text) {
  text = trim(text);
  while (text.size() > 2 && text.front() == text.back() &&
         std::string_view("*_`").find(text.front()) != std::string_view::npos) {
    text = trim(text.substr(1, text.size() - 2));
  }
  return text;
}

/// Removes spaces, a leading plus-minus sign, the unit M, a footnote mark and an uncertainty (3).
std::string to_number_syntax(std::string text) {
  std::erase(text, ' ');
  if (text.starts_with("pm")) text.erase(0, 2);
  if (text.ends_with('M') && text.find('.') < text.size()) text.pop_back();
  if (text.starts_with("--") && text.size() > 2) text.erase(0, 1);
  if (text.starts_with("10^")) text.insert(0, "1*");
  const std::size_t caret = text.rfind('^');
  if (caret < text.size() && text.find_first_of("0123456789", caret) > text.size())
    text.resize(caret);
  for (std::size_t offset = text.find('(', 1); offset < text.size();
       offset = text.find('(', offset + 1)) {
    const std::size_t end = text.find_first_not_of("0123456789", offset + 1);
    if (is_digit(text[offset - 1]) && end < text.size() && text[end] == ')')
      text.erase(offset, end + 1 - offset);
  }
  const bool is_pair = std::count(text.begin(), text.end(), ',') == 1 &&
                       std::count(text.begin(), text.end(), '.') == 2 && !text.starts_with('(');
  return is_pair ? "(" + text + ")" : text;
}

}  // namespace

std::string_view consume_group(std::string_view& text, char open, char close) {
  const std::size_t start = text.find_first_not_of(" \t\n");
  if (start == std::string_view::npos || text[start] != open) return {};
  std::size_t end = start + 1;
  for (int depth = 1; end < text.size(); ++end) {
    if (text[end] == '\\' && end + 1 < text.size()) {
      ++end;
      continue;
    }
    depth += text[end] == open ? 1 : text[end] == close ? -1 : 0;
    if (depth == 0) break;
  }
  const std::string_view contents = text.substr(start + 1, end - start - 1);
  text.remove_prefix(std::min(text.size(), end + 1));
  return contents;
}

std::string_view consume_command(std::string_view& text) {
  const std::size_t letter_count =
      std::find_if_not(text.begin(), text.end(), is_letter) - text.begin();
  const std::string_view name = text.substr(0, std::max<std::size_t>(1, letter_count));
  text.remove_prefix(name.size());
  return name;
}

std::string to_plain_text(std::string_view markup) {
  std::string plain;
  append_plain_text(plain, strip_emphasis(markup), 0);
  return std::string(trim(plain));
}

std::string to_plain_cell(std::string_view markup) {
  std::string plain = to_plain_text(markup);
  // Spaces between integers separate the elements of a tuple.
  if (plain.find_first_not_of("0123456789 ") == std::string::npos || plain.size() > 50000)
    return plain;
  std::string number = to_number_syntax(plain);
  return count_numbers(number) > 0 ? number : plain;
}

}  // namespace kerrball::check
