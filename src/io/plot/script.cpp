#include "io/plot/script.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <limits>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "io/plot/label_layout.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::plot {
namespace {

constexpr std::string_view common_settings =
    R"(set palette defined (0 "#440154", 1 "#46327e", 2 "#365c8d", 3 "#277f8e", 4 "#1fa187", \
                     5 "#4ac16d", 6 "#a0da39")
set border linewidth 0.8
set tics scale 0.6
set minussign
set format "%h"
set grid linetype 1 linewidth 0.5 linecolor rgb "#e6e6e6"
)";

std::string format_terminal(FileType type, double width, double height) {
  const auto format_pixel_size = [&](double pixels_per_inch) {
    return fmt::format("size {:.0f},{:.0f} background \"white\"", width * pixels_per_inch,
                       height * pixels_per_inch);
  };
  if (type == FileType::svg) return "svg dynamic font \"sans-serif,13\" " + format_pixel_size(96);
  if (type == FileType::png) {
    return "pngcairo font \"Sans,10\" fontscale 1.5 linewidth 1.5 pointscale 1.5 dashlength 2 " +
           format_pixel_size(144);
  }
  return fmt::format(
      "pdfcairo font \"Sans,13\" linewidth 1.5 pointscale 0.7 size {:.2f}in,{:.2f}in", width,
      height);
}

bool is_plottable(double value, const Axis& axis) {
  return std::isfinite(value) && (!axis.logarithmic || value > 0);
}

bool is_drawn(const Point& point, const Panel& panel) {
  return is_plottable(point.x, panel.x) && is_plottable(point.y, panel.y) && std::isfinite(point.z);
}

