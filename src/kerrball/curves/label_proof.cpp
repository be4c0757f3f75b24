#include "kerrball/curves/label_proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "kerrball/counting/overtones.hpp"
#include "kerrball/curves/printed_piece.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball::curves {
namespace {

LabelProof make_refutation(const std::string& cause) {
  return {.cause = "the label is contradicted: " + cause, .is_refuted = true};
}

/// The balls of `mode` contain exactly one mode. It is the piece's mode if they contain the piece's
/// balls, or lie in its uniqueness region.
bool is_mode_of(const ProvedPiece& piece, const KerrEnclosure& mode) {
  const Rational& a = mode.sector().a.exact();
  if (piece.is_in_uniqueness_region(a, {mode.omega(), mode.separation()})) return true;
  const auto [omega, separation] = piece.at(a);
  if (mode.omega().contains(omega) && mode.separation().contains(separation)) return true;
  const double bits =
      std::max(0.0, approx_log2(separation)) - approx_log2(piece.tube().unique_radius);
  try {
    const KerrEnclosure refined_mode = refine_mode(mode, std::lround(bits * 0.302) + 2);
    return piece.is_in_uniqueness_region(a, {refined_mode.omega(), refined_mode.separation()});
  } catch (const Unproved&) {
    return false;
  }
}

}  // namespace

LabelProof prove_chain_label(const Chain& chain, const ModeLabel& label, bool count,
                             const Execution& execution) {
  for (const ProvedPiece& piece : chain.pieces()) {
    if (piece.interval().s != label.s || piece.interval().m != label.m)
      return make_refutation(fmt::format(
          "its curve belongs to another s or m: got s = {}, m = {}, expected s = {}, m = {}",
          piece.interval().s, piece.interval().m, label.s, label.m));
  }
  const ProvedPiece* start = chain.find_piece(0);
  if (start == nullptr) return {.cause = "its curve does not reach a = 0"};
  if (!chain.has_initial_l(label.l)) {
    const Complex eigenvalue(label.l * (label.l + 1) - label.s * (label.s + 1), error_precision);
    if (start->at(0)[1].overlaps(eigenvalue)) return {.cause = "its l at a = 0 is undecided"};
    return make_refutation(
        fmt::format("its curve starts with another l at a = 0: expected l = {}", label.l));
  }
  LabelProof proof{LabelStatus::joined, "", start->at(0)[0]};
  if (label.member > 0) proof.cause = "a count at a = 0 does not distinguish the members of a pair";
  if (!count || label.member > 0) return proof;
  try {
    prove_overtone(label, *proof.origin, execution);
    proof.status = LabelStatus::counted;
  } catch (const WrongOvertone& other) {
    return make_refutation(other.what());
  } catch (const Unproved& undecided) {
    proof.cause = undecided.what();
  }
  return proof;
}

Curve make_proved_curve(const Chain& chain, std::string cause, const CurveTask& task,
                        const CurveOptions& options, const Execution& execution) {
  std::vector<const ProvedPiece*> selected;
  for (const ProvedPiece& piece : chain.pieces()) {
    const SpinInterval& interval = piece.interval();
    if (task.from <= interval.from && interval.to <= task.to) selected.push_back(&piece);
  }
  std::vector<CurvePiece> pieces(selected.size());
  std::vector<std::string> failures(selected.size());
  parallel_for(selected.size(), execution.thread_count(), [&](std::size_t k) {
    try {
      pieces[k] =
          round_proved_piece(*selected[k], task.label.l, options.quantities, options.digits);
    } catch (const Unproved& failure) {
      failures[k] = failure.what();
    }
  });
  for (const std::string& failure : failures) {
    if (!failure.empty()) return {task.label, LabelStatus::checked, {}, failure};
  }
  const bool is_complete =
      !pieces.empty() && pieces.front().from == task.from && pieces.back().to == task.to;
  if (!is_complete && cause.empty()) cause = "no piece was proved for the rest of the interval";
  if (pieces.empty()) return {task.label, LabelStatus::checked, {}, std::move(cause)};
  LabelProof proof = prove_chain_label(chain, task.label, options.join && options.count, execution);
  if (proof.is_refuted) return {task.label, LabelStatus::checked, {}, std::move(proof.cause)};
  return {task.label, proof.status, std::move(pieces), std::move(cause), std::move(proof.origin)};
}

LabelProof prove_mode_label(const LabelProof& chain_proof, const Chain& chain,
                            const std::string& cause, const KerrEnclosure& mode) {
  if (chain_proof.is_refuted) return chain_proof;
  const Sector& sector = mode.sector();
  if (sector.a.is_extremal()) return {.cause = "no curve reaches |a| = 1"};
  const ProvedPiece* piece = chain.find_piece(sector.a.exact());
  if (piece == nullptr) return {.cause = "no curve was proved from a = 0 to this spin: " + cause};
  if (chain_proof.status == LabelStatus::checked) return chain_proof;
  const auto [omega, separation] = piece->at(sector.a.exact());
  if (sector.s != piece->interval().s || sector.m != piece->interval().m ||
      !mode.omega().overlaps(omega) || !mode.separation().overlaps(separation))
    return make_refutation("its curve from a = 0 leads to another mode");
  if (is_mode_of(*piece, mode)) return chain_proof;
  return {.cause = "the curve from a = 0 could not be proved to end at this mode"};
}

}  // namespace kerrball::curves
