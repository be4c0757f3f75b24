#include "kerrball/collocation/separable/approx_band.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace kerrball {
namespace {

// Several probes at once, one in each lane of a vector. Vectors pass only by reference or inside a
// struct, since their calling convention depends on the instruction set.
constexpr int probe_lanes = 4;
using ProbeReals = double __attribute__((vector_size(8 * probe_lanes)));
using ProbeBits = std::int64_t __attribute__((vector_size(8 * probe_lanes)));

struct ProbeNumbers {
  ProbeReals re{};
  ProbeReals im{};

  ComplexDouble get(int lane) const { return {re[lane], im[lane]}; }
  void set(int lane, ComplexDouble z) {
    re[lane] = z.real();
    im[lane] = z.imag();
  }
};

ProbeNumbers operator+(const ProbeNumbers& z, const ProbeNumbers& w) {
  return {z.re + w.re, z.im + w.im};
}
ProbeNumbers operator-(const ProbeNumbers& z, const ProbeNumbers& w) {
  return {z.re - w.re, z.im - w.im};
}
ProbeNumbers operator*(const ProbeNumbers& z, const ProbeNumbers& w) {
  return {z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re};
}
ProbeNumbers operator*(ComplexDouble z, const ProbeNumbers& w) {
  return {z.real() * w.re - z.imag() * w.im, z.real() * w.im + z.imag() * w.re};
}
ProbeNumbers operator*(const ProbeReals& x, const ProbeNumbers& w) { return {x * w.re, x * w.im}; }

/// A value with its derivative.
struct ProbeDual {
  ProbeNumbers value, derivative;
};

ProbeDual operator+(const ProbeDual& f, const ProbeDual& g) {
  return {f.value + g.value, f.derivative + g.derivative};
}
ProbeDual operator-(const ProbeDual& f, const ProbeDual& g) {
  return {f.value - g.value, f.derivative - g.derivative};
}
ProbeDual operator*(const ProbeDual& f, const ProbeDual& g) {
  return {f.value * g.value, f.value * g.derivative + f.derivative * g.value};
}
ProbeDual operator*(const auto& constant, const ProbeDual& f) {
  return {constant * f.value, constant * f.derivative};
}

using BandEntries = std::vector<std::array<ComplexDouble, band_terms>>;

/// The recurrence of determinant.cpp, scaled by a power of 2 after each row.
void evaluate_determinant(const BandEntries& entries, const ProbeDual& s,
                          const ProbeDual& separation, ProbeDual& result, ProbeBits& exponent) {
  constexpr int last = band_width - 1;
  const ProbeDual s2 = s * s;
  std::array<std::array<ProbeDual, last>, last> minors{};
  minors[0][1].value.re += 1.0;
  std::array<ProbeDual, band_width> row;
  for (std::size_t start = 0; start < entries.size(); start += band_width) {
    ProbeReals square{};
    for (int b = 1; b < last; ++b) {
      for (int a = 0; a < b; ++a) {
        const ProbeDual& f = minors[a][b];
        square += (f.value.re * f.value.re + f.value.im * f.value.im) +
                  (f.derivative.re * f.derivative.re + f.derivative.im * f.derivative.im);
      }
    }
    ProbeBits bits;
    std::memcpy(&bits, &square, sizeof bits);
    const ProbeBits shift = ((bits >> 53) & 1023) - 511;  // half the exponent of `square`
    exponent += shift;
    bits = (1023 - shift) << 52;
    ProbeReals scale;
    std::memcpy(&scale, &bits, sizeof scale);

    for (int band_index = 0; band_index < band_width; ++band_index) {
      const auto& terms = entries[start + band_index];
      ProbeDual entry = terms[1] * s + terms[2] * s2;
      if (terms[3] != 0.0) entry = entry + terms[3] * separation;
      entry.value.re += terms[0].real();
      entry.value.im += terms[0].imag();
      row[band_index] = scale * entry;
    }
    const std::array<ProbeDual, last> first = minors[0];
    for (int a = 1; a < last; ++a) {
      for (int b = a + 1; b < last; ++b) {
        minors[a - 1][b - 1] = row[b] * first[a] - row[a] * first[b] + row[0] * minors[a][b];
      }
      minors[a - 1][last - 1] = row[last] * first[a];
    }
  }
  result = minors[0][1];
}

#if defined(__x86_64__)
__attribute__((target("avx2"), flatten)) void evaluate_determinant_avx2(const BandEntries& entries,
                                                                        const ProbeDual& s,
                                                                        const ProbeDual& separation,
                                                                        ProbeDual& result,
                                                                        ProbeBits& exponent) {
  evaluate_determinant(entries, s, separation, result, exponent);
}
#endif

auto select_determinant_kernel() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return evaluate_determinant_avx2;
#endif
  return evaluate_determinant;
}

}  // namespace

ApproxBand::ApproxBand(const BandPencil& pencil) : entries_(pencil.size() * band_width) {
  for (int k = 0; k < std::ssize(entries_); ++k) {
    for (int term = 0; term < band_terms; ++term) {
      entries_[k][term] = pencil.term(k / band_width, k % band_width, term).approx();
    }
  }
}

std::vector<BandValue<ComplexDouble>> ApproxBand::evaluate(
    const std::vector<BandProbe<Number>>& probes) const {
  std::vector<BandValue<Number>> values;
  values.reserve(probes.size());
  for (std::size_t start = 0; start < probes.size(); start += probe_lanes) {
    const int count = static_cast<int>(std::min<std::size_t>(probe_lanes, probes.size() - start));
    alignas(sizeof(ProbeReals)) ProbeDual s;
    alignas(sizeof(ProbeReals)) ProbeDual separation;
    for (int lane = 0; lane < count; ++lane) {
      const BandProbe<Number>& probe = probes[start + lane];
      s.value.set(lane, probe.s);
      s.derivative.set(lane, probe.ds);
      separation.value.set(lane, probe.separation);
      separation.derivative.set(lane, probe.dseparation);
    }
    alignas(sizeof(ProbeReals)) ProbeDual result;
    alignas(sizeof(ProbeReals)) ProbeBits exponent{};
    select_determinant_kernel()(entries_, s, separation, result, exponent);
    for (int lane = 0; lane < count; ++lane) {
      values.push_back({result.value.get(lane), result.derivative.get(lane), exponent[lane]});
    }
  }
  return values;
}

}  // namespace kerrball