/// The range is never empty, even for a single point or no data.
Range compute_axis_range(const Panel& panel, const Axis& axis, double Point::*coordinate,
                         double margin) {
  if (axis.range && axis.range->first != axis.range->second) return *axis.range;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Series& series : panel.series) {
    if (coordinate == &Point::z && !panel.z && series.colour != Colour::by_z) continue;
    for (const Point& point : series.points) {
      if (!is_drawn(point, panel)) continue;
      const double value = axis.logarithmic ? std::log10(point.*coordinate) : point.*coordinate;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (low > high) low = high = 0;
  const double size = std::max({std::abs(low), std::abs(high), 1e-9});
  double padding = high - low > 1e-9 * size ? margin * (high - low) : std::max(0.1 * size, 0.1);
  if (axis.logarithmic && high - low < 2) padding = std::max(padding, 1 - (high - low) / 2);
  if (!axis.logarithmic) return {low - padding, high + padding};
  return {std::pow(10, std::max(low - padding, -307.0)),
          std::pow(10, std::min(high + padding, 307.0))};
}

std::string format_axis_settings(std::string_view name, const Axis& axis, Range range) {
  std::string text =
      fmt::format("set {}label {} noenhanced{}\n", name, quote_gnuplot_string(axis.label),
                  name == "z"    ? " rotate parallel"
                  : name == "cb" ? " offset 1"
                                 : "");
  text += fmt::format("set {}range [{:.12g}:{:.12g}]\n", name, range.first, range.second);
  if (axis.logarithmic) {
    if (range.second > 1e6 * range.first) text += fmt::format("unset m{}tics\n", name);
    return text + fmt::format("set logscale {0}\nset format {0} \"10^{{%T}}\"\n", name);
  }
  if (axis.integer_ticks && std::abs(range.second - range.first) < 12) {
    text += fmt::format("set {}tics 1\n", name);
  }
  return text;
}

/// The size of a whole figure, in inches.
struct Canvas {
  FileType type;
  double width = 0;
  double height = 0;
};

/// The size is a lower estimate, because gnuplot chooses the margins.
PlotArea estimate_plot_area(const Panel& panel, const Figure& figure) {
  const double margin = panel.z ? 0 : 0.05;
  return {compute_axis_range(panel, panel.x, &Point::x, margin),
          compute_axis_range(panel, panel.y, &Point::y, margin),
          figure.width * (panel.colour_bar ? 0.87 : 1) - 1.2,
          figure.height - 1.45 - 0.2 * static_cast<double>(panel.subtitles.size())};
}

std::string format_point_label(const PlacedLabel& label, const Canvas& canvas) {
  const auto format_offset = [&](const Point& offset) {
    return fmt::format("screen {:.6f}, {:.6f}", offset.x / canvas.width, offset.y / canvas.height);
  };
  const std::string anchor = fmt::format("{:.12g}, {:.12g}", label.anchor.x, label.anchor.y);
  std::string text =
      fmt::format("set label {} at {} center font \",{}\" front noenhanced offset {}\n",
                  quote_gnuplot_string(label.text), anchor, canvas.type == FileType::png ? 8 : 10,
                  format_offset(label.offset));
  if (label.leader_end.x == 0 && label.leader_end.y == 0) return text;
  return text + fmt::format("set arrow from {} rto {} nohead linewidth 0.5 linecolor \"#666666\"\n",
                            anchor, format_offset(label.leader_end));
}

std::string format_panel_settings(const Panel& panel, const PlotArea& area, const Canvas& canvas) {
  const LabelLayout layout = place_labels(panel, area);
  std::vector<std::string> title_lines = panel.subtitles;
  title_lines.insert(title_lines.begin(), panel.title);
  if (layout.omitted_count > 0) {
    title_lines.push_back(fmt::format("{} of {} labels omitted to avoid overlap",
                                      layout.omitted_count,
                                      layout.omitted_count + layout.labels.size()));
  }
  for (std::string& line : title_lines) line = quote_gnuplot_string(line);
  std::string text = fmt::format("set title {} noenhanced\n", join(title_lines, R"( . "\n" . )"));
  text += format_axis_settings("x", panel.x, area.x) + format_axis_settings("y", panel.y, area.y);
  if (panel.z) {
    text += format_axis_settings("z", *panel.z, compute_axis_range(panel, *panel.z, &Point::z, 0));
    text +=
        "set view 66, 318, 0.92, 1.2\nset xyplane relative 0.05\nset ytics 0.5 offset -1.5, -0.2\n";
    text += "set xtics offset 0.5, -0.3\n";
    if (!panel.series.empty()) text += "set hidden3d offset 0\n";  // fails on an empty panel
  }
  if (panel.colour_bar) {
    const Axis& bar = *panel.colour_bar;
    text += format_axis_settings("cb", bar, compute_axis_range(panel, bar, &Point::z, 0));
  } else {
    text += "unset colorbox\n";
  }
  if (panel.is_diagram) text += "unset border\nunset tics\nunset grid\nset size ratio -1\n";
  for (const Annotation& annotation : panel.annotations) {
    text += fmt::format("set label {} at {:.9g}, {:.9g} center rotate by {} front noenhanced\n",
                        quote_gnuplot_string(annotation.text), annotation.position.x,
                        annotation.position.y, annotation.rotation_degrees);
  }
  for (const PlacedLabel& label : layout.labels) text += format_point_label(label, canvas);
  return text;
}

std::string format_series_style(const Series& series) {
  constexpr std::array colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                  "#e69f00", "#56b4e9", "#000000", "#999999"};
  constexpr std::array point_types = {0, 7, 7, 6, 5, 4, 9, 8, 2};
  constexpr std::array dash_types = {"solid", "solid", "(8, 6)", "(2, 4)"};
  const bool has_line = series.line != Line::none;
  const bool has_marker = series.marker != Marker::none;
  std::string text = !has_line ? "points" : has_marker ? "linespoints" : "lines";
  if (has_line) {
    const bool is_dense = series.row_length > 0 || series.colour == Colour::by_z;
    text += fmt::format(" linewidth {} dashtype {}", is_dense ? 0.7 : 1.4,
                        dash_types.at(static_cast<int>(series.line)));
  }
  if (has_marker) {
    const int type = point_types.at(static_cast<int>(series.marker));
    const double size = series.marker == Marker::dot ? 0.35 : type % 2 == 1 ? 0.7 : 1;
    text += fmt::format(" pointtype {} pointsize {}", type, size);
  }
  if (series.shade) return text + fmt::format(" linecolor palette frac {:.3f}", *series.shade);
  if (series.colour == Colour::by_z) return text + " linecolor palette";
  return text + fmt::format(" linecolor rgb \"{}\"", colours.at(static_cast<int>(series.colour)));
}

