#include "kerrball/curves/prove.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/curves/approx_subdivision.hpp"
#include "kerrball/curves/label_proof.hpp"
#include "kerrball/curves/printed_piece.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/text.hpp"
#include "kerrball/tracking/locate.hpp"

namespace kerrball {
namespace {

using curves::Chain;

/// The digits of pieces that only prove a label.
constexpr long label_digits = 6;

/// The label with its branch expressed as regular or mirror.
ModeLabel to_continuous_branch(ModeLabel label, const Spin& a) {
  label.branch =
      get_frequency_sign(label.branch, label.m, a) > 0 ? Branch::regular : Branch::mirror;
  return label;
}

void validate_endpoint(std::string_view name, const Rational& a) {
  if (abs(a) >= 1) {
    throw BadInput(fmt::format("{0} {1} is out of range: a curve requires -1 < {0} < 1", name,
                               quote(a.to_string())));
  }
  const Rational max_denominator = Rational::power_of_ten(max_endpoint_decimals);
  if (fmpz_cmp(fmpq_denref(a.raw()), fmpq_numref(max_denominator.raw())) > 0) {
    throw BadInput(fmt::format(
        "{} has a denominator of about 1e{}: expected at most 1e{} ({} decimal places)", name,
        fmpz_flog_ui(fmpq_denref(a.raw()), 10), max_endpoint_decimals, max_endpoint_decimals));
  }
}

bool is_located(const ModeLabel& label, const Rational& a) {
  return locate_mode(label, {Spin(a)})[0].guess.has_value();
}

/// Extends the chain over the task's interval. Returns the cause of a failure, or an empty string.
std::string extend_chain_over_task(Chain& chain, const CurveTask& task, const CurveOptions& options,
                                   const Execution& execution) {
  const auto& [label, from, to] = task;
  const auto extend_path = [&](const Rational& start, const Rational& end) {
    return curves::extend_chain(chain, task.label, {start, end, options.digits, options.quantities},
                                execution);
  };
  const Rational inner = std::clamp(Rational(0), from, to);
  if (!is_located(label, inner)) {
    // A mode that emerges from the imaginary axis is continued inward from an endpoint.
    const auto [outer_end, inner_end] =
        abs(to) >= abs(from) ? std::pair{to, from} : std::pair{from, to};
    for (const Rational& end : {outer_end, inner_end}) {
      if (is_located(label, end)) return extend_path(end, inner);
    }
    return extend_path(inner, outer_end);
  }
  if (options.join &&
      !curves::extend_chain(chain, label, {0, inner, label_digits}, execution).empty())
    chain = Chain();
  const std::string upward = extend_path(inner, to);
  const std::string downward = extend_path(inner, from);
  return downward + (downward.empty() || upward.empty() ? "" : "; ") + upward;
}

/// A chain from a = 0 to one side, for a regular label.
struct LabelChain {
  Rational outermost_spin;
  Chain chain;
  std::string cause;
  LabelProof label_proof;
};

}  // namespace

void require_curve_digits(long digits) {
  if (digits < 1 || digits > max_curve_digits)
    throw BadInput(fmt::format("digits = {} is out of range: expected 1 to {} digits for a curve",
                               digits, max_curve_digits));
}

ModeLabel to_regular_label(ModeLabel label) {
  if (label.branch == Branch::mirror) label.m = -label.m;
  label.branch = Branch::regular;
  return label;
}

std::vector<CurveTask> make_curve_tasks(const ModeLabel& label, const Rational& from,
                                        const Rational& to) {
  require_in_range(label);
  validate_endpoint("from", from);
  validate_endpoint("to", to);
  if (from >= to) {
    throw BadInput(fmt::format("from {} is not below to {}: expected from < to",
                               quote(from.to_string()), quote(to.to_string())));
  }
  const ModeLabel lower = to_continuous_branch(label, Spin(from.sign() == 0 ? to : from));
  const ModeLabel upper = to_continuous_branch(label, Spin(to.sign() == 0 ? from : to));
  if (lower == upper) return {{lower, from, to}};
  return {{lower, from, 0}, {upper, 0, to}};
}

Curve prove_curve(const ModeLabel& label, const Rational& from, const Rational& to,
                  const CurveOptions& options, const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_curve_digits(options.digits);
  const std::vector<CurveTask> tasks = make_curve_tasks(label, from, to);
  if (tasks.size() > 1) {
    throw BadInput(
        fmt::format("branch {} is discontinuous at a = 0: expected an interval on one side of 0, "
                    "or the branch regular or mirror",
                    to_string(label.branch)));
  }
  resolve_l_max(label.l, options.quantities.l_max);
  const CurveTask task{to_regular_label(tasks[0].label), from, to};
  Chain chain;
  const std::string cause = extend_chain_over_task(chain, task, options, execution);
  const Curve curve = curves::make_proved_curve(chain, cause, task, options, execution);
  return tasks[0].label.branch == Branch::mirror ? curve.mirrored() : curve;
}

Curve add_mixing(const Curve& curve, std::optional<int> l_max, long min_digits,
                 const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_curve_digits(min_digits);
  const int last = resolve_l_max(curve.label().l, l_max);
  std::vector<CurvePiece> pieces = curve.pieces();
  parallel_for(pieces.size(), execution, "proving mixing coefficients", [&](std::size_t k) {
    curves::add_mixing_to_piece(pieces[k], curve.label(), last, min_digits);
  });
  return {curve.label(), curve.label_status(), std::move(pieces), curve.cause(), curve.origin()};
}

std::vector<LabelProof> prove_labels(const ModeLabel& label,
                                     const std::vector<KerrEnclosure>& modes,
                                     const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  require_in_range(label);
  // The key is the regular label, and whether the spins are negative.
  std::map<std::pair<ModeLabel, bool>, LabelChain> chains;
  const auto make_chain_key = [&](const KerrEnclosure& mode) {
    const Spin& a = mode.sector().a;
    return std::pair{to_regular_label(to_continuous_branch(label, a)), a.sign() < 0};
  };
  for (const KerrEnclosure& mode : modes) {
    Rational& outermost_spin = chains[make_chain_key(mode)].outermost_spin;
    if (mode.sector().a.is_extremal()) continue;
    if (abs(mode.sector().a.exact()) > abs(outermost_spin))
      outermost_spin = mode.sector().a.exact();
  }
  for (auto& [key, label_chain] : chains) {
    const curves::SpinPath leg{0, curves::get_next_breakpoint(label_chain.outermost_spin),
                               label_digits};
    label_chain.cause = curves::extend_chain(label_chain.chain, key.first, leg, execution,
                                             label_chain.outermost_spin);
    label_chain.label_proof =
        curves::prove_chain_label(label_chain.chain, key.first, /*count=*/true, execution);
  }

  std::vector<LabelProof> proofs(modes.size());
  parallel_for(modes.size(), execution, "proving labels", [&](std::size_t k) {
    const KerrEnclosure& mode = modes[k];
    const bool is_mirror = to_continuous_branch(label, mode.sector().a).branch == Branch::mirror;
    const LabelChain& label_chain = chains.at(make_chain_key(mode));
    proofs[k] = curves::prove_mode_label(label_chain.label_proof, label_chain.chain,
                                         label_chain.cause, is_mirror ? mode.mirrored() : mode);
    if (is_mirror && proofs[k].origin) proofs[k].origin = -conj(*proofs[k].origin);
  });
  return proofs;
}

}  // namespace kerrball
