// The self-test of kerrball. See docs/guides/verifying.md.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kerrball/support/parallel.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

inline const std::vector<std::string> part_names{
    "methods", "solvers", "symmetries", "scattering", "fluxes",    "operator", "response",
    "curves",  "counts",  "remnant",    "published",  "catalogue", "atlas"};

struct VerifyRequest {
  /// Uses the paper's grids, the complete catalogue and the complete atlas.
  bool full = false;
  /// Selects the samples of the catalogue and the atlas.
  std::uint64_t seed = 1;
  std::vector<std::string> parts = part_names;
};

/// Throws BadInput if a part is unknown, or its reference files are absent.
void require_parts(const VerifyRequest& request);

/// A comparison also fails if a proof fails or a reference file is malformed.
Comparisons compare_part(const std::string& part, const VerifyRequest& request,
                         const Execution& execution);

}  // namespace kerrball::verify