std::string format_data_block(const std::string& name, const Series& series, const Panel& panel) {
  const bool has_z = panel.z || series.colour == Colour::by_z;
  std::string text = name + " << END\n";
  for (std::size_t i = 0; i < series.points.size(); ++i) {
    const Point& point = series.points[i];
    if (series.row_length > 0 && i > 0 && i % series.row_length == 0) text += "\n";
    if (is_drawn(point, panel)) {
      text += fmt::format("{:.12g} {:.12g}", point.x, point.y);
      if (has_z) text += fmt::format(" {:.12g}", point.z);
    }
    text += "\n";
  }
  return text + "END\n";
}

/// Appends the panel's data blocks to `data`.
std::string format_plot_command(const Panel& panel, std::size_t panel_number, std::string& data) {
  const std::size_t previous_data_size = data.size();
  std::vector<std::string> parts;
  for (const Series& series : panel.series) {
    const std::string title =
        series.title.empty() ? "notitle" : "title " + quote_gnuplot_string(series.title);
    std::string source = "keyentry";
    if (std::any_of(series.points.begin(), series.points.end(),
                    [&](const Point& point) { return is_drawn(point, panel); })) {
      source = fmt::format("$panel{}_series{}", panel_number, parts.size() + 1);
      data += format_data_block(source, series, panel);
    }
    parts.push_back(fmt::format("{} with {} {}", source, format_series_style(series), title));
  }
  // gnuplot rejects a plot command that has only legend entries.
  if (data.size() == previous_data_size) parts.emplace_back("NaN notitle");
  return (panel.z ? "splot " : "plot ") + join(parts, ", \\\n     ") + "\n";
}

struct Legend {
  std::string entries;  ///< the titles and styles, for comparison
  int count = 0;
  long max_title_length = 0;  ///< in characters

  int count_lines(double width) const {
    constexpr double character_width = 0.105;
    constexpr double sample_width = 0.65;
    const int columns = static_cast<int>(
        width / (sample_width + character_width * static_cast<double>(max_title_length)));
    return 1 + (count - 1) / std::max(1, columns);
  }
};

/// The legend of each panel. It is empty if a later panel has an identical one.
std::vector<Legend> collect_legends(const Figure& figure) {
  const auto is_utf8_lead_byte = [](unsigned char c) { return (c & 0xc0U) != 0x80; };
  std::vector<Legend> legends;
  for (const Panel& panel : figure.panels) {
    Legend legend;
    for (const Series& series : panel.series) {
      if (series.title.empty()) continue;
      legend.entries += series.title + format_series_style(series);
      ++legend.count;
      legend.max_title_length = std::max<long>(
          legend.max_title_length,
          std::count_if(series.title.begin(), series.title.end(), is_utf8_lead_byte));
    }
    for (Legend& previous_legend : legends) {
      if (previous_legend.entries == legend.entries) previous_legend = {};
    }
    legends.push_back(legend);
  }
  return legends;
}

/// Positions are in inches from the figure's left and top edges.
struct PanelLayout {
  double left = 0;
  double bottom = 0;
  double legend_centre = 0;
  int legend_lines = 0;
};

/// Reserves space for legends below each row, because gnuplot's own placement overlaps the axis
/// label. A single legend spans the row. Sets `height` to the height of the figure.
std::vector<PanelLayout> compute_panel_layouts(const Figure& figure, double& height) {
  constexpr double line_height = 0.21;
  const std::vector<Legend> legends = collect_legends(figure);
  std::vector<PanelLayout> layouts;
  height = 0;
  for (auto first = legends.begin(); first != legends.end();) {
    const auto end = first + std::min<long>(figure.columns, legends.end() - first);
    const bool has_single_legend =
        std::count_if(first, end, [](const Legend& legend) { return legend.count > 0; }) == 1;
    const double width = figure.width * static_cast<double>(has_single_legend ? end - first : 1);
    height += figure.height;
    int lines = 0;
    for (int column = 0; first != end; ++first, ++column) {
      const double left = column * figure.width;
      layouts.push_back({left, height, (has_single_legend ? 0 : left) + width / 2,
                         first->count > 0 ? first->count_lines(width) : 0});
      lines = std::max(lines, layouts.back().legend_lines);
    }
    if (lines > 0) height += (lines + 0.6) * line_height;
  }
  return layouts;
}

