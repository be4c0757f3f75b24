#include "io/plot/contour.hpp"

#include <cmath>

#include <boost/test/unit_test.hpp>

namespace kerrball::testing {
namespace {

/// z is the distance from the origin, on [-2, 2]^2.
plot::Mesh make_cone_mesh() {
  plot::Mesh mesh{.row_length = 41};
  for (int i = -20; i <= 20; ++i) {
    for (int j = -20; j <= 20; ++j)
      mesh.points.push_back({j / 10.0, i / 10.0, std::hypot(i, j) / 10});
  }
  return mesh;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(contour_lines)

BOOST_AUTO_TEST_CASE(follow_a_circle) {
  const auto lines = plot::trace_contour(make_cone_mesh(), 1.23);
  BOOST_TEST_REQUIRE(lines.size() == 1U);
  BOOST_TEST((lines[0].front().x == lines[0].back().x && lines[0].front().y == lines[0].back().y));
  for (const plot::Point& point : lines[0])
    BOOST_TEST(std::abs(std::hypot(point.x, point.y) - 1.23) < 2e-3);
}

BOOST_AUTO_TEST_CASE(end_at_the_boundary_and_at_missing_values) {
  plot::Mesh mesh = make_cone_mesh();
  BOOST_TEST(plot::trace_contour(mesh, 2.5).size() == 4U);
  BOOST_TEST(plot::trace_contour(mesh, 3).empty());
  mesh.points[20 * 41 + 8].z = mesh.points[20 * 41 + 32].z = NAN;
  BOOST_TEST(plot::trace_contour(mesh, 1.23).size() == 2U);
}

BOOST_AUTO_TEST_CASE(resolve_a_saddle_by_its_mean) {
  const plot::Mesh mesh{{{0, 0, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 0}}, 2};
  for (const auto& line : plot::trace_contour(mesh, 0.25))
    BOOST_TEST(std::abs(line.at(0).x - line.at(1).x) == 0.25);
  for (const auto& line : plot::trace_contour(mesh, 0.75))
    BOOST_TEST(std::abs(line.at(0).x - line.at(1).x) == 0.25);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
