// Compares the catalogue with new proofs.
#pragma once

#include <cstdint>
#include <optional>

#include "verify/comparison.hpp"

namespace kerrball::verify {

struct Sample {
  std::size_t rows = 0;
  std::uint64_t seed = 0;
};

/// Proves all rows of a `table` file, or a sample, again with more digits. Each row must have the
/// digits that the file states, and contain its new ball.
Comparison compare_catalogue(const std::string& path, const std::optional<Sample>& sample,
                             const Execution& execution);

/// The same for a sample of a table with shifts, which are also compared.
Comparison compare_shift_table(const std::string& path, const Sample& sample,
                               const Execution& execution);

/// Whether `paths` are exactly the files of `list`, with its checksums. This detects changes to
/// rows outside the sample.
Comparison compare_checksums(const std::vector<std::string>& paths, const std::string& list);

}  // namespace kerrball::verify
