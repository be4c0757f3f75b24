#include "kerrball/study/modes.hpp"

#include <utility>

#include "kerrball/ball/decimal.hpp"
#include "kerrball/study/whole_modes.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball {

KerrEnclosure certified_mode(const ModeLabel& label, const Spin& a, const ProofOptions& options) {
  const FloatEnvironmentGuard float_environment;
  require_digits(options.digits);
  ModeResult mode = std::move(find_modes({label}, {a}, options)[0]);
  if (!mode.enclosure) throw Unproved(mode.cause);
  return std::move(*mode.enclosure);
}

std::vector<ModeResult> certified_modes(const ModeRequest& request, const Execution& execution) {
  std::vector<ModeResult> modes;
  for (WholeMode& result : whole_modes(request, {}, execution))
    modes.push_back(std::move(result.mode));
  return modes;
}

}  // namespace kerrball
