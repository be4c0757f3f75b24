// Proved pieces that are proved to be one curve.
#pragma once

#include <deque>

#include "kerrball/curves/piece.hpp"

namespace kerrball::curves {

/// Contiguous pieces in ascending order of spin, each joined to the next. They contain one mode,
/// which is continuous in the spin.
class Chain {
 public:
  /// Adds the piece at either end. Returns false, with no change, unless it is joined there.
  bool add_piece(const ProvedPiece& piece);

  const std::deque<ProvedPiece>& pieces() const { return pieces_; }
  /// A piece whose interval contains `a`, or null.
  const ProvedPiece* find_piece(const Rational& a) const;
  /// Whether the chain contains a = 0, and its A there is proved to be l (l + 1) - s (s + 1).
  bool has_initial_l(int l) const;

 private:
  std::deque<ProvedPiece> pieces_;
};

}  // namespace kerrball::curves
