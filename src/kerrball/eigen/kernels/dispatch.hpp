// Run-time selection of a back end.
#pragma once

#include <string_view>
#include <vector>

#include "kerrball/eigen/kernels/kernel.hpp"

namespace kerrball::eigen {

/// The back ends that this processor can run, fastest first. The last is the portable one.
std::vector<const Kernel*> list_supported_kernels();

/// Whether `kernel` matches the portable back end, within their error bounds, on fixed samples.
bool agrees_with_portable(const Kernel& kernel);

/// The first of `kernels` that has this name, or any name if it is empty, and agrees with the
/// portable back end. Throws BadInput if there is none.
const Kernel& choose_kernel(const std::vector<const Kernel*>& kernels, std::string_view name);

/// The supported back end selected by KERRBALL_KERNEL, cached on first use.
const Kernel& get_default_kernel();

}  // namespace kerrball::eigen
