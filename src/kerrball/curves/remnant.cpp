#include "kerrball/curves/remnant.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/relative.hpp"
#include "kerrball/curves/approx_subdivision.hpp"
#include "kerrball/curves/label_proof.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {
namespace {

struct ChainedCurve {
  curves::Chain chain;
  Curve curve;
};

/// Proves outward from the spin nearest to 0. The chain is that of the regular branch.
ChainedCurve prove_chained_curve(const ModeLabel& label, const RationalInterval& spins, long digits,
                                 const Execution& execution) {
  const CurveTask task{to_regular_label(label), spins.low, spins.high};
  const Rational start = std::clamp(Rational(0), spins.low, spins.high);
  curves::Chain chain;
  std::string cause;
  for (const Rational& end : {spins.high, spins.low}) {
    const std::string failure =
        curves::extend_chain(chain, task.label, {start, end, digits}, execution);
    cause += (cause.empty() || failure.empty() ? "" : "; ") + failure;
  }
  const Curve curve =
      curves::make_proved_curve(chain, cause, task, {.digits = digits, .count = false}, execution);
  return {std::move(chain), label.branch == Branch::mirror ? curve.mirrored() : curve};
}

/// Replaces boxes by tighter ones, from curves with more digits on their spins.
class RemnantRefiner {
 public:
  RemnantRefiner(const RemnantRequest& request, const ChainedCurve& coarse,
                 const Execution& execution)
      : request_(request), coarse_(coarse), execution_(execution) {}

  void refine_box(Remnant box, std::size_t level, std::vector<Remnant>& results) const {
    const std::array<long, 3> digits = {
        request_.digits + 8, std::min<long>(2 * request_.digits + 30, 180), max_curve_digits};
    std::vector<Remnant> parts;
    try {
      if (is_converged(box)) return results.push_back(std::move(box));
      if (level == digits.size()) {
        throw Unproved(fmt::format(box.has_solution
                                       ? fmt::runtime("a curve of {} digits gives too wide a ball")
                                       : fmt::runtime("a curve of {} digits does not decide "
                                                      "whether the ball contains a solution"),
                                   digits.back()));
      }
      parts = enclose_remnants(prove_fine_curve(box.spin, digits[level]), request_.measurement);
    } catch (const Unproved& error) {
      box.cause = error.what();
      return results.push_back(std::move(box));
    }
    for (Remnant& part : parts) refine_box(std::move(part), level + 1, results);
  }

 private:
  bool is_converged(const Remnant& box) const {
    const auto has_requested_digits = [&](const RationalInterval& x) {
      return has_relative_digits(x.to_ball(), request_.digits);
    };
    const RationalInterval& redshift = request_.measurement.redshift;
    if (!box.has_solution) return false;
    if (box.undecided_length * 1024 <= box.spin.width()) return true;
    return has_requested_digits(box.spin) &&
           (redshift.low < redshift.high || has_requested_digits(box.mass));
  }

  Curve prove_fine_curve(const RationalInterval& spins, long digits) const {
    const ChainedCurve fine = prove_chained_curve(coarse_.curve.label(), spins, digits, execution_);
    if (!fine.curve.cause().empty()) throw Unproved(fine.curve.cause());
    const Rational& a = spins.low;
    if (!coarse_.chain.find_piece(a)->is_in_uniqueness_region(a, fine.chain.find_piece(a)->at(a)))
      throw Unproved(fmt::format(
          "the refined curve is not proved to be the mode of the coarse curve: expected its value "
          "at a = {} with digits = {} to lie in the uniqueness region",
          a.to_string(), digits));
    return fine.curve;
  }

  const RemnantRequest& request_;
  const ChainedCurve& coarse_;
  const Execution& execution_;
};

/// The part of the request on which Re omega has the sign of the frequency.
CurveTask select_remnant_task(const RemnantRequest& request) {
  const bool is_negative = request.measurement.frequency_hz.high.sign() < 0;
  for (const CurveTask& task :
       make_curve_tasks(request.label, request.spins.low, request.spins.high)) {
    if ((task.label.branch == Branch::mirror) == is_negative) return task;
  }
  throw BadInput(fmt::format(
      "frequency is {}, but Re omega is {} on the branch {} at these spins: expected the other "
      "sign, or the branch {}",
      is_negative ? "negative" : "positive", is_negative ? "positive" : "negative",
      to_string(request.label.branch), is_negative ? "mirror" : "regular"));
}

}  // namespace

RemnantSearch prove_remnants(const RemnantRequest& request, const Execution& execution) {
  constexpr long coarse_digits = 6;
  const FloatEnvironmentGuard float_environment;
  validate(request.measurement);
  if (request.digits < 1 || request.digits > max_remnant_digits) {
    throw BadInput(fmt::format("digits = {} is out of range: expected 1 to {}", request.digits,
                               max_remnant_digits));
  }
  const CurveTask task = select_remnant_task(request);
  const ChainedCurve coarse =
      prove_chained_curve(task.label, {task.from, task.to}, coarse_digits, execution);
  RemnantSearch search{coarse.curve, {}};
  try {
    const RemnantRefiner refiner(request, coarse, execution);
    for (Remnant& box : enclose_remnants(coarse.curve, request.measurement))
      refiner.refine_box(std::move(box), 0, search.remnants);
  } catch (const Unproved& error) {
    return {Curve(task.label, LabelStatus::checked, {}, error.what()), {}};
  }
  return search;
}

}  // namespace kerrball
