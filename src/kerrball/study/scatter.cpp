#include "kerrball/study/scatter.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/angular/eigenvalue.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {

std::vector<HarmonicLabel> validate_scatter_request(const ScatterRequest& request) {
  require_digits(request.digits);
  if (request.spins.empty()) throw BadInput("spins is empty: expected at least one spin");
  if (request.omega.empty()) throw BadInput("omega is empty: expected at least one frequency");
  Rational max_abs_spin = 0;
  for (const Spin& a : request.spins) max_abs_spin = std::max(max_abs_spin, abs(a.exact()));
  for (const ComplexRational& omega : request.omega) {
    validate_frequency(omega);
    try {
      require_spheroidicity_in_range(max_abs_spin * omega);
    } catch (const BadInput& error) {
      throw BadInput(fmt::format("omega {} is too large: with c = a omega, {}",
                                 quote(omega.to_string()), error.what()));
    }
  }
  std::vector<HarmonicLabel> labels;
  for (const ModeLabel& label : combine_labels({request.s, request.l, request.m})) {
    labels.push_back({label.s, label.l, label.m});
    validate(labels.back());
  }
  // Each row is stored as balls, as JSON and as text.
  const double rows = static_cast<double>(labels.size()) *
                      static_cast<double>(request.spins.size() * request.omega.size());
  require_memory(rows * (6000.0 + 60.0 * request.digits),
                 fmt::format("a list of {:.0f} amplitudes", rows));
  return labels;
}

std::vector<Amplitudes> certified_amplitudes(const ScatterRequest& request,
                                             const Execution& execution) {
  const FloatEnvironmentGuard float_environment;
  std::vector<Amplitudes> amplitudes;
  for (const HarmonicLabel& label : validate_scatter_request(request)) {
    for (const Spin& a : request.spins) {
      for (const ComplexRational& omega : request.omega) amplitudes.push_back({label, a, omega});
    }
  }
  parallel_for(amplitudes.size(), execution, "scattering", [&](std::size_t i) {
    amplitudes[i] = scattering_amplitudes(amplitudes[i].label, amplitudes[i].a, amplitudes[i].omega,
                                          request.digits, request.side);
  });
  return amplitudes;
}

}  // namespace kerrball
