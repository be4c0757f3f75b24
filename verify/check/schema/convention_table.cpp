// The table of conventions. docs/reference/check-input.md lists the same rows, which a test checks.
#include <algorithm>

#include <fmt/format.h>

#include "kerrball/kerr/units.hpp"
#include "kerrball/support/errors.hpp"
#include "verify/check/schema/quantity.hpp"

namespace kerrball::check {
namespace {

template <int weight>
void set_spin_weight(LabelConversion& conversion) {
  if (!conversion.row.s) conversion.label.s = weight;
}

template <Branch branch>
void set_branch(LabelConversion& conversion) {
  if (!conversion.row.branch) conversion.label.branch = branch;
}

/// The printed spin divided by that of an extremal black hole.
Rational normalize_spin(const LabelConversion& conversion,
                        const std::optional<Rational>& extremal) {
  if (!conversion.row.a || !extremal) return 0;
  const Rational& printed = conversion.row.a->value;
  if (abs(printed) > *extremal) {
    const std::string exact = printed.to_string();
    throw BadInput(fmt::format("the spin {} is out of range: expected |a| <= {}",
                               exact.size() <= 40 ? exact : fmt::format("{:g}", printed.approx()),
                               extremal->approx()));
  }
  return printed / *extremal;
}

void set_branch_from_sense(LabelConversion& conversion, Branch plus, Branch minus) {
  if (conversion.row.sense) conversion.label.branch = *conversion.row.sense > 0 ? plus : minus;
}

/// Selects the branch with this sign of Re omega. A mode that is labelled prograde or retrograde
/// keeps that sense, by a change of the sign of m if necessary.
void set_frequency_sign(LabelConversion& conversion, bool is_positive) {
  ModeLabel& label = conversion.label;
  const bool has_sense = label.branch == Branch::prograde || label.branch == Branch::retrograde;
  if (!has_sense && (conversion.row.branch || conversion.row.sense)) return;
  if (has_sense &&
      get_rotation_branch(is_positive ? 1 : -1, label.m, conversion.a) != label.branch) {
    label.m = -label.m;
  }
  label.branch = is_positive ? Branch::regular : Branch::mirror;
}

void mirror_if(LabelConversion& conversion, bool condition) {
  if (!condition) return;
  conversion.label.m = -conversion.label.m;
  conversion.label.branch = Branch::mirror;
}

/// n minus the index of the algebraically special overtone, (l - 1) l (l + 1) (l + 2) / 3. Negative
/// unless |s| = 2.
long get_offset_from_special(const ModeLabel& label) {
  const long l = std::clamp(label.l, 0, 1000);
  return std::abs(label.s) == 2 ? label.n - (l - 1) * l * (l + 1) * (l + 2) / 3 : -1;
}

void count_pair_twice(LabelConversion& conversion) {
  ModeLabel& label = conversion.label;
  const long offset = label.l == 2 ? get_offset_from_special(label) : -1;
  // Only prograde modes and m = 0 have a pair: see docs/reference/labels.md.
  const int side = get_frequency_sign(label.branch, label.m, conversion.a);
  if (offset < 0 ||
      (label.m != 0 && get_rotation_branch(side, label.m, conversion.a) != Branch::prograde)) {
    return;
  }
  if (offset > 0) --label.n;
  if (offset > 1) return;
  label.member = static_cast<int>(offset);
  conversion.has_member = true;
}

Real to_ball(const FrequencyConversion& frequency, const Rational& x) {
  return {x, frequency.re.precision()};
}

Real get_mass_in_seconds(const FrequencyConversion& frequency) {
  const Row& row = frequency.row;
  const Rational z = frequency.is_redshifted ? Rational(0) : row.redshift.value_or(0);
  return to_ball(frequency, PhysicalScale(row.mass.value(), z).seconds());
}

void swap_parts(FrequencyConversion& frequency) {
  std::swap(frequency.re, frequency.im);
  frequency.damping = frequency.im;
}

void scale_angular_frequency(FrequencyConversion& frequency, const Real& time_scale) {
  frequency.time_scale = time_scale;
  frequency.re *= time_scale;
  frequency.im *= time_scale;
}

void scale_cyclic_frequency(FrequencyConversion& frequency, const Real& time_scale) {
  scale_angular_frequency(frequency, 2 * Real::pi(time_scale.precision()) * time_scale);
  frequency.time_scale = time_scale;
}

/// Q may have the sign of Re omega. With Re omega > 0, a negative Q is a growing mode.
Real divide_by_quality(const FrequencyConversion& frequency) {
  const Real ratio = frequency.re / frequency.damping;
  return frequency.re.approx() < 0 ? abs(ratio) : ratio;
}

/// lambda = A + c^2 - 2 m c, with c = a omega.
Complex compute_teukolsky_lambda(const OutputConversion& x) {
  const Complex& c = x.proved.get("c");
  return x.proved.get("A") + sqr(c) - 2 * x.label.m * c;
}

/// Berti & Cardoso, Phys. Rev. D 74, 104020 (2006), for s = -2.
void to_sasaki_nakamura(OutputConversion& x) {
  const Complex& c = x.proved.get("c");
  const Complex& omega = x.proved.get("omega");
  const Complex lambda = compute_teukolsky_lambda(x);
  x.value *= (lambda * (lambda + 2) - 12 * times_i(omega) + 12 * (x.label.m * c - sqr(c))) /
             (16 * pow(omega, 4));
}

void conjugate_value(OutputConversion& x) { x.value = conj(x.value); }

void negate_if_odd(OutputConversion& x, int exponent) {
  if (exponent % 2 != 0) x.value = -x.value;
}

void alternate_signs(OutputConversion& x) { negate_if_odd(x, x.index + x.label.l); }

/// Adopts the phase with which the file prints the coefficient of the mode's own l.
void adopt_printed_phase(OutputConversion& x) {
  for (const OutputValue& value : x.row.values) {
    if (value.output->key != "mixing" || value.index != x.label.l) continue;
    const Complex printed = value.number.ball(x.proved.get("A").precision());
    if (!printed.contains_zero()) x.value *= printed / abs(printed);
  }
}

Real compute_sqrt_two_pi(const OutputConversion& x) {
  return sqrt(2 * Real::pi(x.value.precision()));
}

std::vector<Convention> make_label_conventions() {
  using enum ConventionKind;
  using L = LabelConversion;
  return {
      {s, "-2", "spin weight -2"},
      {s, "-1", "spin weight -1", set_spin_weight<-1>},
      {s, "0", "spin weight 0", set_spin_weight<0>},
      {s, "1", "spin weight 1", set_spin_weight<1>},
      {s, "2", "spin weight 2", set_spin_weight<2>},
      {spin_units, "M", "spins as a/M", [](L& c) { c.a = Spin(normalize_spin(c, 1)); }},
      {spin_units, "2M", "spins as a/2M",
       [](L& c) { c.a = Spin(normalize_spin(c, Rational(1, 2))); }},
      {spin_units, "rh", "spins as a/r_h",
       [](L& c) {
         const Rational kappa = normalize_spin(c, 1);
         c.a = Spin(2 * kappa / (1 + kappa * kappa));
       }},
      {spin_units, "unscaled", "spins a that are not divided by M",
       [](L& c) { c.a = Spin(normalize_spin(c, c.row.mass)); }, true},
      {first_n, "0", "n counted from 0"},
      {first_n, "1", "n counted from 1", [](L& c) { c.label.n -= c.row.n ? 1 : 0; }},
      {repeats, "same", "the same mode if they have the same labels"},
      {repeats, "overtones", "successive overtones in consecutive rows, without n",
       [](L& c) { c.label.n += c.row.repeat_count; }},
      {branch, "regular", "the regular branch"},
      {branch, "mirror", "the mirror branch", set_branch<Branch::mirror>},
      {branch, "prograde", "the prograde branch", set_branch<Branch::prograde>},
      {branch, "retrograde", "the retrograde branch", set_branch<Branch::retrograde>},
      {sense, "rotation", "a column of +1 for prograde and -1 for retrograde",
       [](L& c) { set_branch_from_sense(c, Branch::prograde, Branch::retrograde); }},
      {sense, "side", "a column of +1 for regular and -1 for mirror",
       [](L& c) { set_branch_from_sense(c, Branch::regular, Branch::mirror); }},
      {sense, "none", "a column of +1 and -1 that is not a branch, such as a parity"},
      {m_sign, "own", "the azimuthal dependence exp(+i m phi)"},
      {m_sign, "opposite", "the opposite sign of m", [](L& c) { c.label.m = -c.label.m; }},
      {negative_m, "own", "the modes of m itself for m < 0"},
      {negative_m, "retrograde", "the retrograde mode of |m| for m < 0",
       [](L& c) { mirror_if(c, c.label.m < 0); }},
      {negative_a, "own", "the modes of a itself for a < 0"},
      {negative_a, "retrograde", "the retrograde mode of |a| for a < 0",
       [](L& c) { mirror_if(c, c.a.sign() < 0); }},
      {re_sign, "branch", "Re omega with the sign of the branch"},
      {re_sign, "m", "Re omega with the sign of m (mirror modes for m < 0)",
       [](L& c) { set_frequency_sign(c, c.label.m >= 0); }},
      {re_sign, "positive", "Re omega > 0 on every branch",
       [](L& c) { set_frequency_sign(c, true); }},
      {re_sign, "any", "both branches (the sign of Re omega gives the branch)",
       [](L& c) { set_frequency_sign(c, !c.row.omega || c.row.omega->re.value >= 0); }},
      {pair, "once", "one n for the pair of modes at l = 2, n = 8"},
      {pair, "twice", "the pair at l = 2, n = 8 counted twice, as n = 8 and 9", count_pair_twice},
      {pair, "skipped",
       "no n for the algebraically special frequency (n = 8 for l = 2, 40 for l = 3)",
       [](L& c) { c.label.n += get_offset_from_special(c.label) >= 0 ? 1 : 0; }},
  };
}

std::vector<Convention> make_frequency_conventions() {
  using enum ConventionKind;
  using F = FrequencyConversion;
  return {
      {parts, "re-im", "Re omega and Im omega in their own columns"},
      {parts, "im-re", "Re omega and Im omega swapped", swap_parts},
      {mass_frame, "source", "a mass without the factor 1 + z"},
      {mass_frame, "detector", "a mass that includes the factor 1 + z",
       [](F& f) { f.is_redshifted = true; }},
      {units, "M", "angular frequencies in units of M = 1"},
      {units, "2M", "frequencies in units of 2M = 1",
       [](F& f) {
         scale_angular_frequency(f, to_ball(f, {1, 2}));
       }},
      {units, "rh", "frequencies in units of r_h = 1",
       [](F& f) { scale_angular_frequency(f, (1 + sqr(f.a.kappa(f.re.precision()))) / 2); }},
      {units, "M/2pi", "cyclic frequencies M omega / (2 pi)",
       [](F& f) { scale_cyclic_frequency(f, to_ball(f, 1)); }},
      {units, "unscaled", "frequencies omega that are not multiplied by M",
       [](F& f) { scale_angular_frequency(f, to_ball(f, f.row.mass.value())); }, true},
      {units, "Hz", "frequencies in hertz",
       [](F& f) { scale_cyclic_frequency(f, get_mass_in_seconds(f)); }, true},
      {units, "kHz", "frequencies in kilohertz",
       [](F& f) { scale_cyclic_frequency(f, 1000 * get_mass_in_seconds(f)); }, true},
      {units, "mHz", "frequencies in millihertz",
       [](F& f) { scale_cyclic_frequency(f, get_mass_in_seconds(f) / 1000); }, true},
      {units, "rad/s", "frequencies in radians per second",
       [](F& f) { scale_angular_frequency(f, get_mass_in_seconds(f)); }, true},
      {damping, "im", "Im omega in the units of Re omega"},
      {damping, "rate", "damping rates 1/tau", [](F& f) { f.im = -f.damping * f.time_scale; }},
      {damping, "tau", "damping times in the frequency's unit of time",
       [](F& f) { f.im = -f.time_scale / f.damping; }},
      {damping, "M", "damping times in units of M", [](F& f) { f.im = -1 / f.damping; }},
      {damping, "s", "damping times in seconds",
       [](F& f) { f.im = -get_mass_in_seconds(f) / f.damping; }, true},
      {damping, "ms", "damping times in milliseconds",
       [](F& f) { f.im = -1000 * get_mass_in_seconds(f) / f.damping; }, true},
      {damping, "us", "damping times in microseconds",
       [](F& f) { f.im = -1000000 * get_mass_in_seconds(f) / f.damping; }, true},
      {damping, "Q", "quality factors Re omega / (2 abs Im omega)",
       [](F& f) { f.im = -divide_by_quality(f) / 2; }},
      {damping, "2Q", "quality factors Re omega / abs Im omega",
       [](F& f) { f.im = -divide_by_quality(f); }},
      {im_sign, "negative", "Im omega < 0"},
      {im_sign, "positive", "Im omega > 0", [](F& f) { f.im = -f.im; }},
  };
}

std::vector<Convention> make_output_conventions() {
  using enum ConventionKind;
  using E = OutputConversion;
  return {
      {separation, "A", "A itself"},
      {separation, "lambda", "lambda in place of A",
       [](E& x) { x.value = compute_teukolsky_lambda(x); }},
      {separation, "E", "A + s(s+1) in place of A",
       [](E& x) { x.value += x.label.s * (x.label.s + 1); }},
      {separation, "conjugate", "the opposite sign of Im A", conjugate_value},
      {separation, "none", "no separation constant to check"},
      {excitation, "B", "the excitation factor B itself"},
      {excitation, "16B", "16 B in place of B, as from 2M = 1", [](E& x) { x.value *= 16; }},
      {excitation, "B/i", "B/i in place of B", [](E& x) { x.value = -times_i(x.value); }},
      {excitation, "SN", "Sasaki-Nakamura excitation factors", to_sasaki_nakamura},
      {excitation, "conjugate", "the conjugate of B", conjugate_value},
      {mixing, "C", "the mixing coefficients C themselves"},
      {mixing, "conjugate", "the conjugates of C", conjugate_value},
      {mixing, "alternating", "(-1)^(l+l') C in place of C", alternate_signs},
      {mixing, "alternating-conjugate", "(-1)^(l+l') conj C in place of C",
       [](E& x) { x.value = conj(x.value), alternate_signs(x); }},
      {mixing_phase, "positive", "a positive C at the mode's own l"},
      {mixing_phase, "any", "mixing coefficients with another common phase", adopt_printed_phase},
      {mixing_phase, "one", "C = 1 at the mode's own l",
       [](E& x) { x.value /= x.proved.get("mixing", x.label.l); }},
      {harmonic_norm, "modulus", "the norm in which |S|^2 has the integral 1"},
      {harmonic_norm, "square", "the norm in which S^2 has the integral 1",
       [](E& x) { x.value /= x.proved.get("square_norm"); }},
      {harmonic_scale, "1", "S normalised on -1 <= x <= 1"},
      {harmonic_scale, "1/sqrt2pi", "S / sqrt(2 pi), normalised on the sphere",
       [](E& x) { x.value /= compute_sqrt_two_pi(x); }},
      {harmonic_scale, "sqrt2pi", "sqrt(2 pi) S", [](E& x) { x.value *= compute_sqrt_two_pi(x); }},
      {harmonic_sign, "own", "the Condon-Shortley phase"},
      {harmonic_sign, "m", "(-1)^m S", [](E& x) { negate_if_odd(x, x.label.m); }},
      {harmonic_sign, "s", "(-1)^s S", [](E& x) { negate_if_odd(x, x.label.s); }},
      {harmonic_sign, "l+m", "(-1)^(l+m) S", [](E& x) { negate_if_odd(x, x.label.l + x.label.m); }},
      {in_norm, "transmission", "R_in with unit transmission"},
      {in_norm, "incidence", "R_in / B_inc, with unit incidence",
       [](E& x) { x.value /= x.proved.get("B_inc"); }},
      {in_norm, "any", "R_in with another constant factor for each wave",
       [](E& x) { x.value *= x.proved.get("factor_in"); }},
      {up_norm, "transmission", "R_up with unit transmission"},
      {up_norm, "any", "R_up with another constant factor for each wave",
       [](E& x) { x.value *= x.proved.get("factor_up"); }},
      {flux_m, "one", "the flux of one signed m"},
      {flux_m, "both", "the fluxes of m and -m summed", [](E& x) { x.value *= 2; }},
      {flux_scale, "energy", "the energy flux itself"},
      {flux_scale, "quadrupole", "the flux over the quadrupole formula's 32/5 Omega^(10/3)",
       [](E& x) { x.value *= 5 * exp(-10 * log(x.proved.get("orbit_frequency")) / 3) / 32; }},
      {flux_scale, "quadrupole-r", "the flux over the quadrupole formula's 32/(5 r^5)",
       [](E& x) { x.value *= 5 * pow(x.proved.get("orbit_radius"), 5) / 32; }},
      {flux_scale, "angular-momentum", "the flux of angular momentum",
       [](E& x) { x.value /= x.proved.get("orbit_frequency"); }},
      {shift, "own", "the shift of M omega itself"},
      {shift, "8x", "8 times the shift, as from 2M = 1", [](E& x) { x.value *= 8; }},
      {shift, "negated", "the shift of the opposite potential", [](E& x) { x.value = -x.value; }},
      {shift, "conjugate", "the conjugate of the shift", conjugate_value},
  };
}

}  // namespace

std::span<const ConventionOption> list_convention_options() {
  using enum ConventionTarget;
  using enum ConventionKind;
  static constexpr std::array<ConventionOption, static_cast<std::size_t>(count)> options{{
      {s, "-s", labels, "Spin weight"},
      {parts, "--parts", frequency, "Order of the two parts of the frequency"},
      {mass_frame, "--mass-frame", frequency, "Frame of the mass"},
      {units, "--units", frequency, "Unit of the frequency"},
      {spin_units, "--spin-units", labels, "Unit of the spin"},
      {damping, "--damping", frequency, "Quantity that accompanies Re omega"},
      {im_sign, "--im-sign", frequency, "Sign of Im omega"},
      {first_n, "--first-n", labels, "Index of the fundamental mode"},
      {repeats, "--repeats", labels, "Meaning of consecutive rows with equal labels"},
      {branch, "--branch", labels, "Branch, if no column gives it"},
      {sense, "--sense", labels, "Meaning of a column of +1 and -1"},
      {m_sign, "--m-sign", labels, "Sign convention of m"},
      {negative_m, "--negative-m", labels, "Meaning of m < 0"},
      {negative_a, "--negative-a", labels, "Meaning of a < 0"},
      {re_sign, "--re-sign", labels, "Rule for the sign of Re omega"},
      {pair, "--pair", labels, "Counting of the algebraically special overtone"},
      {separation, "--separation", output, "Form of the separation constant"},
      {excitation, "--excitation", output, "Form of the excitation factor"},
      {mixing, "--mixing", output, "Form of the mixing coefficients"},
      {mixing_phase, "--mixing-phase", output, "Phase of the mixing coefficients"},
      {harmonic_norm, "--harmonic-norm", output, "Norm of a harmonic"},
      {harmonic_scale, "--harmonic-scale", output, "Constant factor of a harmonic"},
      {harmonic_sign, "--harmonic-sign", output, "Sign of a harmonic"},
      {in_norm, "--in-norm", output, "Normalisation of R_in"},
      {up_norm, "--up-norm", output, "Normalisation of R_up"},
      {flux_m, "--flux-m", output, "Whether a flux includes that of -m"},
      {flux_scale, "--flux-scale", output, "Form of a flux"},
      {shift, "--shift", output, "Form of a shift"},
  }};
  return options;
}

std::span<const Convention> list_conventions(ConventionKind kind) {
  static const auto conventions_by_kind = [] {
    std::array<std::vector<Convention>, static_cast<std::size_t>(ConventionKind::count)> grouped;
    for (const auto& rows :
         {make_label_conventions(), make_frequency_conventions(), make_output_conventions()})
      for (const Convention& row : rows)
        grouped.at(static_cast<std::size_t>(row.kind)).push_back(row);
    return grouped;
  }();
  return conventions_by_kind[static_cast<std::size_t>(kind)];
}

}  // namespace kerrball::check
