// Compares the atlas with new proofs.
#pragma once

#include <cstdint>
#include <string>

#include "kerrball/curves/curve.hpp"
#include "verify/comparison.hpp"

namespace kerrball::verify {

/// Whether the printed curve contains a point proof at `a` with more digits. At a breakpoint, both
/// pieces must contain it. Throws Unproved.
bool contains_point_proof(const Curve& curve, const Spin& a, long digits);

/// Proves the piece again with more digits, and returns whether the stored series is within its
/// radius of the new one at every spin. Throws Unproved.
bool contains_reproved_piece(const ModeLabel& label, const CurvePiece& piece, long digits);

/// Verifies the checksums of all files, and a sample of the curves at random spins. With `full`, it
/// checks every curve at each breakpoint and within each piece, and proves one piece per file
/// again.
Comparisons compare_atlas(const std::string& directory, bool full, std::uint64_t seed,
                          const Execution& execution);

}  // namespace kerrball::verify
