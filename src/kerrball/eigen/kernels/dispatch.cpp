#include "kerrball/eigen/kernels/dispatch.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::eigen {
namespace {

/// Whether two sequences of packs store the same numbers to within `ulps`.
bool is_within_ulps(const std::vector<double>& a, const std::vector<double>& b, int limbs,
                    double ulps) {
  for (std::size_t part = 0; part < a.size(); part += limbs * lanes) {
    for (std::size_t first = part; first < part + lanes; ++first) {
      double difference = 0;
      for (int i = 0; i < limbs; ++i) {
        difference = difference * 0x1p50 + (a[first + i * lanes] - b[first + i * lanes]);
      }
      if (!(std::abs(difference) <= ulps)) return false;
    }
  }
  return true;
}

bool matches_portable_at(const Kernel& kernel, int limbs, std::mt19937_64& generator) {
  // Limbs below B/8 keep every result in range.
  const auto draw_limbs = [&](long count) {
    std::vector<double> values(count);
    for (double& d : values) d = static_cast<double>(static_cast<std::int64_t>(generator()) >> 16);
    return values;
  };
  const long pack = 2L * limbs * lanes;
  const std::vector<double> panel = draw_limbs(lanes * pack);
  const std::vector<double> factors = draw_limbs(10L * limbs);
  const int rows[] = {2, 0};
  const auto run_kernel = [&](const Kernel& k) {
    std::vector<double> result(panel.size());
    k.transpose(limbs, result.data(), panel.data());
    k.rotate(limbs, result.data(), factors.data(), rows, 2, limbs % 2 == 0);
    k.add_products(limbs, &result[4 * pack], factors.data(), rows, 2, panel.data());
    return result;
  };
  return is_within_ulps(run_kernel(kernel), run_kernel(portable_kernel), limbs,
                        4 * ulps_per_term_and_limb * limbs);
}

}  // namespace

std::vector<const Kernel*> list_supported_kernels() {
  std::vector<const Kernel*> kernels;
#ifdef KERRBALL_X86_KERNELS
  if (__builtin_cpu_supports("avx512f")) {
    if (__builtin_cpu_supports("avx512ifma")) kernels.push_back(&ifma_kernel);
    kernels.push_back(&avx512_kernel);
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    kernels.push_back(&avx2_kernel);
  }
#endif
  kernels.push_back(&portable_kernel);
  return kernels;
}

bool agrees_with_portable(const Kernel& kernel) {
  std::mt19937_64 generator;
  // Every unrolled length, and one generic length.
  for (int limbs = 1; limbs <= max_unrolled_limbs + 1; ++limbs) {
    if (!matches_portable_at(kernel, limbs, generator)) return false;
  }
  return true;
}

const Kernel& choose_kernel(const std::vector<const Kernel*>& kernels, std::string_view name) {
  std::string usable;
  for (const Kernel* kernel : kernels) {
    if (!agrees_with_portable(*kernel)) continue;
    if (name.empty() || name == kernel->name) return *kernel;
    usable += (usable.empty() ? "" : ", ") + std::string(kernel->name);
  }
  throw BadInput("KERRBALL_KERNEL = " + quote(name) +
                 " is not a back end for this processor: expected one of " + usable);
}

const Kernel& get_default_kernel() {
  static const Kernel* const chosen = [] {
    const char* name = std::getenv("KERRBALL_KERNEL");
    return &choose_kernel(list_supported_kernels(), name != nullptr ? name : "");
  }();
  return *chosen;
}

}  // namespace kerrball::eigen
