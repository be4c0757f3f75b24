// Modes and eigenvalues in the complex plane of M omega.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <vector>

#include "io/plot/figure.hpp"
#include "kerrball/kerr/labels.hpp"

namespace kerrball::plot {

/// Respectively: a Kerr mode; an eigenvalue that was not filtered out, but has no Kerr mode; an
/// eigenvalue that was filtered out; a Kerr mode that the grid does not resolve.
enum class ModeKind { confirmed, unconfirmed, filtered, missed };

struct ModePoint {
  std::complex<double> omega;
  Spin a;
  std::optional<ModeLabel> label = std::nullopt;
  ModeKind kind = ModeKind::confirmed;
};

/// n: (l, m, n). q: the paper's (q, l, m). both: one panel for each of the paper's notations,
/// (n, l, m, +-) and (q, l, m). automatic: n for several spins, otherwise none.
enum class LabelNotation { none, n, q, both, automatic };

struct ModeView {
  LabelNotation notation = LabelNotation::automatic;
  /// The ranges of Re and Im. By default they are fitted to the modes.
  std::optional<std::array<Range, 2>> window = std::nullopt;
};

/// For one spin, modes are coloured by l. For several, they are coloured by spin and joined into
/// tracks. Without a window, filtered eigenvalues add a second panel that shows every point.
Figure make_mode_figure(const std::vector<ModePoint>& points, const std::string& title,
                        const ModeView& view = {});

}  // namespace kerrball::plot
