// The libFuzzer target: see docs/reference/check-input.md.
#include <cstdint>
#include <stdexcept>

#include "tests/verify/check/fuzz/invariants.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string violation =
      kerrball::check::find_violated_invariant({reinterpret_cast<const char*>(data), size});
  if (!violation.empty()) throw std::logic_error(violation);
  return 0;
}
