#include "kerrball/ball/kernels/lane_kernel.hpp"

#include <cstdlib>
#include <string_view>

namespace kerrball {

std::vector<const LaneKernel*> list_supported_lane_kernels() {
  std::vector<const LaneKernel*> kernels;
#ifdef KERRBALL_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    kernels.push_back(&avx2_lane_kernel);
#endif
  kernels.push_back(&portable_lane_kernel);
  return kernels;
}

// The eigensolver has more back ends, and rejects an unknown name.
const LaneKernel& get_default_lane_kernel() {
  const std::vector<const LaneKernel*> kernels = list_supported_lane_kernels();
  const char* name = std::getenv("KERRBALL_KERNEL");
  for (const LaneKernel* kernel : kernels) {
    if (name != nullptr && std::string_view(name) == kernel->name) return *kernel;
  }
  return *kernels.front();
}

}  // namespace kerrball
