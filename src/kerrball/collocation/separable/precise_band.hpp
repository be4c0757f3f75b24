// A band determinant and its derivative, for guesses where doubles do not suffice.
#pragma once

#include <algorithm>
#include <vector>

#include "kerrball/collocation/separable/aberth.hpp"
#include "kerrball/collocation/separable/system.hpp"

namespace kerrball {

/// ApproxBand's interface in high precision, by differences.
class PreciseBand {
 public:
  using Number = Complex;

  PreciseBand(const BandPencil& pencil, Precision precision)
      : pencil_(&pencil), step_bits_(precision / 2) {}

  Precision precision() const { return 2 * step_bits_; }

  std::vector<BandValue<Complex>> evaluate(const std::vector<BandProbe<Complex>>& probes) const {
    std::vector<BandValue<Complex>> values;
    for (const BandProbe<Complex>& p : probes) {
      check_interrupt();
      const Complex value = pencil_->determinant(p.s, p.separation);
      const Complex shifted_value = pencil_->determinant(
          p.s + ldexp(p.ds, -step_bits_), p.separation + ldexp(p.dseparation, -step_bits_));
      values.push_back({value.midpoint(), ldexp(shifted_value - value, step_bits_).midpoint()});
    }
    return values;
  }

 private:
  const BandPencil* pencil_;
  long step_bits_;
};

/// ApproxBand's interface. The radial determinant can cancel to rounding noise near the negative
/// real axis: for positive spin weights, and near |a| = 1 in the Cauchy gauge. If guarded, a probe
/// whose result changes with the last bits of s is repeated in more precision; then only the ratio
/// of value and derivative is kept.
class GuardedBand {
 public:
  using Number = ComplexDouble;
  using Probes = std::vector<BandProbe<Number>>;
  using BandValues = std::vector<BandValue<Number>>;

  GuardedBand(const SeparatedSystem& system, int axis, bool is_guarded)
      : system_(&system), axis_(axis), is_guarded_(is_guarded) {}

  int size() const { return approx().size(); }

  BandValues evaluate(Probes probes) const {
    if (!is_guarded_ || probes.empty()) return approx().evaluate(probes);
    probes.push_back(perturb_probe(probes[0]));
    BandValues values = approx().evaluate(probes);
    const bool is_stable = has_same_step(probes[0], values[0], values.back(), 1e-8);
    probes.pop_back();
    values.pop_back();
    // The noise depends on s far more than on A, so one stable probe suffices for all with the same
    // s.
    const auto has_same_s = [&](const BandProbe<Number>& p) { return p.s == probes[0].s; };
    if (!is_stable || !std::all_of(probes.begin(), probes.end(), has_same_s))
      recompute_unstable(probes, values);
    return values;
  }

 private:
  const ApproxBand& approx() const { return system_->approx_pencils()[axis_]; }

  static BandProbe<Number> perturb_probe(BandProbe<Number> probe) {
    probe.s *= 1 + 0x1p-48;
    return probe;
  }

  /// Whether Newton's steps from a probe and from its perturbed copy agree to this relative
  /// tolerance.
  static bool has_same_step(const BandProbe<Number>& probe, const BandValue<Number>& f,
                            const BandValue<Number>& perturbed, double tolerance) {
    const Number step = f.value * approx_inverse(f.derivative);
    const double noise = approx_norm(step - perturbed.value * approx_inverse(perturbed.derivative));
    return noise <= tolerance * tolerance * approx_norm(step) + 1e-24 * approx_norm(probe.s);
  }

  void recompute_unstable(const Probes& probes, BandValues& values) const {
    Probes perturbed_probes(probes.size());
    std::transform(probes.begin(), probes.end(), perturbed_probes.begin(), perturb_probe);
    const BandValues perturbed_values = approx().evaluate(perturbed_probes);
    const Precision precision = 128 + 64 * (size() / 32);
    const auto to_ball = [&](Number z) { return Complex::from_double(z, precision); };
    for (std::size_t k = 0; k < probes.size(); ++k) {
      const BandProbe<Number>& p = probes[k];
      if (has_same_step(p, values[k], perturbed_values[k], 1e-4)) continue;
      const PreciseBand precise(system_->pencils(precision)[axis_], precision);
      const BandValue<Complex> f = precise.evaluate(
          {{to_ball(p.s), to_ball(p.separation), to_ball(p.ds), to_ball(p.dseparation)}})[0];
      values[k] = {(f.value / f.derivative).approx(), 1.0};
    }
  }

  const SeparatedSystem* system_;
  int axis_;
  bool is_guarded_;
};

}  // namespace kerrball
