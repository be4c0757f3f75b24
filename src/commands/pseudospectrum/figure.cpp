#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "commands/common/titles.hpp"
#include "commands/pseudospectrum/report.hpp"
#include "io/plot/contour.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

constexpr const char* epsilon_axis_label = "log₁₀ ε";

std::vector<std::size_t> sort_axis_indices(const std::vector<Rational>& values) {
  std::vector<std::size_t> indices(values.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::ranges::sort(indices, [&](std::size_t i, std::size_t j) { return values[i] < values[j]; });
  return indices;
}

/// z is log10 epsilon, which does not underflow. It is NaN at an eigenvalue.
plot::Mesh make_epsilon_mesh(const PseudospectrumRequest& request,
                             const MatrixPseudospectrum& map) {
  plot::Mesh mesh{.row_length = request.re.size()};
  const std::vector<std::size_t> columns = sort_axis_indices(request.re);
  for (const std::size_t row : sort_axis_indices(request.im)) {
    for (const std::size_t column : columns) {
      const PseudospectrumPoint& point = map.points[row * request.re.size() + column];
      const std::optional<Real>& epsilon = point.matrix_epsilon;
      mesh.points.push_back({point.at.re.approx(), point.at.im.approx(),
                             epsilon ? log(*epsilon).approx() / std::log(10.0) : NAN});
    }
  }
  return mesh;
}

/// Multiples of 1, 2 or 5 times a power of 10, over the range of the values less the lowest 1 %:
/// a point next to an eigenvalue would otherwise set the scale.
std::vector<double> choose_contour_levels(const std::vector<plot::Mesh>& meshes) {
  constexpr double max_level_count = 24;
  std::vector<double> values;
  for (const plot::Mesh& mesh : meshes) {
    for (const plot::Point& point : mesh.points) {
      if (std::isfinite(point.z)) values.push_back(point.z);
    }
  }
  if (values.empty()) return {};
  std::ranges::sort(values);
  const double low = values[values.size() / 100];
  const double min_step = std::max((values.back() - low) / max_level_count, 1e-4);
  const double unit = std::pow(10.0, std::floor(std::log10(min_step)));
  const double step = unit * (min_step <= 2 * unit ? 2 : min_step <= 5 * unit ? 5 : 10);
  std::vector<double> levels;
  for (long k = std::lround(std::ceil(low / step)); static_cast<double>(k) * step <= values.back();
       ++k)
    levels.push_back(static_cast<double>(k) * step);
  return levels;
}

void add_epsilon_contours(plot::Panel& panel, const plot::Mesh& mesh,
                          const std::vector<double>& levels) {
  if (levels.empty()) return;
  const plot::Range range = {levels.front(), levels.back()};
  panel.colour_bar = {.label = epsilon_axis_label, .range = range};
  for (const double level : levels) {
    plot::Series series{
        .shade = levels.size() > 1 ? (level - range.first) / (range.second - range.first) : 0.5};
    for (const std::vector<plot::Point>& line : plot::trace_contour(mesh, level)) {
      series.points.insert(series.points.end(), line.begin(), line.end());
      series.points.push_back({NAN, NAN});
    }
    if (!series.points.empty()) panel.series.push_back(std::move(series));
  }
}

void add_eigenvalue_markers(plot::Panel& panel, const plot::Mesh& mesh,
                            const MatrixPseudospectrum& map) {
  const plot::Point& low = mesh.points.front();
  const plot::Point& high = mesh.points.back();
  panel.x = {.label = "Re Mω", .range = plot::Range{low.x, high.x}};
  panel.y = {.label = "Im Mω", .range = plot::Range{low.y, high.y}};
  plot::Series series{"eigenvalues of the matrix",
                      {},
                      plot::Colour::vermilion,
                      plot::Line::none,
                      plot::Marker::dot};
  for (const std::complex<double>& z : map.approx_eigenvalues) {
    if (low.x <= z.real() && z.real() <= high.x && low.y <= z.imag() && z.imag() <= high.y)
      series.points.push_back({z.real(), z.imag()});
  }
  panel.series.push_back(std::move(series));
}

void add_epsilon_section(plot::Panel& panel, const plot::Mesh& mesh) {
  const bool is_vertical = mesh.row_length == 1;
  const plot::Point& first = mesh.points.front();
  panel.x = {plot::replace_minus_signs(is_vertical
                                           ? fmt::format("Im Mω, at Re Mω = {:g}", first.x)
                                           : fmt::format("Re Mω, at Im Mω = {:g}", first.y))};
  panel.y = {epsilon_axis_label};
  plot::Series series{.marker = mesh.points.size() <= 15 ? plot::Marker::disc : plot::Marker::none};
  for (const plot::Point& point : mesh.points)
    series.points.push_back({is_vertical ? point.y : point.x, point.z});
  panel.series.push_back(std::move(series));
}

plot::Panel make_titled_map_panel(const OperatorRequest& matrices,
                                  const MatrixPseudospectrum& map) {
  plot::Panel panel{
      plot::replace_minus_signs(fmt::format("s = {}, m = {}, ", map.sector.s, map.sector.m)) +
      plot::format_spin_title(map.sector.a) + ", " + plot::format_gauge_title(matrices.gauge)};
  panel.subtitles = {fmt::format("grid {}×{}, energy norm with K = {}", matrices.grid.n1,
                                 matrices.grid.n2, map.derivatives)};
  if (matrices.perturbation)
    panel.subtitles.push_back("V = " + quote(matrices.perturbation->to_string()));
  return panel;
}

}  // namespace

plot::Figure make_pseudospectrum_figure(const PseudospectrumRequest& request,
                                        const std::vector<MatrixPseudospectrum>& maps) {
  std::vector<plot::Mesh> meshes;
  meshes.reserve(maps.size());
  for (const MatrixPseudospectrum& map : maps) meshes.push_back(make_epsilon_mesh(request, map));
  const std::vector<double> levels = choose_contour_levels(meshes);
  plot::Figure figure{.columns = maps.size() > 1 ? 2 : 1, .width = 6, .height = 4.8};
  for (std::size_t i = 0; i < maps.size(); ++i) {
    plot::Panel panel = make_titled_map_panel(request.matrices, maps[i]);
    if (request.re.size() > 1 && request.im.size() > 1) {
      add_epsilon_contours(panel, meshes[i], levels);
      add_eigenvalue_markers(panel, meshes[i], maps[i]);
    } else {
      add_epsilon_section(panel, meshes[i]);
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

}  // namespace kerrball
