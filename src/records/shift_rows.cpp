#include "records/shift_rows.hpp"

#include <fmt/format.h>

#include "io/csv.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

Value serialize_shifts(const std::vector<std::string>& perturbations,
                       const std::vector<std::optional<Complex>>& shifts, long digits) {
  Value entries = Value::List();
  for (std::size_t k = 0; k < perturbations.size(); ++k) {
    entries.append(
        {{"perturb", perturbations[k]},
         {"shift", k < shifts.size() ? Value::from_relative_ball(shifts[k], digits) : Value()}});
  }
  return entries;
}

void append_shift_columns(std::vector<std::string>& columns, std::size_t count) {
  for (std::size_t k = 1; k <= count; ++k) {
    columns.push_back(fmt::format("perturb_{}", k));
    append_ball_columns(columns, fmt::format("shift_{}", k));
  }
}

std::string format_shifts(const Value& row, long digits) {
  std::string text;
  if (row["omega"].is_null()) return text;
  row["shifts"].for_each([&](const Value& entry) {
    const Value& shift = entry["shift"];
    text += fmt::format("    shift of {} = {}\n", quote(entry["perturb"].text()),
                        shift.is_null()
                            ? "unproved"
                            : format_proved_relative_digits(shift.to_printed_ball(), digits));
  });
  return text;
}

}  // namespace kerrball
