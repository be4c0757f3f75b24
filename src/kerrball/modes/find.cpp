#include "kerrball/modes/find.hpp"

#include <fmt/format.h>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/kerr/format_approx.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

ModeResult prove_located(const ModeLabel& label, const Spin& a, const LocatedMode& located,
                         const ProofOptions& options) {
  ModeResult result{to_rotation_branch(label, a), a, std::nullopt, located.cause};
  if (!located.guess) return result;
  try {
    const KerrEnclosure mode = prove_mode({label.s, label.m, a}, *located.guess, options);
    if (!is_certainly_positive(mode.omega().real() *
                               get_frequency_sign(label.branch, label.m, a))) {
      throw Unproved(
          fmt::format("the enclosure at omega = {} is not proved to have the sign of Re omega that "
                      "the {} branch requires",
                      format_approx_complex(mode.omega().approx()), to_string(label.branch)));
    }
    result.enclosure = mode;
  } catch (const Unproved& failure) {
    result.cause = failure.what();
  }
  return result;
}

std::vector<ModeResult> find_modes(const std::vector<ModeLabel>& labels,
                                   const std::vector<Spin>& spins, const ProofOptions& options,
                                   const Execution& execution) {
  require_digits(options.digits);
  for (const ModeLabel& label : labels) require_in_range(label);
  std::vector<std::vector<LocatedMode>> located(labels.size());
  parallel_for(labels.size(), execution, "following modes",
               [&](std::size_t i) { located[i] = locate_mode(labels[i], spins); });
  std::vector<ModeResult> results(labels.size() * spins.size());
  parallel_for(results.size(), execution, "proving modes", [&](std::size_t k) {
    const std::size_t i = k / spins.size();
    const std::size_t j = k % spins.size();
    results[k] = prove_located(labels[i], spins[j], located[i][j], options);
  });
  return results;
}

}  // namespace kerrball
