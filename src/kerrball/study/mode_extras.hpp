// Optional quantities of a mode. prove_extras.cpp has the table that computes them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/angular/harmonic.hpp"
#include "kerrball/curves/label_status.hpp"
#include "kerrball/kerr/gauge.hpp"
#include "kerrball/kerr/units.hpp"

namespace kerrball {

/// The requested quantities.
struct ModeExtras {
  static constexpr std::size_t max_perturbations = 1000;
  /// The limit on `digits` for shifts and amplitudes.
  static constexpr long max_expression_digits = 400;

  bool mixing = false;
  /// The last l' of the mixing coefficients. The default is the mode's l + 8.
  std::optional<int> l_max = std::nullopt;
  bool excitation = false;
  /// For the frequency in hertz and the damping time in seconds.
  std::optional<PhysicalScale> scale = std::nullopt;
  bool prove_label = false;
  /// The potentials V whose shifts are requested, as expressions.
  std::vector<std::string> perturbations = {};
  /// The initial data whose amplitude is requested. If only one is given, the other is 0.
  std::optional<std::string> psi = std::nullopt;
  std::optional<std::string> psi_dot = std::nullopt;
  /// Defines sigma in these expressions, and the slice of the initial data.
  Gauge gauge = Gauge::radial;

  bool has_initial_data() const { return psi || psi_dot; }
  bool has_expressions() const { return has_initial_data() || !perturbations.empty(); }
  bool operator==(const ModeExtras&) const = default;
};

/// Throws BadInput unless the extras are valid for modes with these labels.
void validate(const ModeExtras& extras, const std::vector<ModeLabel>& labels);

/// A member is absent if it was not requested, or could not be proved.
struct ProvedExtras {
  std::optional<Mixing> mixing;
  /// These three have a radius of at most 10^-(digits+2) times their modulus.
  std::optional<Complex> excitation;
  std::optional<Real> frequency_hz;
  std::optional<Real> damping_time_s;
  /// One entry for each perturbation, if the mode is proved. The radii are relative, as above.
  std::vector<std::optional<Complex>> shifts;
  std::optional<Complex> amplitude;
  /// A status of `checked` also has a cause.
  std::optional<LabelStatus> label_status;
  /// The quantities that could not be proved, with their causes; empty if there are none.
  std::string cause;
};

}  // namespace kerrball
