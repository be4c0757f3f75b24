#include "kerrball/support/paths.hpp"

#ifdef __linux__
#include <sys/auxv.h>
#else
#include <dlfcn.h>
#endif

#include <cstdlib>
#include <filesystem>
#include <utility>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

namespace fs = std::filesystem;

/// Asks the loader rather than /proc, which may be absent. Empty on failure.
fs::path find_program_directory() noexcept {
#ifdef __linux__
  // NOLINTNEXTLINE(performance-no-int-to-ptr): getauxval() returns the pointer as an integer.
  const char* program = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
#else
  static const char symbol = 0;
  Dl_info image{};
  const char* program = dladdr(&symbol, &image) != 0 ? image.dli_fname : nullptr;
#endif
  std::error_code ignored;
  return program != nullptr ? fs::canonical(program, ignored).parent_path() : fs::path();
}

/// Resolved at load time, because the loader's path may be relative to the working directory.
const fs::path program_directory = find_program_directory();

std::string& get_bundled_reference_directory() {
  static std::string directory;
  return directory;
}

}  // namespace

void set_bundled_reference_directory(std::string directory) {
  get_bundled_reference_directory() = std::move(directory);
}

std::string find_reference_directory() {
  if (const char* override_directory = std::getenv("KERRBALL_REFERENCE")) return override_directory;
  if (!get_bundled_reference_directory().empty()) return get_bundled_reference_directory();
  std::error_code ignored;
  // The build links reference/ into the build directory, which is the parent of the tests'.
  for (const fs::path& directory :
       {program_directory / KERRBALL_REFERENCE_FROM_PROGRAM, program_directory / "reference",
        program_directory / "../reference", fs::path(KERRBALL_INSTALLED_REFERENCE)}) {
    if (fs::is_directory(directory / "published", ignored)) return directory.lexically_normal();
  }
  throw BadInput("the reference data was not found in " + quote(KERRBALL_INSTALLED_REFERENCE) +
                 " or near " + quote(program_directory.string()) +
                 ": set KERRBALL_REFERENCE to its directory");
}

}  // namespace kerrball
