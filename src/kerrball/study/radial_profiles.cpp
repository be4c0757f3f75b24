#include "kerrball/study/radial_profiles.hpp"

#include <fmt/format.h>

#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {

std::vector<RadialProfile> prove_radial_profiles(const ScatterRequest& waves,
                                                 const std::vector<Rational>& radii,
                                                 const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  const std::vector<HarmonicLabel> labels = validate_scatter_request(waves);
  for (const Spin& a : waves.spins) validate_radii(a, radii);
  const double row_count = static_cast<double>(labels.size() * radii.size()) *
                           static_cast<double>(waves.spins.size() * waves.omega.size());
  require_memory(row_count * (3000.0 + 30.0 * static_cast<double>(waves.digits)),
                 fmt::format("a list of {:.0f} radial solutions", row_count));
  std::vector<RadialProfile> profiles;
  for (const HarmonicLabel& label : labels) {
    for (const Spin& a : waves.spins) {
      for (const ComplexRational& omega : waves.omega) profiles.push_back({label, a, omega});
    }
  }
  parallel_for(profiles.size(), execution, "radial solutions", [&](std::size_t i) {
    RadialProfile& profile = profiles[i];
    profile = prove_radial_profile(profile.label, profile.a, profile.omega, radii, waves.digits,
                                   waves.side);
  });
  return profiles;
}

}  // namespace kerrball