/// A gnuplot string literal with exactly these bytes. gnuplot reads four digits of an octal escape
/// that starts with 0, and three digits otherwise.
std::string quote_bytes(std::string_view bytes) {
  constexpr std::string_view safe_punctuation = " ./_-+=,()";
  std::string literal;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = (byte < 128 && std::isalnum(byte) != 0) ||
                          safe_punctuation.find(c) != std::string_view::npos;
    literal += is_plain ? std::string(1, c) : fmt::format("\\{:0{}o}", byte, byte < 64 ? 4 : 3);
  }
  return '"' + literal + '"';
}

std::string replace_substrings(std::string text, std::string_view from, std::string_view to) {
  for (auto index = text.find(from); index != std::string::npos;
       index = text.find(from, index + to.size())) {
    text.replace(index, from.size(), to);
  }
  return text;
}

/// gnuplot's SVG driver escapes '<' and '&', but copies "&#x" and "]]>" to the XML unchanged.
std::string escape_svg_markup(std::string commands) {
  return replace_substrings(replace_substrings(std::move(commands), "&#", "&#x26;#"), "]]>",
                            "]]&#x3e;");
}

}  // namespace

std::string quote_gnuplot_string(std::string_view text) {
  std::string literal(text);
  std::replace_if(
      literal.begin(), literal.end(), [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  // JSON escapes quotes and backslashes as gnuplot does. gnuplot decodes octal escapes only after
  // it has substituted commands and macros.
  literal = format_json(literal);
  for (const auto& [from, to] :
       {std::pair{"`", "\\140"}, {"@", "\\100"}, {"\uFFFE", "?"}, {"\uFFFF", "?"}}) {
    literal = replace_substrings(std::move(literal), from, to);
  }
  return literal;
}

std::string build_gnuplot_script(const Figure& figure, FileType type, const std::string& name) {
  const double width = figure.width * figure.columns;
  double height = 0;
  const std::vector<PanelLayout> layouts = compute_panel_layouts(figure, height);
  std::string data;
  std::string commands;
  for (std::size_t i = 0; i < layouts.size(); ++i) {
    const PanelLayout& layout = layouts[i];
    commands += fmt::format("\n# Panel {}\nreset\n{}", i + 1, common_settings);
    commands +=
        fmt::format("set size {:.6f}, {:.6f}\nset origin {:.6f}, {:.6f}\n", figure.width / width,
                    figure.height / height, layout.left / width, 1 - layout.bottom / height);
    commands +=
        layout.legend_lines == 0
            ? "unset key\n"
            : fmt::format(
                  "set key at screen {:.6f}, {:.6f} center top vertical maxrows {} "
                  "Left reverse samplen 2.5 spacing 1.25 noenhanced\n",
                  layout.legend_centre / width, 1 - layout.bottom / height, layout.legend_lines);
    const Panel& panel = figure.panels[i];
    commands +=
        format_panel_settings(panel, estimate_plot_area(panel, figure), {type, width, height}) +
        format_plot_command(panel, i + 1, data);
  }
  if (type == FileType::svg) commands = escape_svg_markup(std::move(commands));
  // Without the "./", gnuplot would run a name that starts with '|' as a command.
  const std::string output = name.empty() ? "" : "set output " + quote_bytes("./" + name) + "\n";
  return fmt::format(
      "set encoding utf8\nset terminal {}\n{}\n{}\nset multiplot\n{}unset multiplot\n",
      format_terminal(type, width, height), output, data, commands);
}

}  // namespace kerrball::plot
