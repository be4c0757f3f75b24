#include "python/curve_symmetries.hpp"

#include <algorithm>
#include <utility>

namespace kerrball::python {
namespace {

/// T_k(-t) = (-1)^k T_k(t).
CurveSeries reflect_series(CurveSeries series) {
  for (std::size_t k = 1; k < series.coefficients.size(); k += 2) {
    for (Rational& part : series.coefficients[k]) part = -part;
  }
  return series;
}

CurveSeries negate_series(CurveSeries series) {
  for (auto& parts : series.coefficients) parts = {-parts[0], -parts[1]};
  return series;
}

/// The reflection x -> -x multiplies C_l' by (-1)^(l + l').
void reflect_harmonics(CurvePiece& piece, const ModeLabel& label) {
  int parity = label.l + lowest_l(label.s, label.m);
  for (CurveSeries& series : piece.mixing) {
    if (parity++ % 2 != 0) series = negate_series(std::move(series));
  }
}

}  // namespace

Curve negate_spin(const Curve& curve) {
  ModeLabel label = curve.label();
  label.m = -label.m;
  std::vector<CurvePiece> pieces;
  for (auto piece = curve.pieces().rbegin(); piece != curve.pieces().rend(); ++piece) {
    pieces.push_back({-piece->to, -piece->from, reflect_series(piece->omega),
                      reflect_series(piece->separation),
                      negate_series(reflect_series(piece->derivative)),
                      reflect_series(piece->excitation), piece->mixing, piece->mixing_tail});
    for (CurveSeries& series : pieces.back().mixing) series = reflect_series(std::move(series));
    reflect_harmonics(pieces.back(), label);
  }
  const std::string cause = curve.cause().empty() ? "" : "for -m and -a, " + curve.cause();
  return {label, curve.label_status(), std::move(pieces), cause};
}

Curve negate_spin_weight(const Curve& curve) {
  ModeLabel label = curve.label();
  std::vector<CurvePiece> pieces = curve.pieces();
  for (CurvePiece& piece : pieces) {
    Rational& constant = piece.separation.coefficients[0][0];
    constant = constant + 2L * label.s;
    piece.excitation = {};
    reflect_harmonics(piece, label);
  }
  label.s = -label.s;
  return {label, curve.label_status(), std::move(pieces), curve.cause()};
}

Curve join_curves(const Curve& below, const Curve& above) {
  std::vector<CurvePiece> pieces = below.pieces();
  pieces.insert(pieces.end(), above.pieces().begin(), above.pieces().end());
  return {below.label(), std::min(below.label_status(), above.label_status()), std::move(pieces),
          above.cause().empty() ? below.cause() : above.cause()};
}

}  // namespace kerrball::python
