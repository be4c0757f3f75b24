// The table of names. docs/reference/check-input.md lists the same rows, which a test checks.
#include <array>

#include "verify/check/schema/names.hpp"

namespace kerrball::check {

std::span<const RoleNames> list_role_names() {
  using enum Role;
  static constexpr auto rows = std::to_array<RoleNames>({
      {s, "s", "s ess spinweight fieldspin"},
      {l, "l", "l ell el multipole", "ll"},
      {m, "m", "m emm em azimuthal", "mm"},
      {n, "n", "n enn overtone overtonenumber overtoneindex overtonen novertone", "nn nov tone"},
      {a, "a",
       "a am aoverm astar ahat chi chif jm2 bhspin blackholespin finalspin dimensionlessspin "
       "spinparameter kerrparameter spina spinam spinchi aspin chispin",
       "j af jf aa"},
      {q, "q", "", "q"},
      {branch, "branch", "branch"},
      {sense, "sense", "", "sense p direction rotation orientation prograde isprograde"},
      {side, "side", "", "side sign"},
      {member, "member", "member"},
      {packed, "lmn", "", "mode label modelabel modename modeid"},
      {spin, "spin", "spin"},
      {mass, "mass",
       "mass bhmass blackholemass finalmass remnantmass sourcemass masssource msource mfinal mbh "
       "mrem"},
      {redshifted_mass, "mass_z", "massz mz redshiftedmass detectormass massdet mdet mfdet"},
      {redshift, "z", "redshift", "z"},
      {status, "status", "status"},
      {resolution, "resolution", ""},
      {index, "lprime", "lprime ellprime lp ellp sphericall lspherical lsph"},
      {omega, "omega", "omega omegan w om freq frequency qnm fring frd fringdown fdamp fdm", "f"},
      {tau, "tau", "tau dampingtime decaytime tdamp taudamp lifetime"},
      {rate, "gamma", "dampingrate decayrate invtau inversetau", "gamma damping damp decay"},
      {quality, "Q", "quality qualityfactor qfactor", "q"},
  });
  return rows;
}

std::span<const ModifierNames> list_modifier_names() {
  using enum Modifier;
  static constexpr auto rows = std::to_array<ModifierNames>({
      {re, "the real part", "realpart real re r"},
      {im, "the imaginary part", "imaginarypart imaginary imagpart imag im i"},
      {unit, "M", "m"},
      {unit, "2M", "2m"},
      {unit, "rh", "rh rplus"},
      {unit, "Hz", "hz hertz"},
      {unit, "kHz", "khz"},
      {unit, "mHz", "mhz"},
      {unit, "rad/s", "rads radpers"},
      {unit, "s", "s sec seconds"},
      {unit, "ms", "ms msec milliseconds"},
      {unit, "us", "us microseconds"},
      {two_pi, "a factor 2π", "2pi over2pi"},
      {minus, "the opposite sign of Im ω", "minus neg abs"},
      {filler, "nothing",
       "lm lmn nlm slm slmn n mode rd ringdown angular complex dimensionless value coefficient in "
       "over"},
      {reference, "a reference value",
       "ref reference references exact expected literature lit published true analytic target "
       "benchmark"},
      {ignored, "a column that is never used",
       "err error mod diff delta dev rel std sigma residual radius guess seed init initial start "
       "min max log matrix eff weight tail"},
  });
  return rows;
}

}  // namespace kerrball::check
