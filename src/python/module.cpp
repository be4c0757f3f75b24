// The extension module kerrball._core.
#include <dlfcn.h>

#include <filesystem>
#include <string>

#include "kerrball/support/allocation.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/paths.hpp"
#include "kerrball/support/version.hpp"
#include "python/bindings.hpp"

namespace kerrball::python {
namespace {

/// Python sets the module's __file__ only after its initialisation.
void locate_bundled_reference() {
  static const char symbol_in_module = 0;
  Dl_info module{};
  if (dladdr(&symbol_in_module, &module) == 0) return;
  std::error_code ignored;
  const auto directory = std::filesystem::absolute(module.dli_fname, ignored).parent_path();
  if (std::filesystem::is_directory(directory / "reference", ignored))
    set_bundled_reference_directory(directory / "reference");
}

void bind_module(pybind11::module_& core) {
  const FloatEnvironmentGuard float_environment;
  // pybind11 translates their std::bad_alloc to MemoryError.
  install_throwing_allocators();
  locate_bundled_reference();
  core.attr("version") = std::string(version());
  pybind11::register_exception<BadInput>(core, "BadInput", PyExc_ValueError).doc() =
      "An argument or an input file is invalid. The message names it, and what was expected.";
  pybind11::register_exception<Unproved>(core, "Unproved", PyExc_RuntimeError).doc() =
      "The arguments are valid, but the proof failed. The message gives the cause.";
  bind_values(core);
  bind_balls(core);
  bind_curves(core);
  bind_remnant(core);
  bind_commands(core);
}

}  // namespace
}  // namespace kerrball::python

PYBIND11_MODULE(_core, core) { kerrball::python::bind_module(core); }
