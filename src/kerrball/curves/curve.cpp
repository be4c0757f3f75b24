#include "kerrball/curves/curve.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "kerrball/curves/decimal_series.hpp"
#include "kerrball/curves/rounded.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

void require_contiguous_pieces(const std::vector<CurvePiece>& pieces) {
  const auto get_layout = [](const CurvePiece& piece) {
    return std::tuple(piece.derivative.coefficients.empty(), piece.excitation.coefficients.empty(),
                      piece.mixing.size());
  };
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const CurvePiece& piece = pieces[k];
    if (!(-1 < piece.from && piece.from < piece.to && piece.to < 1))
      throw BadInput(fmt::format("piece {} has from {} and to {}: expected -1 < from < to < 1",
                                 k + 1, quote(piece.from.to_string()),
                                 quote(piece.to.to_string())));
    if (k > 0 && pieces[k - 1].to != piece.from)
      throw BadInput(
          fmt::format("piece {} does not start at the end of its predecessor: from {}, expected {}",
                      k + 1, quote(piece.from.to_string()), quote(pieces[k - 1].to.to_string())));
    if (get_layout(piece) != get_layout(pieces[0]) || piece.mixing_tail.sign() < 0) {
      throw BadInput(
          fmt::format("piece {} has other quantities than piece 1, or a negative mixing_tail: "
                      "expected the same quantities and mixing_tail >= 0",
                      k + 1));
    }
    std::vector<const CurveSeries*> all_series = {&piece.omega, &piece.separation};
    for (const CurveSeries* series : {&piece.derivative, &piece.excitation}) {
      if (!series->coefficients.empty()) all_series.push_back(series);
    }
    for (const CurveSeries& series : piece.mixing) all_series.push_back(&series);
    for (const CurveSeries* series : all_series) {
      if (series->coefficients.empty() || series->radius.sign() <= 0)
        throw BadInput(
            fmt::format("piece {} has {} coefficients and radius {}: expected at least one "
                        "coefficient and a positive radius",
                        k + 1, series->coefficients.size(), quote(series->radius.to_string())));
    }
  }
}

[[noreturn]] void reject_spin(const Curve& curve, const std::string& a) {
  throw BadInput(fmt::format("a = {} is outside the curve of {}: expected a spin from {} to {}", a,
                             describe(curve.label()), curve.from().to_string(),
                             curve.to().to_string()));
}

RoundedValue evaluate_table(const Curve& curve, const curves::RoundedTable& table, double a) {
  if (!table.covers(a)) reject_spin(curve, fmt::format("{}", a));
  return table(a);
}

double evaluate_table_many(const Curve& curve, const curves::RoundedTable& table,
                           std::span<const double> spins, std::span<std::complex<double>> values,
                           std::span<double> bounds) {
  if (values.size() != spins.size() || (!bounds.empty() && bounds.size() != spins.size()))
    throw BadInput(
        fmt::format("values has size {} and bounds has size {}: expected {}, the size of spins "
                    "(bounds may be empty)",
                    values.size(), bounds.size(), spins.size()));
  double max_bound = 0;
  for (std::size_t k = 0; k < spins.size(); ++k) {
    if (!table.covers(spins[k])) reject_spin(curve, fmt::format("{}", spins[k]));
    const auto [value, bound] = table(spins[k]);
    values[k] = value;
    if (!bounds.empty()) bounds[k] = bound;
    max_bound = std::max(max_bound, bound);
  }
  return max_bound;
}

void require_quantity(const Curve& curve, bool is_present, std::string_view name) {
  if (is_present) return;
  throw BadInput(fmt::format("the curve of {0} was proved without the quantity {1}",
                             describe(curve.label()), name));
}

}  // namespace

SeriesSelector select_mixing(std::size_t index) {
  return [index](const CurvePiece& piece) -> const CurveSeries& { return piece.mixing.at(index); };
}

struct Curve::Contents {
  /// A value that is computed on first use, by any thread.
  template <class Value>
  class LazyValue {
   public:
    const Value& get(const auto& compute) const {
      if (!is_initialized_.load(std::memory_order_acquire)) {
        const std::lock_guard lock(mutex_);
        if (!is_initialized_) value_ = compute();
        is_initialized_ = true;
      }
      return value_;
    }

