// Chooses the tube and the plans that the derivative and the excitation factor need. Not trusted.
#pragma once

#include "kerrball/curves/approx_piece.hpp"
#include "kerrball/curves/curve.hpp"

namespace kerrball::curves {

/// Proves a piece whose tube is narrow enough for `digits` of omega, A and the `quantities`. Throws
/// Unproved with the cause; `force` is as for propose_piece().
ProvedPiece prove_piece_to_digits(const SpinInterval& interval,
                                  const CoarseInterpolant& interpolant, long digits,
                                  const CurveQuantities& quantities, bool force);

}  // namespace kerrball::curves
