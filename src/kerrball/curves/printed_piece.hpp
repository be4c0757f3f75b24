// The decimal series of a proved piece, and of its further quantities. See
// docs/proofs/curve-quantities.md.
#pragma once

#include "kerrball/curves/curve.hpp"
#include "kerrball/curves/piece.hpp"

namespace kerrball::curves {

/// Rounds omega, A and the `quantities` of multipole `l` to `digits`. Throws Unproved if an error
/// bound is too large for them.
CurvePiece round_proved_piece(const ProvedPiece& piece, int l, const CurveQuantities& quantities,
                              long digits);

/// Proves the mixing coefficients from the printed series of omega and A, to as many digits as
/// their radii allow, and to `min_digits` at least. Throws Unproved otherwise.
void add_mixing_to_piece(CurvePiece& piece, const ModeLabel& label, int l_max, long min_digits);

}  // namespace kerrball::curves