   private:
    mutable std::mutex mutex_;
    mutable std::atomic<bool> is_initialized_ = false;
    mutable Value value_;
  };

  const curves::PieceEvaluator& get_evaluator(const Curve& curve, const Spin& a) const {
    if (!curve.covers(a)) reject_spin(curve, a.to_string());
    const auto piece = std::ranges::lower_bound(pieces, a.exact(), {}, &CurvePiece::to);
    return evaluators.get([&] {
      return std::vector<curves::PieceEvaluator>(pieces.begin(), pieces.end());
    })[piece - pieces.begin()];
  }
  const curves::RoundedTable& get_omega_table() const {
    return omega_table.get(
        [&] { return curves::RoundedTable::from_pieces(pieces, &CurvePiece::omega); });
  }
  const curves::RoundedTable& get_separation_table() const {
    return separation_table.get(
        [&] { return curves::RoundedTable::from_pieces(pieces, &CurvePiece::separation); });
  }
  const curves::RoundedTable& get_derivative_table(const Curve& curve) const {
    return derivative_table.get([&] {
      require_quantity(curve, curve.quantities().derivative, "derivative");
      return curves::RoundedTable::from_pieces(pieces, &CurvePiece::derivative);
    });
  }
  const curves::RoundedTable& get_excitation_table(const Curve& curve) const {
    return excitation_table.get([&] {
      require_quantity(curve, curve.quantities().excitation, "excitation");
      return curves::RoundedTable::from_pieces(pieces, &CurvePiece::excitation);
    });
  }
  const std::vector<curves::RoundedTable>& get_mixing_tables(const Curve& curve) const {
    return mixing_tables.get([&] {
      require_quantity(curve, curve.quantities().mixing, "mixing");
      std::vector<curves::RoundedTable> tables(pieces[0].mixing.size());
      for (std::size_t k = 0; k < tables.size(); ++k)
        tables[k] = curves::RoundedTable::from_pieces(pieces, select_mixing(k));
      return tables;
    });
  }

  ModeLabel label;
  LabelStatus status = LabelStatus::checked;
  std::vector<CurvePiece> pieces;
  std::string cause;
  std::optional<Complex> origin;
  LazyValue<curves::RoundedTable> omega_table, separation_table, derivative_table, excitation_table;
  LazyValue<std::vector<curves::RoundedTable>> mixing_tables;
  LazyValue<std::vector<curves::PieceEvaluator>> evaluators;
};

Curve::Curve(const ModeLabel& label, LabelStatus status, std::vector<CurvePiece> pieces,
             std::string cause, std::optional<Complex> origin) {
  validate(label);
  if (label.branch != Branch::regular && label.branch != Branch::mirror)
    throw BadInput(fmt::format("branch {} is invalid for a curve: expected regular or mirror",
                               to_string(label.branch)));
  require_contiguous_pieces(pieces);
  auto contents = std::make_shared<Contents>();
  contents->label = label;
  contents->status = status;
  contents->pieces = std::move(pieces);
  contents->cause = std::move(cause);
  contents->origin = std::move(origin);
  contents_ = std::move(contents);
}

const ModeLabel& Curve::label() const { return contents_->label; }
LabelStatus Curve::label_status() const { return contents_->status; }
const std::vector<CurvePiece>& Curve::pieces() const { return contents_->pieces; }
const std::string& Curve::cause() const { return contents_->cause; }
const std::optional<Complex>& Curve::origin() const { return contents_->origin; }

CurveQuantities Curve::quantities() const {
  if (pieces().empty()) return {};
  const CurvePiece& piece = pieces().front();
  CurveQuantities present{.derivative = !piece.derivative.coefficients.empty(),
                          .mixing = !piece.mixing.empty(),
                          .excitation = !piece.excitation.coefficients.empty()};
  if (present.mixing)
    present.l_max = lowest_l(label().s, label().m) + static_cast<int>(piece.mixing.size()) - 1;
  return present;
}

const Rational& Curve::from() const {
  if (pieces().empty())
    throw BadInput(fmt::format("the curve of {} is empty: {}", describe(label()), cause()));
  return pieces().front().from;
}

const Rational& Curve::to() const { return pieces().empty() ? from() : pieces().back().to; }

