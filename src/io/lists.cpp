#include "io/lists.hpp"

#include <set>
#include <utility>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Text that is copied from a paper often has U+2212.
std::string replace_unicode_minus(std::string_view input) {
  constexpr std::string_view unicode_minus = "\xE2\x88\x92";
  std::string text(trim(input));
  for (auto position = text.find(unicode_minus); position != std::string::npos;
       position = text.find(unicode_minus, position)) {
    text.replace(position, unicode_minus.size(), "-");
  }
  return text;
}

Rational parse_rational_item(std::string_view text) {
  return Rational::parse(replace_unicode_minus(text));
}

int to_bounded_integer(const Rational& x, int low, int high) {
  if (!x.is_integer()) throw BadInput(quote(x.to_string()) + " is not an integer");
  require_between(x, low, high);
  return static_cast<int>(fmpz_get_si(fmpq_numref(x.raw())));
}

enum class ListKind { integer, real, complex };

/// Collects the distinct numbers of a list, in order.
class ListBuilder {
 public:
  explicit ListBuilder(ListKind kind) : kind_(kind) {}

  std::vector<ComplexRational> build(const Value& value) {
    add_value(value);
    if (numbers_.empty()) throw BadInput("the list is empty: expected at least one value");
    return std::move(numbers_);
  }

 private:
  void add_value(const Value& value) {
    if (value.kind() == Value::Kind::list) {
      value.for_each([this](const Value& item) { add_value(item); });
    } else if (value.kind() == Value::Kind::string) {
      for (const std::string_view item : split(value.text(), ',')) add_text_item(item);
    } else {
      reserve_length(1);
      add_number(kind_ == ListKind::complex ? value.to_complex_rational()
                                            : ComplexRational{value.to_rational()});
    }
  }

  void add_text_item(std::string_view item) {
    const auto parts = split(item, ':');
    if (parts.size() == 1) {
      reserve_length(1);
      return add_number(kind_ == ListKind::complex
                            ? ComplexRational::parse(replace_unicode_minus(item))
                            : ComplexRational{parse_rational_item(item)});
    }
    const auto make_error = [&](std::string_view expected) {
      return BadInput(fmt::format("{} is not a valid range: expected {}", quote(item), expected));
    };
    if (kind_ == ListKind::complex && item.find_first_of("ij") != std::string_view::npos)
      throw make_error("real numbers; separate complex numbers with commas");
    if (parts.size() > 3 || (parts.size() == 2 && kind_ != ListKind::integer))
      throw make_error("first:last:step, such as 0:0.9:0.1");
    const Rational first = parse_rational_item(parts[0]);
    const Rational last = parse_rational_item(parts[1]);
    const Rational step = parts.size() > 2 ? parse_rational_item(parts[2]) : Rational(1);
    if (step == 0 || (last - first) / step < 0)
      throw make_error("first:last:step, with a step that leads from first to last");
    const Rational step_count = floor((last - first) / step);
    if (step_count == 0 && first != last && kind_ != ListKind::integer)
      throw make_error("first:last:step, with a step no longer than the range");
    reserve_length(step_count + 1);
    for (long i = 0; i <= step_count; ++i) add_number({first + step * i});
  }

  void reserve_length(const Rational& count) {
    length_ = length_ + count;
    if (length_ <= max_list_length) return;
    throw BadInput(fmt::format("the list exceeds the limit of {} values", max_list_length));
  }

  void add_number(ComplexRational z) {
    if (seen_.emplace(z.re, z.im).second) numbers_.push_back(std::move(z));
  }

  ListKind kind_;
  Rational length_;
  std::set<std::pair<Rational, Rational>> seen_;
  std::vector<ComplexRational> numbers_;
};

std::string format_ranges(const std::vector<Rational>& values, bool fractional) {
  std::vector<std::string> items;
  for (std::size_t first = 0; first < values.size();) {
    std::size_t last = first;
    const Rational step = first + 1 < values.size() ? values[first + 1] - values[first] : 0;
    while (last + 1 < values.size() && values[last + 1] - values[last] == step) ++last;
    std::string item = values[first].to_string();
    if (last >= first + 2) {
      item +=
          ":" + values[last].to_string() + (step == 1 && !fractional ? "" : ":" + step.to_string());
      first = last;
    }
    ++first;
    if (fractional && first < values.size() && has_possible_decimal_comma(item + ",0"))
      item += ".0";
    items.push_back(item);
  }
  return join(items, ",");
}

}  // namespace

std::string format_list(const std::vector<int>& values) {
  return format_ranges({values.begin(), values.end()}, false);
}

std::string format_list(const std::vector<Rational>& values) { return format_ranges(values, true); }

std::string format_complex_list(const std::vector<ComplexRational>& values) {
  std::vector<Rational> reals;
  std::vector<std::string> items;
  for (const ComplexRational& z : values) {
    if (z.is_real()) reals.push_back(z.re);
    items.push_back(z.to_string());
  }
  return reals.size() == values.size() ? format_list(reals) : join(items, ",");
}

void require_between(const Rational& x, int low, int high) {
  if (low <= x && x <= high) return;
  throw BadInput(
      fmt::format("{} is outside the limits: expected {} to {}", quote(x.to_string()), low, high));
}

int parse_integer(std::string_view text, int low, int high) {
  if (text.find_first_of(",:") != std::string_view::npos)
    throw BadInput(quote(text) + " is a list: expected one integer");
  return to_bounded_integer(parse_rational_item(text), low, high);
}

int to_integer(const Value& value, int low, int high) {
  return value.kind() == Value::Kind::string ? parse_integer(value.text(), low, high)
                                             : to_bounded_integer(value.to_rational(), low, high);
}

std::vector<int> to_integers(const Value& value, int low, int high) {
  std::vector<int> integers;
  for (const ComplexRational& z : ListBuilder(ListKind::integer).build(value))
    integers.push_back(to_bounded_integer(z.re, low, high));
  return integers;
}

std::vector<Rational> to_numbers(const Value& value) {
  std::vector<Rational> numbers;
  for (ComplexRational& z : ListBuilder(ListKind::real).build(value))
    numbers.push_back(std::move(z.re));
  return numbers;
}

std::vector<ComplexRational> to_complex_numbers(const Value& value) {
  return ListBuilder(ListKind::complex).build(value);
}

bool has_possible_decimal_comma(std::string_view text) {
  const auto items = split(text, ',');
  for (std::size_t i = 1; i < items.size(); ++i) {
    const std::string_view before = split(items[i - 1], ':').back();
    const std::string_view after = split(items[i], ':').front();
    if (before.find_first_of("./eE") == std::string_view::npos && !after.empty() &&
        after.find_first_not_of("0123456789") == std::string_view::npos) {
      return true;
    }
  }
  return false;
}

}  // namespace kerrball
