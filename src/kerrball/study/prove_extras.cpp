#include "kerrball/study/prove_extras.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "kerrball/angular/function.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/curves/prove.hpp"
#include "kerrball/modes/mixing.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/projection/response.hpp"
#include "kerrball/scattering/excitation.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

void add_cause(ProvedExtras& proved, std::string_view extra, std::string_view cause) {
  proved.cause += fmt::format("{}{}: {}", proved.cause.empty() ? "" : "; ", extra, cause);
}

/// Calls enclose(working_digits) with increasing digits, until the ball has `digits` relative
/// digits and every tighter ball would print the same.
template <class Enclose>
auto refine_to_relative_digits(long digits, const Enclose& enclose) {
  constexpr long max_guard_digits = 2048;
  for (long guard = 2; guard <= max_guard_digits; guard *= 4) {
    auto value = enclose(std::min<long>(digits + guard, max_digits));
    if (!has_relative_digits(value, digits)) continue;
    if (digits + guard >= max_digits ||
        has_stable_digits(value, count_relative_digits(value, digits)))
      return value;
  }
  throw Unproved(
      fmt::format("the value is not separated from 0 with {} guard digits", max_guard_digits));
}

/// Converts omega with `convert`, a member function of PhysicalScale.
Real prove_physical_value(const KerrEnclosure& kerr, const PhysicalScale& scale, auto convert,
                          long digits) {
  return refine_to_relative_digits(digits, [&](long working_digits) {
    return (scale.*convert)(
        refine_mode(kerr, working_digits).omega().at(digits_to_bits(working_digits) + 32));
  });
}

/// The proved mode from which the optional quantities are computed.
struct ExtraInput {
  const KerrEnclosure& kerr;
  const ModeLabel& label;
  const ModeExtras& extras;
  long digits;
};

/// Refines a shift or an amplitude until every tighter ball would print the same. A value that is
/// exactly a rounding tie keeps its last ball.
template <class Enclose>
Complex resolve_response_ties(Complex value, long digits, const Enclose& enclose) {
  for (const long guard : {8, 32}) {
    if (has_stable_digits(value, count_relative_digits(value, digits))) break;
    value = enclose(digits + guard).value_or(value);
  }
  return value;
}

void add_shifts(const ExtraInput& input, ProvedExtras& proved) {
  const std::vector<std::string>& texts = input.extras.perturbations;
  std::vector<Expression> potentials;
  potentials.reserve(texts.size());
  for (const std::string& text : texts) potentials.push_back(parse_kerr_expression(text));
  const Gauge gauge = input.extras.gauge;
  const std::vector<ProvedShift> shifts =
      prove_shifts(input.kerr, potentials, gauge, input.digits + 2);
  proved.shifts.resize(shifts.size());
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    if (const std::optional<Complex>& value = shifts[k].value) {
      proved.shifts[k] = resolve_response_ties(*value, input.digits, [&](long digits) {
        return prove_shifts(input.kerr, {potentials[k]}, gauge, digits).front().value;
      });
    } else {
      add_cause(proved, "shift of " + quote(texts[k]), shifts[k].cause);
    }
  }
}

void add_amplitude(const ExtraInput& input, ProvedExtras& proved) {
  const Expression psi = parse_kerr_expression(input.extras.psi.value_or("0"));
  const Expression psi_dot = parse_kerr_expression(input.extras.psi_dot.value_or("0"));
  const auto enclose = [&](long digits) {
    return std::optional(prove_amplitude(input.kerr, psi, psi_dot, input.extras.gauge, digits));
  };
  proved.amplitude =
      resolve_response_ties(enclose(input.digits + 2).value(), input.digits, enclose);
}

struct ExtraQuantity {
  const char* name;  ///< the prefix of its failure cause
  /// Returns 0 if the quantity is not requested.
  int (*count_balls)(const ModeExtras&, const ModeLabel&);
  /// Sets its member of the result, or throws Unproved.
  void (*prove)(const ExtraInput&, ProvedExtras&);
};

