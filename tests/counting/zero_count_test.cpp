#include "kerrball/counting/zero_count.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "kerrball/ball/bounds.hpp"
#include "kerrball/counting/approx_degree.hpp"
#include "kerrball/counting/mode_count.hpp"
#include "kerrball/modes/find.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::counting::count_tests {
namespace {

const Sector default_sector{-2, 2, Spin(Rational(7, 10))};

KerrEnclosure prove_labelled_mode(const ModeLabel& label, const Spin& a = default_sector.a) {
  return find_modes({label}, {a}, {}).front().enclosure.value();
}

Complex make_exact_point(double re, double im = 0) { return Complex::from_double({re, im}, 128); }

}  // namespace

BOOST_AUTO_TEST_SUITE(contour_segments)

BOOST_AUTO_TEST_CASE(bounds_are_valid_between_nodes) {
  const ZeroCounter counter(default_sector, {2}, {0.3, 0.7, -0.6, -0.2});
  const SegmentFunction h(default_sector, counter.cluster(), {{0.3, -0.5}, {0.6, -0.5}}, 2);
  BOOST_TEST(h.poles().last >= h.poles().first);
  const std::vector<ParameterBox> boxes = h.make_edge_boxes(1);
  const EigenvalueCluster wider =
      counter.cluster().continue_to({0.2, 0.7, -0.7, -0.3}, {0.5, -0.5});
  for (int j = 0; j < 24; ++j) {
    const std::complex<double> z = std::polar(1.9999, 0.262 * j), t = (z + 1.0 / z) / 2.0;
    BOOST_TEST(is_certainly_less(abs(h(make_exact_point(t.real(), t.imag()), 10)), h.bound()));
    const std::complex<double> omega = std::complex(0.45, -0.5) + 0.15 * t;
    const Complex separation = wider.enclose_at(Complex::from_double(omega, 64))[0];
    BOOST_TEST(std::ranges::any_of(boxes, [&](const ParameterBox& box) {
      return std::abs(box.omega.centre - omega) < box.omega.radius + 1e-4 &&
             box.separation.ball().contains(separation);
    }));
  }
  const ContourSegment contour_segment = h.prove_argument_increment(50, 80).value();
  BOOST_TEST(is_certainly_at_most(h.ellipse().bound_interpolation_error(h.bound(), 50),
                                  contour_segment.error()));
  for (const double t : {-0.77, 0.01, 0.93})
    BOOST_TEST(contour_segment.polynomial()(make_exact_point(t))
                   .inflated(contour_segment.error())
                   .contains(h(make_exact_point(t), 80)));
  // The interpolant is accurate at this degree already, but that is not proved.
  BOOST_TEST(!h.prove_argument_increment(12, 80));
}

BOOST_AUTO_TEST_CASE(segment_records_proof_inputs) {
  const Rectangle region{0.5, 0.6, -0.5, -0.4};
  const ZeroCounter counter(default_sector, {2}, region), other(default_sector, {3}, region);
  const Segment segment{{0.5, -0.5}, {0.6, -0.5}};
  const ContourSegment contour_segment =
      prove_contour_segment(default_sector, counter.cluster(), segment, 4);
  BOOST_TEST(contour_segment.is_proved_for(default_sector, counter.cluster(), segment));
  BOOST_TEST(!contour_segment.is_proved_for(default_sector, other.cluster(), segment));
  BOOST_TEST(!contour_segment.is_proved_for({-2, 2, Spin()}, counter.cluster(), segment));
  BOOST_TEST(
      !contour_segment.is_proved_for(default_sector, counter.cluster(), segment.halves()[0]));
  BOOST_TEST(!contour_segment.reverse_direction().is_proved_for(default_sector, counter.cluster(),
                                                                segment));
}

BOOST_AUTO_TEST_CASE(pair_bound_is_product_of_bounds) {
  const Segment segment{{0.5, -0.5}, {0.6, -0.5}};
  const auto compute_log_bound = [&](const std::vector<int>& l) {
    const ZeroCounter counter(default_sector, l, {0.5, 0.6, -0.5, -0.4});
    return approx_log2(SegmentFunction(default_sector, counter.cluster(), segment, 2).bound());
  };
  BOOST_TEST(compute_log_bound({2, 3}) > compute_log_bound({2}) + compute_log_bound({3}) - 2);
}

BOOST_AUTO_TEST_CASE(pair_boxes_contain_both_eigenvalues) {
  const ZeroCounter counter(default_sector, {2, 3}, {0.4, 0.7, -0.6, -0.4});
  const std::vector<ParameterBox> boxes =
      SegmentFunction(default_sector, counter.cluster(), {{0.5, -0.5}, {0.6, -0.5}}, 2)
          .make_edge_boxes(1);
  for (const Complex& separation : counter.cluster().enclose_at(make_exact_point(0.6125, -0.5))) {
    BOOST_TEST(std::ranges::any_of(boxes, [&](const ParameterBox& box) {
      return box.separation.ball().contains(separation);
    }));
  }
}

