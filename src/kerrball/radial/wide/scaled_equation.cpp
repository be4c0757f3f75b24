#include "kerrball/radial/wide/scaled_equation.hpp"

#include <algorithm>
#include <cmath>

#include "kerrball/kerr/horizons.hpp"
#include "kerrball/radial/coefficients.hpp"

namespace kerrball::wide {
namespace {

using Corner = std::complex<double>;

/// For w = z^power y on the ray beyond z. There -Re(g z/|z|) >= damping and |V| <= beta / |z|^2.
Moduli bound_on_ray(const ScaledEquation& e, Corner start) {
  const DoubleDisc z = start;
  const double r = z.abs_lower(), nu = e.power;
  const double leading_damping = round_down(-(e.p2 * z).real_upper() / z.abs_upper());
  const double subleading_bound =
      ((e.p1 - e.p2).abs_upper() + e.p0.abs_upper() / r) / (r - 1) + 2 * std::abs(nu) / r;
  const double damping = round_down(leading_damping - round_up(subleading_bound));
  if (!(start.imag() > 0 && r > 1 && damping > 0)) return Moduli::indeterminate();
  const double beta =
      std::abs(nu * (nu + 1)) +
      ((e.q0 - e.p1 * nu).abs_upper() + std::abs(nu) * e.p0.abs_upper() / r) * r / (r - 1);
  const double growth = round_up(beta / (damping * r)), value = exp_upper(growth);
  return Moduli{value, round_up(value * growth / r)}.rescaled();
}

bool is_clear_of_cut(Corner from, Corner to) {
  return from.imag() * to.imag() > 0 || (from.real() > 0 && to.real() > 0);
}

/// Chosen so that the drift varies little over a step. Any count gives a valid bound.
long approx_step_count(const ScaledEquation& e, Corner from, Corner to) {
  const Corner middle = (from + to) / 2.0;
  const double singularity_distance = std::min(std::abs(middle), std::abs(middle + 1.0));
  const double coefficient_size =
      (e.p1 - e.p2).abs_upper() + 2 * e.p0.abs_upper() / std::max(1.0, std::abs(middle));
  const double steps =
      std::abs(to - from) / singularity_distance * std::clamp(coefficient_size / 2, 5.0, 200.0);
  return steps < 1000 ? 1 + std::lround(std::floor(steps)) : 1000;
}

/// Within a step the variable runs from 0 to 1.
Moduli propagate_along_segment(const ScaledEquation& e, Moduli y, Corner from, Corner to,
                               bool is_far) {
  const long steps = approx_step_count(e, from, to);
  const DoubleDisc h = (DoubleDisc(to) - from) / static_cast<double>(steps);
  if (!is_clear_of_cut(from, to) || !h.excludes_zero()) return Moduli::indeterminate();
  const double length = h.abs_upper();
  y.derivative = round_up(y.derivative * length);
  for (long j = 0; j < steps; ++j) {
    const DoubleDisc z = (h * (static_cast<double>(j) + 0.5) + from).inflated(length / 2);
    const auto [g, potential] = e.evaluate_coefficients(z, is_far);
    y = propagate_moduli(y, (-g * h).real_upper(), potential * length * length);
  }
  y.derivative = round_up(y.derivative / h.abs_lower());
  return y;
}

/// Converts bounds of w = z^power y to bounds of y.
Moduli remove_power(const Moduli& w, const DoubleDisc& z, int power) {
  double scale = 1;
  for (int k = 0; k < std::abs(power); ++k) scale *= power < 0 ? z.abs_upper() : 1 / z.abs_lower();
  return Moduli{round_up(scale * w.value),
                round_up(scale * (w.derivative + std::abs(power) * w.value / z.abs_lower())),
                w.exponent}
      .rescaled();
}

}  // namespace

ScaledEquation ScaledEquation::make_outgoing(int s, int m, const ParameterBox& box) {
  const DoubleDisc d = horizon_half_gap(box.a) * 2;
  const auto [p0_constant, p0_linear, p1, p2, q0] =
      compute_radial_coefficients(s, m, box.a, d, box.omega, box.separation);
  return {2 * s + 1, d, p0_constant / d + p0_linear, p1, p2 * d, q0};
}

ScaledEquation ScaledEquation::make_ingoing(int s, int m, const ParameterBox& box) {
  return make_outgoing(-s, -m, {box.a, -box.omega, box.separation + 2 * s});
}

ScaledEquation::Coefficients ScaledEquation::evaluate_coefficients(const DoubleDisc& z,
                                                                   bool is_far) const {
  const DoubleDisc inverse_z = inverse(z), inverse_z_plus_1 = inverse(z + 1),
                   inverse_delta = inverse_z * inverse_z_plus_1;
  const DoubleDisc g = p2 + (p1 - p2) * inverse_z_plus_1 + p0 * inverse_delta;
  if (!is_far) return {g, round_up((q0 + p2 * z * power).abs_upper() * inverse_delta.abs_upper())};
  const DoubleDisc shift = inverse_z * power;
  return {g - shift * 2,
          (shift * inverse_z * (power + 1) + (q0 - p1 * power - p0 * shift) * inverse_delta)
              .abs_upper()};
}

FrobeniusSeries ScaledEquation::make_horizon_series() const {
  return {.offset = p0, .middle0 = q0, .middle1 = p1 - 1, .low0 = p2 * (power - 1), .low1 = p2};
}

Moduli bound_outgoing_moduli(const ScaledEquation& outgoing, const Path& path) {
  const std::vector<Corner>& corners = path.corners;
  if (path.far_segments >= corners.size()) return Moduli::indeterminate();
  Moduli y = bound_on_ray(outgoing, corners.front());
  for (std::size_t k = 0; k < corners.size(); ++k) {
    if (k > 0)
      y = propagate_along_segment(outgoing, y, corners[k - 1], corners[k], k <= path.far_segments);
    if (k == path.far_segments) y = remove_power(y, corners[k], outgoing.power);
  }
  return y;
}

// f = d^(1 - power) (z (z + 1) (y_in y_out' - y_out y_in') + (p - 2z - 1) y_in y_out).
Real bound_wronskian(const ScaledEquation& outgoing, const ScaledEquation& ingoing,
                     const PoleRange& poles, const Path& path) {
  if (path.corners.empty()) return make_indeterminate().real();
  const DoubleDisc z = path.corners.back();
  const Moduli in = bound_series(ingoing.make_horizon_series(), z.abs_upper(), poles);
  const DoubleDisc product_coefficient = outgoing.p0 - 1 + z * (outgoing.p1 - 2 + z * outgoing.p2);
  const double d = outgoing.power < 1 ? outgoing.d.abs_upper() : outgoing.d.abs_lower();
  if (!(d > 0)) return make_indeterminate().real();
  return upper_abs(bound_bilinear_form(in, bound_outgoing_moduli(outgoing, path),
                                       product_coefficient.abs_upper(), (z * (z + 1)).abs_upper()) *
                   pow(Real::from_double(d, error_precision), 1 - outgoing.power));
}

}  // namespace kerrball::wide
