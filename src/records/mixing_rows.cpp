#include "records/mixing_rows.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/csv.hpp"

namespace kerrball {

Value serialize_mixing(const Mixing* mixing, long digits) {
  if (mixing == nullptr) return {{"mixing", nullptr}, {"mixing_tail", nullptr}};
  return serialize_mixing(mixing->lowest_l(), mixing->coefficients(), mixing->tail(), digits);
}

Value serialize_mixing(int lowest, const std::vector<Complex>& coefficients, const Real& tail,
                       long digits) {
  Value terms = Value::List();
  int l = lowest;
  for (const Complex& coefficient : coefficients)
    terms.append({{"l", l++}, {"coefficient", Value::from_ball(coefficient, digits)}});

  // A bound far below the last printed digit is raised to this one.
  const Real min_tail(Rational::power_of_ten(-digits - 100) * Rational(99, 100), 64);
  const bool is_negligible = is_certainly_positive(tail) && is_certainly_less(tail, min_tail);
  return {{"mixing", terms},
          {"mixing_tail", Value::from_upper_bound(is_negligible ? min_tail : tail, 2)}};
}

void append_mixing_columns(std::vector<std::string>& columns, const std::vector<ModeLabel>& labels,
                           std::optional<int> l_max) {
  int first = Mixing::max_l_max;
  int last = 0;
  for (const ModeLabel& label : labels) {
    first = std::min(first, lowest_l(label.s, label.m));
    last = std::max(last, resolve_l_max(label.l, l_max));
  }
  for (int l = first; l <= last; ++l) append_ball_columns(columns, fmt::format("mixing_{}", l));
  columns.emplace_back("mixing_tail");
}

std::string format_mixing(const Value& row, long digits) {
  if (row["mixing"].is_null()) return "";
  const Value::List& terms = row["mixing"].items();
  const std::size_t width = terms.back()["l"].to_string().size();
  std::string text;
  for (const Value& term : terms) {
    const std::string value = proved_digits(term["coefficient"].to_printed_ball(), digits);
    text += fmt::format("    C({:>{}}) = {}{}\n", term["l"].to_string(), width,
                        value.starts_with('-') ? "" : " ", value);
  }
  return text + fmt::format("    the remaining coefficients have a 2-norm of at most {}\n",
                            row["mixing_tail"].to_string());
}

}  // namespace kerrball
