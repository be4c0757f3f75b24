// Releasing the GIL, safely in a daemon thread too.
#pragma once

#include <functional>

namespace kerrball::python {

/// Runs `action`, which must not use the Python API, with the GIL released.
///
/// Before 3.14, Python ends a thread that requests the GIL while the interpreter exits, by
/// unwinding its stack. Inside the destructor of pybind11's gil_scoped_release that aborts the
/// process, and beyond it Python objects would be freed without the GIL. Here such a thread
/// sleeps until the process ends, as it does from 3.14 on.
void run_without_gil(const std::function<void()>& action);

}  // namespace kerrball::python
