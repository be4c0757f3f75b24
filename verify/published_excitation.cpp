#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/study/modes.hpp"
#include "kerrball/support/errors.hpp"
#include "records/mode_rows.hpp"
#include "verify/cited_table.hpp"
#include "verify/scattering.hpp"

namespace kerrball::verify {
namespace {

constexpr const char* excitation_header = "s,l,m,n,branch,a,re_B,im_B,off_re_B,off_im_B,note";

struct PublishedFactor {
  long line = 0;
  Case mode;
  std::array<PublishedFigure, 2> parts;
  std::string note;
};

struct FactorResult {
  Json json;
  std::string failure_message = {};  ///< empty if the row is as listed
  double relative_error = 0;
};

/// The source prints `factor` times B.
FactorResult compare_factor(const PublishedFactor& row, const Rational& factor) {
  const auto& [re, im] = row.parts;
  const long digits = 10 + static_cast<long>(std::max(re.printed.size(), im.printed.size()));
  const Precision precision = digits_to_bits(digits);
  const Complex excitation =
      excitation_factor(certified_mode(row.mode.label, row.mode.a, {digits}), digits);
  const Complex reference_value = (excitation * Real(factor, precision)).at(precision);
  FactorResult result{serialize_label(row.mode.label, row.mode.a),
                      re.check_discrepancy("re_B", reference_value.real())};
  if (result.failure_message.empty())
    result.failure_message = im.check_discrepancy("im_B", reference_value.imag());
  result.relative_error =
      abs(Complex(re.value(precision), im.value(precision)) / reference_value - 1).approx();
  result.json["excitation"] = serialize_ball(excitation, count_relative_digits(excitation, digits));
  result.json["printed"] = {{"re", re.printed}, {"im", im.printed}};
  result.json["error"] = serialize_estimate(result.relative_error, 2);
  return result;
}

}  // namespace

Comparison compare_published_excitation(const std::string& path, const Execution& execution) {
  std::string citation;
  Rational factor;
  std::vector<PublishedFactor> table;
  const auto on_keys = [&](const CitedKeys& keys) {
    citation = keys.at("citation");
    factor = Rational::parse(keys.at("factor"));
  };
  read_cited_table(path, excitation_header, {"factor"}, on_keys,
                   [&](const CitedCells& cells, long line) {
                     if (cells[6].empty() || cells[7].empty())
                       throw BadInput(
                           fmt::format("re_B or im_B is empty: expected both parts of the "
                                       "excitation factor; found {} and {}",
                                       quote(cells[6]), quote(cells[7])));
                     table.push_back({line,
                                      parse_cited_case(cells),
                                      {PublishedFigure::from_cells(cells[6], cells[8]),
                                       PublishedFigure::from_cells(cells[7], cells[9])},
                                      cells.back()});
                   });

  const std::string name = std::filesystem::path(path).stem();
  std::vector<FactorResult> results(table.size());
  parallel_for(table.size(), execution, "checking " + name, [&](std::size_t i) {
    try {
      results[i] = compare_factor(table[i], factor);
    } catch (const Unproved& failure) {
      results[i] = {Json::object(), std::string("unproved: ") + failure.what()};
    }
  });

  Json rows = Json::array();
  std::string failures;
  double max_error = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    FactorResult& result = results[i];
    result.json.update({{"line", table[i].line},
                        {"passed", result.failure_message.empty()},
                        {"note", table[i].note}});
    rows.push_back(std::move(result.json));
    max_error = std::max(max_error, result.relative_error);
    if (!result.failure_message.empty())
      failures += fmt::format("\nline {}: {}", table[i].line, result.failure_message);
  }
  return {"published excitation factors: " + name,
          failures.empty(),
          failures.empty() ? fmt::format("{} rows as listed; the worst relative error is {:.1e}",
                                         table.size(), max_error)
                           : failures.substr(1),
          {{"citation", citation}, {"rows", std::move(rows)}}};
}

}  // namespace kerrball::verify
