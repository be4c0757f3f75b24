#include "kerrball/curves/chain.hpp"

#include <algorithm>

namespace kerrball::curves {
namespace {

/// Overlap proves nothing: the balls of one piece must lie in the uniqueness region of the other.
bool are_joined(const ProvedPiece& lower, const ProvedPiece& upper) {
  const SpinInterval &first = lower.interval(), &second = upper.interval();
  const Rational& a = first.to;
  return first.s == second.s && first.m == second.m && a == second.from &&
         (lower.is_in_uniqueness_region(a, upper.at(a)) ||
          upper.is_in_uniqueness_region(a, lower.at(a)));
}

}  // namespace

bool Chain::add_piece(const ProvedPiece& piece) {
  if (pieces_.empty() || are_joined(pieces_.back(), piece)) {
    pieces_.push_back(piece);
    return true;
  }
  if (!are_joined(piece, pieces_.front())) return false;
  pieces_.push_front(piece);
  return true;
}

const ProvedPiece* Chain::find_piece(const Rational& a) const {
  const auto piece = std::ranges::find_if(pieces_, [&](const ProvedPiece& candidate) {
    return candidate.interval().from <= a && a <= candidate.interval().to;
  });
  return piece == pieces_.end() ? nullptr : &*piece;
}

// At a = 0 every eigenvalue is an integer of that form, and increases with l.
bool Chain::has_initial_l(int l) const {
  const ProvedPiece* piece = find_piece(0);
  if (piece == nullptr) return false;
  const int s = piece->interval().s;
  return l >= lowest_l(s, piece->interval().m) &&
         is_certainly_less(upper_abs(piece->at(0)[1] - (l * (l + 1) - s * (s + 1))),
                           power_of_two(-1));
}

}  // namespace kerrball::curves
