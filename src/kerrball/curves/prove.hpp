// From labels to proved curves, and through them to proved labels. See docs/guides/curves.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kerrball/curves/curve.hpp"
#include "kerrball/modes/prove.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

inline constexpr int max_curve_digits = 200;
/// The endpoints of a curve have denominators of at most 10 to this power. That admits every
/// double.
inline constexpr int max_endpoint_decimals = 2000;

/// Throws BadInput unless 1 <= digits <= max_curve_digits.
void require_curve_digits(long digits);

struct CurveOptions {
  long digits = 15;
  /// Whether to prove the path from a = 0 if the interval does not contain it. Otherwise the label
  /// is only checked.
  bool join = true;
  /// Whether, with `join`, to prove n by a count at a = 0. Counts are cached for each s and l.
  bool count = true;
  /// Each is proved to `digits`.
  CurveQuantities quantities = {};
};

/// One curve to prove. Its branch is regular or mirror.
struct CurveTask {
  ModeLabel label;
  Rational from, to;

  auto operator<=>(const CurveTask&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The curves of a label on an interval: one, or two if a prograde or retrograde label is
/// discontinuous at a = 0. Throws BadInput unless the label and both endpoints are within their
/// limits and -1 < from < to < 1.
std::vector<CurveTask> make_curve_tasks(const ModeLabel& label, const Rational& from,
                                        const Rational& to);

/// The label whose curve is proved: a mirror curve is the image of the regular curve of -m.
ModeLabel to_regular_label(ModeLabel label);

/// Proves outward from a = 0 and returns the proved part, with a cause if it is incomplete. Throws
/// BadInput if make_curve_tasks() does or returns two tasks, or if the digits are out of range.
Curve prove_curve(const ModeLabel& label, const Rational& from, const Rational& to,
                  const CurveOptions& options = {}, const Execution& execution = {});

/// Returns `curve` with its mixing coefficients up to `l_max` (default l + 8). They are proved from
/// its series of omega and A, and have 2 or 3 digits fewer. Throws BadInput, or Unproved if they
/// have fewer than `min_digits`.
Curve add_mixing(const Curve& curve, std::optional<int> l_max = std::nullopt, long min_digits = 10,
                 const Execution& execution = {});

struct LabelProof {
  LabelStatus status = LabelStatus::checked;
  std::string cause;  ///< why it is not counted
  /// If the label is joined, an enclosure of omega at a = 0.
  std::optional<Complex> origin = std::nullopt;
  /// A proof contradicts the numerical continuation, so the mode must not be reported under this
  /// label. The status is then `checked`.
  bool is_refuted = false;
};

/// For each mode, whether a proved curve connects it to the label's mode at a = 0, and whether a
/// count there proves n. The modes share their curves; no result depends on the other modes.
std::vector<LabelProof> prove_labels(const ModeLabel& label,
                                     const std::vector<KerrEnclosure>& modes,
                                     const Execution& execution = {});

}  // namespace kerrball