bool Curve::covers(const Spin& a) const {
  return !pieces().empty() && from() <= a.exact() && a.exact() <= to();
}

CurveBalls Curve::at(const Spin& a) const {
  const FloatEnvironmentGuard float_environment;
  return contents_->get_evaluator(*this, a).evaluate(a.exact());
}

CurveQuantityBalls Curve::quantities_at(const Spin& a) const {
  const FloatEnvironmentGuard float_environment;
  return contents_->get_evaluator(*this, a).evaluate_quantities(a.exact());
}

RoundedValue Curve::omega(double a) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table(*this, contents_->get_omega_table(), a);
}

RoundedValue Curve::separation(double a) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table(*this, contents_->get_separation_table(), a);
}

double Curve::omega(std::span<const double> spins, std::span<std::complex<double>> values,
                    std::span<double> bounds) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table_many(*this, contents_->get_omega_table(), spins, values, bounds);
}

double Curve::separation(std::span<const double> spins, std::span<std::complex<double>> values,
                         std::span<double> bounds) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table_many(*this, contents_->get_separation_table(), spins, values, bounds);
}

RoundedValue Curve::derivative(double a) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table(*this, contents_->get_derivative_table(*this), a);
}

double Curve::derivative(std::span<const double> spins, std::span<std::complex<double>> values,
                         std::span<double> bounds) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table_many(*this, contents_->get_derivative_table(*this), spins, values, bounds);
}

RoundedValue Curve::excitation(double a) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table(*this, contents_->get_excitation_table(*this), a);
}

double Curve::excitation(std::span<const double> spins, std::span<std::complex<double>> values,
                         std::span<double> bounds) const {
  const FloatEnvironmentGuard float_environment;
  return evaluate_table_many(*this, contents_->get_excitation_table(*this), spins, values, bounds);
}

RoundedValue Curve::mixing(double a, int l) const {
  RoundedValue result;
  result.bound = mixing({&a, 1}, {&l, 1}, {&result.value, 1});
  return result;
}

double Curve::mixing(std::span<const double> spins, std::span<const int> multipoles,
                     std::span<std::complex<double>> values, std::span<double> bounds) const {
  const FloatEnvironmentGuard float_environment;
  const std::vector<curves::RoundedTable>& tables = contents_->get_mixing_tables(*this);
  const int lowest = lowest_l(label().s, label().m);
  const int l_max = lowest + static_cast<int>(tables.size()) - 1;
  for (const int l : multipoles) {
    if (l < 0 || l > l_max)
      throw BadInput(fmt::format("l = {} is out of range: expected 0 <= l <= {}", l, l_max));
  }
  const std::size_t size = spins.size() * multipoles.size();
  if (values.size() != size || (!bounds.empty() && bounds.size() != size)) {
    throw BadInput(fmt::format(
        "values has size {} and bounds has size {}: expected {}, the number of spins times the "
        "number of multipoles (bounds may be empty)",
        values.size(), bounds.size(), size));
  }
  for (const double a : spins) {
    if (!tables[0].covers(a)) reject_spin(*this, fmt::format("{}", a));
  }
  return curves::evaluate_columns(tables, lowest, multipoles, spins, values, bounds);
}

Curve Curve::mirrored() const {
  ModeLabel image = label();
  image.m = -image.m;
  image.branch = image.branch == Branch::regular ? Branch::mirror : Branch::regular;
  std::vector<CurvePiece> images = pieces();
  for (CurvePiece& piece : images) {
    for (auto& [re, im] : piece.omega.coefficients) re = -re;
    for (auto& [re, im] : piece.separation.coefficients) im = -im;
    for (auto& [re, im] : piece.derivative.coefficients) re = -re;
    for (auto& [re, im] : piece.excitation.coefficients) im = -im;
    // C_l' becomes (-1)^(l + l') conj C_l'.
    int parity = image.l + lowest_l(image.s, image.m);
    for (CurveSeries& series : piece.mixing) {
      const int negated_part = parity++ % 2 == 0 ? 1 : 0;
      for (auto& parts : series.coefficients) parts[negated_part] = -parts[negated_part];
    }
  }
  std::optional<Complex> start = origin();
  if (start) start = -conj(*start);
  return {image, label_status(), std::move(images), cause(), std::move(start)};
}

}  // namespace kerrball
