// Computes the polynomial of a piece, and chooses the ellipse, degrees and precisions of its proof.
// Nothing is proved here; see piece.hpp.
#pragma once

#include <vector>

#include "kerrball/curves/piece.hpp"
#include "kerrball/tracking/guess.hpp"

namespace kerrball::curves {

/// The spins at which CoarseInterpolant needs guesses.
std::vector<Spin> get_interpolation_spins(const SpinInterval& interval);

/// A low-degree interpolant of the guesses.
struct CoarseInterpolant {
  CoarseInterpolant(const SpinInterval& interval, const std::vector<ModeGuess>& guesses);

  SeriesPair centre;
  double decay = 0;  ///< the ratio of consecutive coefficients
  double rho = 0;    ///< of the largest ellipse on which the Wronskians appear analytic
};

/// Everything that ProvedPiece::prove() needs.
struct PieceProposal {
  NeighbourhoodBounds neighbourhood;
  TubePlan plan;
  std::array<Accuracy, 2> accuracy;
};

/// Targets a tube radius below `tolerance`. Throws Unproved with the cause. Unless `force` is set,
/// it also throws if two half intervals would cost less. With `previous`, it refines that centre,
/// and keeps its ellipse.
PieceProposal propose_piece(const SpinInterval& interval, const CoarseInterpolant& interpolant,
                            const Real& tolerance, bool force,
                            const NeighbourhoodBounds* previous = nullptr);

}  // namespace kerrball::curves
