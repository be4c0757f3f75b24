#include "records/curve_file.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/support/checksum.hpp"
#include "kerrball/support/choice.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/extra_rows.hpp"
#include "records/mode_rows.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

/// Exact, with an exponent where that is shorter.
std::string format_short_decimal(const Rational& x) {
  const long exponent = x.sign() == 0 ? 0 : decimal_exponent(abs(x));
  if (exponent > -4) return x.to_string();
  const std::string digits = (x * Rational::power_of_ten(-exponent)).to_string();
  return digits.find('/') == std::string::npos ? fmt::format("{}e{}", digits, exponent)
                                               : x.to_string();
}

Value serialize_coefficients(const CurveSeries& series) {
  Value list = Value::List();
  for (const auto& [re, im] : series.coefficients)
    list.append(Value::List{format_short_decimal(re), format_short_decimal(im)});
  return list;
}

/// The limit on the exponent is far beyond any curve, and bounds the work that a file can cause.
Rational read_curve_number(const Value& value) {
  constexpr long max_exponent = 2000;
  if (value.kind() != Value::Kind::string && value.kind() != Value::Kind::rational)
    throw BadInput("expected numbers as strings, found " + quote(format_json_value(value)));
  Rational x = value.to_rational();
  if (x.sign() != 0 && std::labs(decimal_exponent(abs(x))) > max_exponent) {
    throw BadInput(fmt::format("{} is out of range: expected a decimal exponent within +-{}",
                               quote(value.to_string()), max_exponent));
  }
  return x;
}

CurveSeries deserialize_series(const Value& piece, const std::string& name) {
  constexpr std::size_t max_coefficients = 5000;
  CurveSeries series{{}, read_curve_number(piece.at("radius_" + name))};
  const std::string key = "chebyshev_" + name;
  piece.at(key).for_each([&](const Value& coefficient) {
    const Value::List& parts = coefficient.items();
    if (parts.size() != 2)
      throw BadInput(
          fmt::format("{} has {}: expected [re, im]", key, quote(coefficient.to_string())));
    if (series.coefficients.size() == max_coefficients)
      throw BadInput(fmt::format("{} exceeds the limit of {} terms", key, max_coefficients));
    series.coefficients.push_back({read_curve_number(parts[0]), read_curve_number(parts[1])});
  });
  return series;
}

CurvePiece deserialize_piece(const Value& record, int lowest) {
  CurvePiece piece{read_curve_number(record.at("from")), read_curve_number(record.at("to")),
                   deserialize_series(record, "omega"), deserialize_series(record, "A")};
  if (record.contains("chebyshev_omega_derivative"))
    piece.derivative = deserialize_series(record, "omega_derivative");
  if (record.contains("chebyshev_excitation"))
    piece.excitation = deserialize_series(record, "excitation");
  for (long l = lowest; record.contains(fmt::format("chebyshev_mixing_{}", l)); ++l)
    piece.mixing.push_back(deserialize_series(record, fmt::format("mixing_{}", l)));
  if (!piece.mixing.empty()) piece.mixing_tail = read_curve_number(record.at("mixing_tail"));
  return piece;
}

}  // namespace

std::vector<NamedSeries> list_quantity_series(const Curve& curve) {
  const CurveQuantities quantities = curve.quantities();
  std::vector<NamedSeries> list;
  if (quantities.derivative) list.push_back({"omega_derivative", &CurvePiece::derivative});
  if (quantities.excitation) list.push_back({"excitation", &CurvePiece::excitation});
  const int lowest = lowest_l(curve.label().s, curve.label().m);
  for (int l = lowest; l <= quantities.l_max.value_or(-1); ++l)
    list.push_back({fmt::format("mixing_{}", l), select_mixing(l - lowest)});
  return list;
}

