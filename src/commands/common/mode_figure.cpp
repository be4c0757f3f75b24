#include "commands/common/mode_figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "commands/common/titles.hpp"

namespace kerrball::plot {
namespace {

using ModePoints = std::vector<ModePoint>;

Point to_plot_point(const ModePoint& mode) {
  return {mode.omega.real(), mode.omega.imag(), mode.a.exact().approx()};
}

/// Adds the modes that satisfy `predicate`, if any, in the style of `series`.
void add_modes(Panel& panel, const ModePoints& modes, Series series, const auto& predicate) {
  for (const ModePoint& mode : modes) {
    if (predicate(mode)) series.points.push_back(to_plot_point(mode));
  }
  if (!series.points.empty()) panel.series.push_back(std::move(series));
}

Series make_marker_series(std::string title, Colour colour, Marker marker) {
  return {std::move(title), {}, colour, Line::none, marker};
}

/// Adds one series for each l, or for each m if there is only one l.
void add_single_spin_modes(Panel& panel, const ModePoints& modes) {
  constexpr std::array shapes = {Marker::disc, Marker::square, Marker::triangle};
  constexpr std::size_t max_legend_groups = 21;
  std::set<int> l_values;
  for (const ModePoint& mode : modes) {
    if (mode.label) l_values.insert(mode.label->l);
  }
  const bool by_m = l_values.size() == 1;
  std::map<int, std::vector<Point>> groups;
  for (const ModePoint& mode : modes) {
    if (!mode.label) continue;
    const int key = by_m ? mode.label->m : mode.label->l;
    groups[key].push_back({mode.omega.real(), mode.omega.imag(), static_cast<double>(key)});
  }
  const bool use_colour_bar = groups.size() > max_legend_groups;
  if (use_colour_bar) panel.colour_bar = Axis{by_m ? "m" : "ℓ"};
  std::size_t i = 0;
  for (const auto& [key, points] : groups) {
    const std::string title =
        by_m ? replace_minus_signs(fmt::format("ℓ = {}, m = {}", *l_values.begin(), key))
             : fmt::format("ℓ = {}", key);
    panel.series.push_back(
        use_colour_bar
            ? Series{"", points, Colour::by_z, Line::none, Marker::disc}
            : Series{title, points, select_colour(i), Line::none, shapes.at(i % shapes.size())});
    ++i;
  }
  add_modes(panel, modes, make_marker_series("Kerr mode, no label", Colour::black, Marker::circle),
            [](const ModePoint& mode) { return !mode.label; });
}

using Tracks = std::map<ModeLabel, std::map<Spin, Point>>;

/// The keys use the branches regular and mirror, which are continuous through a = 0.
Tracks collect_tracks(const ModePoints& modes) {
  Tracks tracks;
  for (const ModePoint& mode : modes) {
    if (!mode.label) continue;
    ModeLabel label = *mode.label;
    label.branch =
        get_frequency_sign(label.branch, label.m, mode.a) > 0 ? Branch::regular : Branch::mirror;
    tracks[label][mode.a] = to_plot_point(mode);
  }
  return tracks;
}

void add_tracks(Panel& panel, const ModePoints& modes, const std::set<Spin>& spins) {
  const Spin& first = *spins.begin();
  const Spin& last = *spins.rbegin();
  const Tracks tracks = collect_tracks(modes);
  Series lines{.colour = Colour::by_z};
  for (const auto& [label, track] : tracks) {
    for (const auto& [a, point] : track) {
      lines.points.push_back(point);
      // No line is drawn across spins at which the mode was not found.
      const auto next = spins.upper_bound(a);
      if (next == spins.end() || !track.contains(*next)) lines.points.push_back({NAN, NAN});
    }
  }
  panel.colour_bar = Axis{"a/M", false, {{first.exact().approx(), last.exact().approx()}}};
  if (!tracks.empty()) panel.series.push_back(std::move(lines));
  add_modes(panel, modes, make_marker_series("", Colour::by_z, Marker::dot),
            [](const ModePoint&) { return true; });
  add_modes(panel, modes, make_marker_series(format_spin_title(first), Colour::black, Marker::disc),
            [&](const ModePoint& mode) { return mode.a == first; });
  add_modes(panel, modes,
            make_marker_series(format_spin_title(last), Colour::vermilion, Marker::square),
            [&](const ModePoint& mode) { return mode.a == last; });
}

/// The lowest Im omega to show. A grid often resolves a few isolated high overtones and misses all
/// those before them, so a spectrum with missed modes is cut at the first wide gap in damping.
double compute_min_imaginary_part(const ModePoints& points) {
  constexpr double max_gap = 1;  // about four overtones
  constexpr double overtone_spacing = 0.25;
  std::set<double> dampings;
  bool has_missed_modes = false;
  for (const ModePoint& point : points) {
    has_missed_modes = has_missed_modes || point.kind == ModeKind::missed;
    if (point.kind == ModeKind::confirmed || point.kind == ModeKind::unconfirmed) {
      dampings.insert(-point.omega.imag());
    }
  }
  if (!has_missed_modes || dampings.empty()) return -INFINITY;
  const auto before_gap = std::adjacent_find(dampings.begin(), dampings.end(),
                                             [](double p, double q) { return q - p > max_gap; });
  return -(before_gap == dampings.end() ? *dampings.rbegin() : *before_gap) - overtone_spacing;
}

/// Sets the ranges to the padded bounding box of the modes, and states how many lie below it.
void fit_axes_to_modes(Panel& panel, const ModePoints& modes, double margin) {
  const double min_imaginary_part = compute_min_imaginary_part(modes);
  std::vector<double> re;
  std::vector<double> im = {0};
  for (const ModePoint& mode : modes) {
    if (mode.kind == ModeKind::filtered || mode.omega.imag() < min_imaginary_part) continue;
    re.push_back(mode.omega.real());
    im.push_back(mode.omega.imag());
  }
  if (re.empty()) return;
  const auto compute_padded_range = [&](const std::vector<double>& values) {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    const double padding = margin * std::max(*high - *low, 0.05);
    return std::pair{*low - padding, *high + padding};
  };
  panel.x.range = compute_padded_range(re);
  const Range y_range = compute_padded_range(im);
  panel.y.range = y_range;
  const auto hidden_count = std::count_if(modes.begin(), modes.end(), [&](const ModePoint& mode) {
    return mode.kind != ModeKind::filtered && mode.omega.imag() < y_range.first;
  });
  if (hidden_count > 0) {
    panel.subtitles.push_back(fmt::format("points below the plotted range: {}", hidden_count));
  }
}

Panel make_plane_panel(const ModePoints& points, const std::string& title) {
  ModePoints modes;
  std::set<Spin> spins;
  for (const ModePoint& point : points) {
    if (point.kind == ModeKind::confirmed) modes.push_back(point);
    spins.insert(point.a);
  }
  Panel panel{title, {"Re Mω"}, {"Im Mω"}};
  if (spins.size() == 1) panel.title += ", " + format_spin_title(*spins.begin());
  add_modes(panel, points, make_marker_series("filtered out", Colour::grey, Marker::dot),
            [](const ModePoint& mode) { return mode.kind == ModeKind::filtered; });
  const bool by_spin = modes.empty() && spins.size() > 1;
  add_modes(panel, points,
            make_marker_series("unconfirmed", by_spin ? Colour::by_z : Colour::grey, Marker::cross),
            [](const ModePoint& mode) { return mode.kind == ModeKind::unconfirmed; });
  if (spins.size() > 1) {
    add_tracks(panel, modes, spins);
  } else {
    add_single_spin_modes(panel, modes);
  }
  add_modes(
      panel, points,
      make_marker_series("missed by the grid", spins.size() > 1 ? Colour::by_z : Colour::black,
                         Marker::open_triangle),
      [](const ModePoint& mode) { return mode.kind == ModeKind::missed; });
  return panel;
}

/// `notation` is n, q, or both for the paper's (n, l, m, +-).
std::string format_mode_label(const ModeLabel& label, const Spin& a, LabelNotation notation) {
  const bool is_mirror = label.branch == Branch::mirror;
  if (notation == LabelNotation::n) return format_mode_indices(label, is_mirror);
  return replace_minus_signs(
      notation == LabelNotation::q
          ? fmt::format("({}, {}, {})", get_paper_index(label, a), label.l, label.m)
          : fmt::format("({}, {}, {}, {})", label.n, label.l, label.m, is_mirror ? "-" : "+"));
}

/// Labels each track once. Low overtones take priority.
Panel add_mode_labels(Panel panel, const ModePoints& points, LabelNotation notation) {
  const Tracks tracks = collect_tracks(points);
  if (tracks.empty()) return panel;
  const bool has_one_spin_weight = tracks.begin()->first.s == tracks.rbegin()->first.s;
  std::multimap<std::tuple<int, int>, PointLabel> labels;
  for (const auto& [label, track] : tracks) {
    // q changes at a = 0, so a track is labelled on the side of its largest |a|.
    const Spin& end =
        std::max(track.rbegin()->first, track.begin()->first,
                 [](const Spin& p, const Spin& q) { return abs(p.exact()) < abs(q.exact()); });
    std::vector<Point> path;
    for (const auto& [a, point] : track) {
      if (point.z * end.exact().approx() >= 0) path.push_back(point);
    }
    if (end == track.begin()->first) std::reverse(path.begin(), path.end());
    labels.emplace(std::tuple{label.n, label.l},
                   PointLabel{track.size() > 1 ? select_track_anchors(path) : path,
                              (has_one_spin_weight ? "" : format_spin_weight(label.s) + ": ") +
                                  format_mode_label(label, end, notation)});
  }
  for (auto& [priority, label] : labels) panel.labels.push_back(std::move(label));
  panel.subtitles.emplace(panel.subtitles.begin(),
                          notation == LabelNotation::n   ? mode_indices_caption
                          : notation == LabelNotation::q ? "labels: (q, ℓ, m)"
                                                         : "labels: (n, ℓ, m, ±)");
  return panel;
}

}  // namespace

Figure make_mode_figure(const ModePoints& points, const std::string& title, const ModeView& view) {
  LabelNotation notation = view.notation;
  if (notation == LabelNotation::automatic) {
    const auto has_other_spin = [&](const ModePoint& mode) { return mode.a != points.front().a; };
    notation = std::any_of(points.begin(), points.end(), has_other_spin) ? LabelNotation::n
                                                                         : LabelNotation::none;
  }
  const Panel full_panel = make_plane_panel(points, title);
  Panel zoomed_panel = full_panel;
  if (view.window) {
    zoomed_panel.x.range = view.window->at(0);
    zoomed_panel.y.range = view.window->at(1);
  } else {
    fit_axes_to_modes(zoomed_panel, points, notation == LabelNotation::none ? 0.05 : 0.1);
  }
  std::vector<Panel> panels = {notation == LabelNotation::none
                                   ? zoomed_panel
                                   : add_mode_labels(zoomed_panel, points, notation)};
  if (notation == LabelNotation::both) {
    panels.push_back(add_mode_labels(zoomed_panel, points, LabelNotation::q));
  }
  const auto is_filtered = [](const ModePoint& mode) { return mode.kind == ModeKind::filtered; };
  if (!view.window && zoomed_panel.x.range &&
      std::any_of(points.begin(), points.end(), is_filtered)) {
    panels.push_back(full_panel);
  }
  return make_plane_figure(std::move(panels));
}

}  // namespace kerrball::plot
