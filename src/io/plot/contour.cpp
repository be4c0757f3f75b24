#include "io/plot/contour.hpp"

#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace kerrball::plot {
namespace {

/// The indices of the two ends of an edge that the contour crosses: first the one below the level.
using MeshEdge = std::pair<std::size_t, std::size_t>;

/// Maps each edge to the next one on its line. All lines have the lower values on the same side.
std::map<MeshEdge, MeshEdge> link_crossed_edges(const Mesh& mesh, double level) {
  const std::size_t width = mesh.row_length;
  const auto is_below = [&](std::size_t index) { return mesh.points[index].z < level; };
  std::map<MeshEdge, MeshEdge> successors;
  for (std::size_t first = 0; first + width + 1 < mesh.points.size(); ++first) {
    const std::array corners = {first, first + 1, first + width + 1, first + width};
    double sum = 0;
    for (const std::size_t index : corners) sum += mesh.points[index].z;
    if ((first + 1) % width == 0 || !std::isfinite(sum)) continue;
    // In a saddle cell, the mean decides which pairs of edges are joined.
    const std::size_t direction = sum / 4 < level ? 1 : 3;
    for (std::size_t side = 0; side < 4; ++side) {
      if (!is_below(corners[side]) || is_below(corners[(side + 1) % 4])) continue;
      std::size_t other = side;
      while (is_below(corners[other]) || !is_below(corners[(other + 1) % 4]))
        other = (other + direction) % 4;
      successors[{corners[side], corners[(side + 1) % 4]}] = {corners[(other + 1) % 4],
                                                              corners[other]};
    }
  }
  return successors;
}

}  // namespace

std::vector<std::vector<Point>> trace_contour(const Mesh& mesh, double level) {
  std::map<MeshEdge, MeshEdge> successors = link_crossed_edges(mesh, level);
  std::vector<std::vector<Point>> lines;
  const auto follow_line = [&](MeshEdge edge) {
    std::vector<Point>& line = lines.emplace_back();
    while (true) {
      const Point& p = mesh.points[edge.first];
      const Point& q = mesh.points[edge.second];
      const double t = (level - p.z) / (q.z - p.z);
      line.push_back({std::lerp(p.x, q.x, t), std::lerp(p.y, q.y, t), level});
      const auto link = successors.extract(edge);
      if (link.empty()) return;
      edge = link.mapped();
    }
  };
  std::set<MeshEdge> open_starts;
  for (const auto& link : successors) open_starts.insert(link.first);
  for (const auto& link : successors) open_starts.erase(link.second);
  for (const MeshEdge& edge : open_starts) follow_line(edge);
  while (!successors.empty()) follow_line(successors.begin()->first);
  return lines;
}

}  // namespace kerrball::plot
