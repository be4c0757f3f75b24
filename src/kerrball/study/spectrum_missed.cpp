#include "kerrball/study/spectrum_missed.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/collocation/approx_resolution.hpp"
#include "kerrball/counting/approx_multipoles.hpp"
#include "kerrball/counting/zero_count.hpp"
#include "kerrball/modes/refine_mode.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {

/// The labels described at SectorSpectrum::missed, except those of the confirmed rows.
std::vector<ModeLabel> list_absent_labels(const SectorSpectrum& spectrum) {
  const Sector& sector = spectrum.sector;
  const int first_l = lowest_l(sector.s, sector.m);
  int last_l = first_l;
  std::set<ModeLabel> present;
  std::map<std::pair<int, Branch>, int> last_n;
  for (const SpectrumRow& row : spectrum.rows) {
    last_l = std::max(last_l, row.l.value_or(first_l));
    if (!row.label) continue;
    const ModeLabel label = to_rotation_branch(*row.label, sector.a);
    present.insert(label);
    int& n = last_n[{label.l, label.branch}];
    n = std::max(n, label.n);
  }
  std::vector<ModeLabel> absent;
  for (int l = first_l; l <= last_l; ++l) {
    for (const Branch branch : {Branch::prograde, Branch::retrograde}) {
      for (int n = 0; n <= last_n[{l, branch}]; ++n) {
        ModeLabel label{sector.s, l, sector.m, n, branch};
        const int members = l <= max_l ? count_members(label, sector.a) : 1;
        for (; label.member < members; ++label.member) {
          if (!present.contains(label)) absent.push_back(label);
        }
      }
    }
  }
  return absent;
}

/// Balls that only overlap could contain two different modes.
bool is_mode_of_row(const KerrEnclosure& mode, const KerrEnclosure& row) {
  if (counting::are_distinct(row, mode)) return false;
  if (is_contained_in(mode, row) || is_contained_in(row, mode)) return true;
  const double bits = -approx_log2(row.omega().radius() / upper_abs(row.omega()));
  try {
    return std::isfinite(bits) &&
           is_contained_in(refine_mode(mode, std::lround(bits * 0.302) + 8), row);
  } catch (const Unproved&) {
    return false;
  }
}

/// A confirmed row may contain the mode without having its label.
bool is_listed(const KerrEnclosure& mode, const SectorSpectrum& spectrum) {
  return std::any_of(spectrum.rows.begin(), spectrum.rows.end(), [&](const SpectrumRow& row) {
    return row.mode && is_mode_of_row(mode, *row.mode);
  });
}

void add_missed_by_label(SectorSpectrum& spectrum, const ProofOptions& options,
                         const Execution& execution) {
  const Spin& a = spectrum.sector.a;
  const std::vector<ModeLabel> labels = list_absent_labels(spectrum);
  std::vector<ModeResult> modes(labels.size());
  parallel_for(labels.size(), execution, "proving missed modes", [&](std::size_t i) {
    const LocatedMode located =
        labels[i].l <= max_l
            ? locate_mode(labels[i], {a})[0]
            : LocatedMode{std::nullopt,
                          fmt::format("l = {} is out of range for continuation: expected l <= {}",
                                      labels[i].l, max_l)};
    modes[i] = prove_located(labels[i], a, located, options);
  });
  for (ModeResult& mode : modes) {
    if (!mode.enclosure) {
      spectrum.undecided.push_back(std::move(mode));
    } else if (!is_listed(*mode.enclosure, spectrum)) {
      spectrum.missed.push_back({std::move(mode)});
    }
  }
}

std::vector<int> select_valid_l(const SpectrumAudit& audit, const Sector& sector) {
  std::vector<int> l = audit.l;
  std::erase_if(
      l, [&](int multipole) { return multipole >= 0 && multipole < lowest_l(sector.s, sector.m); });
  return l;
}

void add_missed_by_search(SectorSpectrum& spectrum, const SpectrumAudit& audit,
                          const ProofOptions& options, const Execution& execution) {
  const Sector& sector = spectrum.sector;
  const std::vector<int> l =
      audit.l.empty() ? approx_multipoles(sector, audit.window) : select_valid_l(audit, sector);
  spectrum.search = search_modes(sector, l, audit.window, {options, audit.strip}, execution);
  for (const FoundMode& mode : spectrum.search->modes) {
    if (is_listed(mode.enclosure, spectrum)) continue;
    const ModeLabel label = mode.label.value_or(ModeLabel{sector.s, -1, sector.m, -1, mode.branch});
    spectrum.missed.push_back({{label, sector.a, mode.enclosure, ""}, std::nullopt, mode});
  }
}

/// The grid that must resolve a mode for `grid` to confirm it.
Grid get_limiting_grid(const Grid& grid, const SpectrumRequest& request) {
  return request.filter ? get_default_coarse_grid(grid) : grid;
}

/// The smallest grid, at least the requested one, whose limiting grid has the points of `coarse`.
/// The requested grid itself is excluded unless the request sets its own coarse grid.
Grid find_fine_grid(const Grid& coarse, const SpectrumRequest& request) {
  Grid grid = request.grid;
  while (get_limiting_grid(grid, request).n1 < coarse.n1) ++grid.n1;
  while (get_limiting_grid(grid, request).n2 < coarse.n2) ++grid.n2;
  if (grid == request.grid && !request.coarse) grid.n1 += 1 + grid.n1 / 5;
  return grid;
}

/// A mode passes the filter once the coarse grid, too, has it to within the tolerance.
void suggest_grids(SectorSpectrum& spectrum, const SpectrumRequest& request,
                   const Execution& execution) {
  const Grid max_grid = get_max_suggested_grid(request);
  const ApproxResolution resolution(
      {spectrum.sector, request.gauge, get_limiting_grid(request.grid, request)},
      get_limiting_grid(max_grid, request), request.tolerance.approx());
  parallel_for(spectrum.missed.size(), execution, "choosing grids", [&](std::size_t i) {
    MissedMode& mode = spectrum.missed[i];
    if (!mode.enclosure) return;
    const auto coarse = resolution.find_grid(mode.enclosure->omega(), mode.enclosure->separation());
    if (!coarse) return;
    const Grid grid = find_fine_grid(*coarse, request);
    if (grid.n1 <= max_grid.n1) mode.suggested_grid = grid;
  });
}

}  // namespace

// A complete spectrum with 300 points in sigma takes minutes.
Grid get_max_suggested_grid(const SpectrumRequest& request) {
  return {std::clamp(2 * request.grid.n1, 300, Grid::max_points),
          std::clamp(2 * request.grid.n2, 60, Grid::max_points)};
}

void validate_audit(const Sector& sector, const SpectrumRequest& request) {
  if (!request.confirm)
    throw BadInput(
        "audit of a window is requested with confirm off: the audit requires the Kerr proofs");
  const SpectrumAudit& audit = request.audit.value();
  const int first_l = lowest_l(sector.s, sector.m);
  std::vector<int> l = audit.l.empty() ? std::vector{first_l} : select_valid_l(audit, sector);
  if (l.empty()) l = audit.l;  // so that validate_search() reports the invalid l
  validate_search(sector, l, audit.window, {request.proof, audit.strip});
}

void find_missed_modes(SectorSpectrum& spectrum, const SpectrumRequest& request,
                       const ProofOptions& options, const Execution& execution) {
  if (request.audit) {
    add_missed_by_search(spectrum, *request.audit, options, execution);
  } else {
    add_missed_by_label(spectrum, options, execution);
  }
  suggest_grids(spectrum, request, execution);
}

}  // namespace kerrball