Value serialize_curve(const Curve& curve) {
  Value pieces = Value::List();
  for (const CurvePiece& piece : curve.pieces()) {
    Value record = {{"from", piece.from},
                    {"to", piece.to},
                    {"chebyshev_omega", serialize_coefficients(piece.omega)},
                    {"chebyshev_A", serialize_coefficients(piece.separation)},
                    {"radius_omega", format_short_decimal(piece.omega.radius)},
                    {"radius_A", format_short_decimal(piece.separation.radius)}};
    for (const auto& [name, select] : list_quantity_series(curve)) {
      record.set("chebyshev_" + name, serialize_coefficients(select(piece)));
      record.set("radius_" + name, format_short_decimal(select(piece).radius));
    }
    if (!piece.mixing.empty()) record.set("mixing_tail", format_short_decimal(piece.mixing_tail));
    pieces.append(std::move(record));
  }
  const ModeLabel& label = curve.label();
  Value entry = {{"s", label.s},
                 {"l", label.l},
                 {"m", label.m},
                 {"n", label.n},
                 {"member", label.member},
                 {"branch", to_string(label.branch)},
                 {"label_status", to_string(curve.label_status())},
                 {"from", curve.pieces().empty() ? Value() : curve.from()},
                 {"to", curve.pieces().empty() ? Value() : curve.to()},
                 {"cause", Value::from_nonempty(curve.cause())},
                 {"pieces", pieces}};
  entry.set("checksum", compute_checksum(format_json_value(entry)));
  if (curve.label_status() == LabelStatus::counted)
    entry.set("counted_re", serialize_counted_range(label.l));
  return entry;
}

Curve deserialize_curve(const Value& entry) {
  const ModeLabel label = deserialize_label(entry);
  const LabelStatus status =
      parse_choice(entry.at("label_status").text(),
                   {LabelStatus::checked, LabelStatus::joined, LabelStatus::counted});
  std::vector<CurvePiece> pieces;
  entry.at("pieces").for_each([&](const Value& piece) {
    pieces.push_back(deserialize_piece(piece, lowest_l(label.s, label.m)));
  });
  Curve curve(label, status, std::move(pieces),
              entry["cause"].is_null() ? "" : entry["cause"].text());

  const bool has_matching_ends = curve.pieces().empty()
                                     ? entry.at("from").is_null() && entry.at("to").is_null()
                                     : read_curve_number(entry.at("from")) == curve.from() &&
                                           read_curve_number(entry.at("to")) == curve.to();
  if (!has_matching_ends)
    throw BadInput(fmt::format(
        "'from' and 'to' are not the ends of its pieces: found {} and {}, expected {}",
        quote(format_json_value(entry["from"])), quote(format_json_value(entry["to"])),
        curve.pieces().empty() ? "null"
                               : curve.from().to_string() + " and " + curve.to().to_string()));
  const Value expected = serialize_curve(curve);
  if (entry.at("checksum") != expected["checksum"])
    throw BadInput(fmt::format(
        "its checksum does not match, so it was modified after it was proved: the stored checksum "
        "is {}, and that of its content is {}",
        quote(entry.at("checksum").to_string()), quote(expected["checksum"].to_string())));
  if (status == LabelStatus::counted) {
    for (const char* end : {"low", "high"}) {
      if (entry.at("counted_re").at(end) == expected["counted_re"][end]) continue;
      throw BadInput("counted_re is invalid: expected " + expected["counted_re"].to_string() +
                     "; found " + quote(entry.at("counted_re").to_string()));
    }
  }
  return curve;
}

bool is_curve_file(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(InputFile(path).peek());
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; });
  return start.starts_with('{') && start.find(R"("command":"curve")") != std::string::npos;
}

CurveFile read_curve_file(const std::string& path) {
  InputFile input(path);
  if (!trim(input.peek()).starts_with('{'))
    throw BadInput(quote(path) + " is not JSON in UTF-8: expected the JSON of kerrball curve");
  const Value document = read_json_value(input, [&](int, const std::string&, const Value&) {
    input.end_record();
    return true;
  });
  if (document.kind() != Value::Kind::record || document["command"] != "curve" ||
      document["curves"].kind() != Value::Kind::list)
    throw BadInput(quote(path) +
                   " is JSON, but contains no curves of kerrball curve: expected an object with "
                   "'command' = 'curve' and a list 'curves'");
  require_known_format(document["format"], path);

  CurveFile file{document["parameters"], 0, {}};
  std::string location = "parameters.digits";
  try {
    file.digits = to_integer(file.parameters.at("digits").to_long(), 1, max_curve_digits);
    for (const Value& entry : document["curves"].items()) {
      location = fmt::format("curve {}", file.curves.size() + 1);
      file.curves.push_back(deserialize_curve(entry));
    }
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}, {} is corrupt: {}", quote(path), location, error.what()));
  }
  return file;
}

}  // namespace kerrball