/// A new quantity needs one entry here, and its members in ModeExtras and ProvedExtras.
constexpr std::array extra_quantities{
    ExtraQuantity{"frequency",
                  [](const ModeExtras& extras, const ModeLabel&) { return extras.scale ? 1 : 0; },
                  [](const ExtraInput& input, ProvedExtras& proved) {
                    proved.frequency_hz =
                        prove_physical_value(input.kerr, input.extras.scale.value(),
                                             &PhysicalScale::frequency_hz, input.digits);
                  }},
    ExtraQuantity{"damping time",
                  [](const ModeExtras& extras, const ModeLabel&) { return extras.scale ? 1 : 0; },
                  [](const ExtraInput& input, ProvedExtras& proved) {
                    proved.damping_time_s =
                        prove_physical_value(input.kerr, input.extras.scale.value(),
                                             &PhysicalScale::damping_time_s, input.digits);
                  }},
    ExtraQuantity{
        "excitation",
        [](const ModeExtras& extras, const ModeLabel&) { return extras.excitation ? 1 : 0; },
        [](const ExtraInput& input, ProvedExtras& proved) {
          proved.excitation = refine_to_relative_digits(
              input.digits, [&](long digits) { return excitation_factor(input.kerr, digits); });
        }},
    ExtraQuantity{"mixing",
                  [](const ModeExtras& extras, const ModeLabel& label) {
                    return extras.mixing ? resolve_l_max(label.l, extras.l_max) -
                                               lowest_l(label.s, label.m) + 1
                                         : 0;
                  },
                  [](const ExtraInput& input, ProvedExtras& proved) {
                    proved.mixing = mixing_coefficients(input.kerr, input.label.l,
                                                        input.extras.l_max, input.digits);
                  }},
    ExtraQuantity{"shifts",
                  [](const ModeExtras& extras, const ModeLabel&) {
                    return static_cast<int>(extras.perturbations.size());
                  },
                  add_shifts},
    ExtraQuantity{"amplitude",
                  [](const ModeExtras& extras, const ModeLabel&) {
                    return extras.has_initial_data() ? 1 : 0;
                  },
                  add_amplitude}};

/// A mode that was proved with guard digits may contain a rounding tie at the requested `digits`.
void resolve_rounding_ties(KerrEnclosure& kerr, long digits) {
  constexpr long guard_digits = 24;
  if (has_settled_digits_in_all({kerr.omega(), kerr.separation()}, digits)) return;
  try {
    kerr = refine_mode(kerr, digits + guard_digits, kerr.method());
  } catch (const Unproved&) {
    return;  // The current balls are valid and have the requested digits.
  }
}

}  // namespace

int count_extra_balls(const ModeExtras& extras, const ModeLabel& label) {
  int count = 0;
  for (const ExtraQuantity& quantity : extra_quantities)
    count += quantity.count_balls(extras, label);
  return count;
}

WholeMode prove_with_extras(const ModeLabel& label, const Spin& a, const LocatedMode& located,
                            const ProofOptions& options, const ModeExtras& extras) {
  // With guard digits, the extras seldom need a second proof of the mode.
  constexpr long guard_digits = 3;
  ProofOptions guarded = options;
  if (count_extra_balls(extras, label) > 0)
    guarded.digits = std::min<long>(options.digits + guard_digits, max_digits);
  WholeMode result{prove_located(label, a, located, guarded), {}};
  if (!result.mode.enclosure) return result;
  KerrEnclosure& kerr = *result.mode.enclosure;
  if (guarded.digits > options.digits) resolve_rounding_ties(kerr, options.digits);
  for (const ExtraQuantity& quantity : extra_quantities) {
    if (quantity.count_balls(extras, label) == 0) continue;
    try {
      quantity.prove({kerr, label, extras, options.digits}, result.extras);
    } catch (const Unproved& failure) {
      add_cause(result.extras, quantity.name, failure.what());
    }
  }
  return result;
}

void add_label_proofs(ModeLabel label, const std::vector<WholeMode*>& modes,
                      const Execution& execution) {
  std::map<int, std::vector<WholeMode*>> by_member;
  for (WholeMode* entry : modes) {
    if (entry->mode.enclosure) by_member[entry->mode.label.member].push_back(entry);
  }
  for (const auto& [member, entries] : by_member) {
    label.member = member;
    std::vector<KerrEnclosure> enclosures;
    for (const WholeMode* entry : entries) enclosures.push_back(*entry->mode.enclosure);
    const std::vector<LabelProof> proofs = prove_labels(label, enclosures, execution);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (proofs[i].is_refuted) {
        *entries[i] = {{entries[i]->mode.label, entries[i]->mode.a, std::nullopt, proofs[i].cause},
                       {}};
        continue;
      }
      entries[i]->extras.label_status = proofs[i].status;
      if (proofs[i].status == LabelStatus::checked)
        add_cause(entries[i]->extras, "label", proofs[i].cause);
    }
  }
}

}  // namespace kerrball