BOOST_AUTO_TEST_CASE(rejects_ellipse_containing_origin_or_branch_point) {
  const ZeroCounter low(default_sector, {2}, {0.05, 0.5, -0.2, 0});
  CHECK_THROWS_WITH(SegmentFunction(default_sector, low.cluster(), {{0.05, 0}, {0.5, 0}}, 3),
                    Unproved, "could not be bounded");
  // The eigenvalues of l = 2 and 3 meet at omega = 0.0434 - 4.2173i.
  const ZeroCounter deep(default_sector, {2}, {0.1, 0.3, -4.4, -4});
  const Segment side{{0.1, -4.4}, {0.1, -4}};
  CHECK_THROWS_WITH(SegmentFunction(default_sector, deep.cluster(), side, 3), EigenvalueCollision,
                    "eigenvalue");
}

BOOST_AUTO_TEST_CASE(rejects_segment_through_mode_or_pole) {
  const ZeroCounter counter(default_sector, {2}, {0.3, 0.7, -0.7, 0});
  const double mode = prove_labelled_mode({-2, 2, 2, 0}).omega().approx().imag();
  CHECK_THROWS_WITH(
      prove_contour_segment(default_sector, counter.cluster(), {{0.5, mode}, {0.6, mode}}, 4),
      ContourTooClose, "too close to the contour");
  // At a = 3/5 the poles of m = 3 have Re omega = 1/2, and Im omega = -2/3, -8/9, ...
  const Sector sector{-2, 3, Spin(Rational(3, 5))};
  const ZeroCounter other(sector, {3}, {0.5, 0.6, -0.7, -0.6});
  CHECK_THROWS_WITH(prove_contour_segment(sector, other.cluster(), {{0.5, -0.7}, {0.5, -0.6}}, 4),
                    ContourTooClose, "too close to the contour");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(zero_counts)

// The first pole is at 0.4084 - 0.6249i, and the overtone n = 3 at 0.4713 - 0.5843i.
BOOST_AUTO_TEST_CASE(poles_do_not_change_zero_count) {
  for (const std::vector<int>& l : {std::vector{2}, {2, 3}}) {
    ZeroCounter counter(default_sector, l, {0.38, 0.5, -0.65, -0.55});
    const ZeroCount both = counter.count_zeros({0.38, 0.5, -0.65, -0.55});
    BOOST_TEST(both.poles().size() == 1);
    BOOST_TEST(both.zero_count() == 1);
    if (l.size() > 1) continue;
    const ZeroCount pole = counter.count_zeros({0.38, 0.44, -0.65, -0.55});
    BOOST_TEST(pole.poles().size() == 1);
    BOOST_TEST(pole.zero_count() == 0);
  }
}

BOOST_AUTO_TEST_CASE(groups_must_partition_l_on_one_region) {
  const Rectangle region{0.5, 0.6, -0.5, -0.4}, larger{0.5, 0.7, -0.5, -0.4};
  std::vector<EigenvalueGroup> groups;
  const Execution execution;
  const Deadline limit(INFINITY, execution);
  for (const int l : {2, 3}) add_to_groups(groups, l, default_sector, region, limit);
  BOOST_TEST(is_partition(groups, {2, 3}, default_sector, region));
  BOOST_TEST(!is_partition(groups, {2, 3, 4}, default_sector, region));
  BOOST_TEST(!is_partition(groups, {2, 3}, {-2, 1, default_sector.a}, region));
  std::swap(groups[0].l, groups[1].l);
  BOOST_TEST(!is_partition(groups, {2, 3}, default_sector, region));
  std::swap(groups[0].l, groups[1].l);
  add_to_groups(groups, 4, default_sector, larger, limit);
  BOOST_TEST(!is_partition(groups, {2, 3, 4}, default_sector, region));
}

BOOST_AUTO_TEST_CASE(only_complete_mode_list_exhausts_count) {
  const Rectangle rectangle{0.45, 0.85, -0.3, -0.02};
  ZeroCounter counter(default_sector, {2}, {0.45, 0.85, -0.5, -0.02});
  const ZeroCount count = counter.count_zeros(rectangle);
  const KerrEnclosure first = prove_labelled_mode({-2, 2, 2, 0}),
                      second = prove_labelled_mode({-2, 2, 2, 1});
  BOOST_TEST(count.is_exhausted_by({first, second}));
  BOOST_TEST(!count.is_exhausted_by({first}));
  BOOST_TEST(!count.is_exhausted_by({first, first}));
  BOOST_TEST(!count.is_exhausted_by({first, prove_labelled_mode({-2, 2, 2, 2})}));
  for (const KerrEnclosure& other_mode :
       {prove_labelled_mode({-2, 3, 2, 0}), prove_labelled_mode({-2, 2, 1, 0}),
        prove_labelled_mode({-1, 2, 2, 0}),
        prove_labelled_mode({-2, 2, 2, 1}, Spin(Rational(71, 100)))}) {
    BOOST_TEST(rectangle.contains_in_interior(other_mode.omega()));
    BOOST_TEST(!count.is_exhausted_by({first, other_mode}));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::counting::count_tests
