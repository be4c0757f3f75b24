// The parts of the module kerrball._core.
#pragma once

#include <pybind11/pybind11.h>

#include "kerrball/support/float_environment.hpp"

namespace kerrball::python {

/// For every function that computes: the host program may have changed the floating-point modes.
inline constexpr pybind11::call_guard<FloatEnvironmentGuard> float_guard{};

void bind_balls(pybind11::module_& core);
void bind_commands(pybind11::module_& core);
void bind_curves(pybind11::module_& core);
void bind_remnant(pybind11::module_& core);
void bind_values(pybind11::module_& core);

}  // namespace kerrball::python
