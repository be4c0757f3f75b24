#include <sys/stat.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <random>
#include <set>

#include <boost/test/unit_test.hpp>

#include "commands/common/mode_figure.hpp"
#include "io/files.hpp"
#include "io/plot/gnuplot.hpp"
#include "io/plot/label_layout.hpp"
#include "io/plot/plot_file.hpp"
#include "io/report.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::plot {
namespace {

namespace fs = std::filesystem;
using testing::TemporaryDirectory;

std::string read_test_file(const std::string& path) { return read_file(path, 1 << 24); }

bool contains_substring(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::string render_svg(const Figure& figure) {
  return run_gnuplot(build_gnuplot_script(figure, FileType::svg), FileType::svg);
}

Figure make_line_figure(const std::string& text) {
  Panel panel{text, {text}, {text}};
  panel.series = {{text, {{0, 1}, {1, 2}}}};
  panel.annotations = {{{0.5, 1.5}, text}};
  panel.labels = {{{{0.5, 1.2}}, text}};
  panel.subtitles = {text};
  return {{panel}};
}

/// Restricts PATH to one directory for the lifetime of the object.
class ScopedSearchPath {
 public:
  explicit ScopedSearchPath(const std::string& directory) {
    if (const char* path = std::getenv("PATH")) saved_ = path;
    setenv("PATH", directory.c_str(), 1);
  }
  ~ScopedSearchPath() { setenv("PATH", saved_.c_str(), 1); }

 private:
  std::string saved_;
};

BOOST_AUTO_TEST_SUITE(plots)

BOOST_AUTO_TEST_CASE(writes_each_file_type) {
  const TemporaryDirectory directory;
  for (const auto& [name, start] :
       {std::pair{"a.svg", "<?xml"}, {"a.PNG", "\x89PNG"}, {"a b.pdf", "%PDF"}}) {
    Report report;
    PlotFile(directory.path(name)).draw(make_line_figure("σ"), report);
    BOOST_TEST(report.warnings.empty());
    BOOST_TEST(read_test_file(directory.path(name)).starts_with(start));
  }
  BOOST_TEST(std::distance(fs::directory_iterator(directory.path("")), {}) == 3);
}

BOOST_AUTO_TEST_CASE(rejects_bad_paths_on_construction) {
  const TemporaryDirectory directory;
  fs::create_directory(directory.path("directory.svg"));
  for (const char* name : {"a.jpg", "svg"}) {
    CHECK_THROWS_WITH(PlotFile{directory.path(name)}, BadInput, ".svg, .png or .pdf");
  }
  CHECK_THROWS_WITH(PlotFile{directory.path("missing/a.svg")}, BadInput, "No such file");
  CHECK_THROWS_WITH(PlotFile{directory.path("directory.svg")}, BadInput, "a directory");
}

BOOST_AUTO_TEST_CASE(escapes_user_text) {
  for (const std::string text :
       {"`echo one`", "@macro x_1^2 {/Bold b}", "it's \"5\"; # $1 %s", "back\\n\\140slash\\"}) {
    const std::string svg = render_svg(make_line_figure(text));
    int count = 0;
    for (auto at = svg.find(text); at != std::string::npos; at = svg.find(text, at + 1)) ++count;
    BOOST_TEST(count >= 7, text << " appears " << count << " times");
  }
}

BOOST_AUTO_TEST_CASE(escapes_xml_markup) {
  const std::string svg = render_svg(make_line_figure("<b>&#xZ\nline\xff]]>.csv\uFFFE\uFFFF"));
  BOOST_TEST(contains_substring(svg, "&lt;b>&#x26;#xZ?line\uFFFD]]&#x3e;.csv??"));
  for (const char* raw : {"<b>", "&#xZ", "\nline", "\xff", "]]>", "\uFFFE", "\uFFFF"}) {
    BOOST_TEST(!contains_substring(svg, raw), raw << " is not escaped");
  }
}

BOOST_AUTO_TEST_CASE(saved_script_reproduces_the_image) {
  const TemporaryDirectory directory;
  const std::string path = directory.path("|a `b`.svg");
  Report report;
  PlotFile(path, true).draw(make_line_figure("title"), report);
  const std::string image = read_test_file(path);
  fs::remove(path);
  const std::string script =
      "cd " + quote_gnuplot_string(directory.path("")) + "\n" + read_test_file(path + ".gp");
  // The script writes to the file, so standard output is empty.
  CHECK_THROWS_WITH(run_gnuplot(script, FileType::svg), GnuplotFailure, "gnuplot failed");
  BOOST_TEST(read_test_file(path) == image);
}

BOOST_AUTO_TEST_CASE(gnuplot_failure_warns_and_preserves_the_file) {
  const TemporaryDirectory directory;
  const ScopedSearchPath search_path(directory.path(""));
  const std::string path = directory.path("a.svg");
  write_file(path, "old");
  Report report;
  PlotFile(path, true).draw(make_line_figure("title"), report);
  BOOST_TEST(contains_substring(report.warnings.at(0), "apt install gnuplot"));
  BOOST_TEST(fs::exists(path + ".gp"));

  write_file(directory.path("gnuplot"), "#!/bin/sh\necho '<svg>'\necho 'disk full' >&2\n");
  chmod(directory.path("gnuplot").c_str(), 0700);
  PlotFile(path).draw(make_line_figure("title"), report);
  BOOST_TEST(contains_substring(report.warnings.at(1), "disk full"));
  BOOST_TEST(read_test_file(path) == "old");
  BOOST_TEST((report.outcome == Outcome::proved));
}

BOOST_AUTO_TEST_CASE(renders_degenerate_data) {
  for (const std::vector<Point>& points : std::vector<std::vector<Point>>{
           {}, {{0, 0}}, {{1, 1}}, {{1, NAN}, {INFINITY, 1}}, {{1, 1e-300}, {1, 1e300}}}) {
    for (const bool logarithmic : {false, true}) {
      Panel panel{"title", {"x"}, {"y", logarithmic}};
      panel.series = {{"series", points}};
      BOOST_TEST(contains_substring(render_svg({{panel}}), "title"));
    }
  }
  BOOST_TEST(contains_substring(render_svg({{Panel{"no surface", {}, {}, Axis{}}}}), "no surface"));
  BOOST_TEST(contains_substring(render_svg(make_mode_figure({}, "nothing")), "nothing"));
}

BOOST_AUTO_TEST_CASE(labels_modes_in_both_notations) {
  const Spin a = Spin::parse("0.8");
  const std::vector<ModePoint> points = {
      {{0.586, -0.076}, a, ModeLabel{-2, 2, 2, 0, Branch::prograde}},
      {{-0.303, -0.088}, a, ModeLabel{-2, 2, 2, 0, Branch::retrograde}},
      {{0, -0.3}, a, std::nullopt, ModeKind::unconfirmed},
      {{0, -300}, a, std::nullopt, ModeKind::filtered}};
  const Figure figure = make_mode_figure(points, "m = 2", {LabelNotation::both});
  BOOST_TEST_REQUIRE(figure.panels.size() == 3U);
  BOOST_TEST(figure.panels[0].labels.at(1).text == "(0, 2, 2, −)");
  BOOST_TEST(figure.panels[1].labels.at(1).text == "(1, 2, 2)");
  BOOST_TEST(contains_substring(render_svg(figure), "unconfirmed"));

  const Figure n_notation_figure = make_mode_figure(points, "m = 2", {LabelNotation::n});
  BOOST_TEST(n_notation_figure.panels[0].labels.at(0).text == "(2, 2, 0)");
  BOOST_TEST(n_notation_figure.panels[0].labels.at(1).text == "(2, 2, 0, −)");
  BOOST_TEST(make_mode_figure(points, "m = 2").panels[0].labels.empty());

  const Figure part = make_mode_figure(points, "m = 2", {LabelNotation::q, {{{{0, 1}, {-1, 0}}}}});
  BOOST_TEST(part.panels.size() == 1U);
  const std::string svg = render_svg(part);
  BOOST_TEST((contains_substring(svg, "a/M = 0.8") && contains_substring(svg, "(0, 2, 2)") &&
              !contains_substring(svg, "(1, 2, 2)")));
}

BOOST_AUTO_TEST_CASE(track_is_continuous_through_zero_spin) {
  const std::vector<ModePoint> points = {
      {{0.46, -0.086}, Spin::parse("0.5"), ModeLabel{-2, 2, 2, 0, Branch::prograde}},
      {{0.32, -0.089}, Spin::parse("-0.5"), ModeLabel{-2, 2, 2, 0, Branch::retrograde}}};
  const Figure figure = make_mode_figure(points, "");
  const std::vector<Point>& track = figure.panels.at(0).series.at(0).points;
  BOOST_TEST(track.at(0).x == 0.32);
  BOOST_TEST(track.at(1).x == 0.46);
  BOOST_TEST_REQUIRE(figure.panels[0].labels.size() == 1U);
  BOOST_TEST(figure.panels[0].labels[0].text == "(2, 2, 0)");
  BOOST_TEST(contains_substring(render_svg(figure), "a/M = −0.5"));
}

BOOST_AUTO_TEST_CASE(track_has_a_gap_where_the_mode_is_missing) {
  const ModeLabel label{-2, 2, 2, 0, Branch::prograde};
  const Figure figure =
      make_mode_figure({{{0.37, -0.089}, Spin(0), label},
                        {{0, -0.3}, Spin::parse("0.5"), std::nullopt, ModeKind::unconfirmed},
                        {{0.67, -0.065}, Spin::parse("0.9"), label}},
                       "");
  BOOST_TEST(std::isnan(figure.panels.at(0).series.at(1).points.at(1).x));
}

BOOST_AUTO_TEST_CASE(commands_label_each_track_by_default) {
  for (const std::string arguments :
       {"curve reference/atlas/s-2_l3_m2_n1.json", "table -l 3 -m 2 -q 2,3 -a 0,0.5 --digits 5"}) {
    const TemporaryDirectory directory;
    const auto process =
        testing::run_program(arguments + " --plot '" + directory.path("a.svg") + "'");
    BOOST_TEST_REQUIRE(process.exit_code == 0, process.err);
    const std::string svg = read_test_file(directory.path("a.svg"));
    BOOST_TEST(contains_substring(svg, ">(3, 2, 1)<"), arguments);
    BOOST_TEST(contains_substring(svg, ">(3, 2, 1, −)<"), arguments);
  }
}

BOOST_AUTO_TEST_CASE(isolated_overtones_do_not_stretch_the_axis) {
  std::vector<ModePoint> points;
  for (int n = 0; n <= 30; ++n) {
    points.push_back({{0.3, -0.1 - 0.25 * n},
                      Spin(0),
                      ModeLabel{.n = n},
                      n < 4 || n == 30 ? ModeKind::confirmed : ModeKind::missed});
  }
  const Panel panel = make_mode_figure(points, "").panels.at(0);
  BOOST_TEST((panel.y.range->first > -1.3 && panel.y.range->first < -0.85));
  BOOST_TEST(panel.subtitles.at(0) == "points below the plotted range: 26");

  // Modes that were requested by label are all shown.
  const Panel requested = make_mode_figure({points.front(), points.back()}, "").panels.at(0);
  BOOST_TEST(requested.y.range->first < -7.6);
}

BOOST_AUTO_TEST_CASE(placed_labels_overlap_nothing) {
  auto generator = testing::make_seeded_generator();
  std::uniform_real_distribution<double> draw_coordinate(0, 5);
  for (const std::size_t count : {1, 30, 300}) {
    Panel panel{.series = {{.line = Line::none, .marker = Marker::disc}}};
    for (std::size_t i = 0; i < count; ++i) {
      panel.series[0].points.push_back({draw_coordinate(generator), draw_coordinate(generator)});
      panel.labels.push_back({{panel.series[0].points.back()}, "(2, 2, 0)"});
    }
    panel.labels.push_back({{{100, 100}}, "outside the axes"});
    const LabelLayout layout = place_labels(panel, {{-1, 6}, {-1, 6}, 7, 7});  // one inch per unit
    BOOST_TEST(layout.labels.size() + layout.omitted_count == count);
    BOOST_TEST(layout.labels.size() >= std::min<std::size_t>(count * 9 / 10, 40));

    const double width = estimate_label_width("(2, 2, 0)");
    std::vector<Point> centres;
    std::size_t overlap_count = 0;
    for (const PlacedLabel& label : layout.labels) {
      const Point centre{label.anchor.x + label.offset.x, label.anchor.y + label.offset.y};
      const auto count_within = [&](const std::vector<Point>& points, double scale) {
        return std::count_if(points.begin(), points.end(), [&](const Point& point) {
          return std::abs(point.x - centre.x) < scale * width &&
                 std::abs(point.y - centre.y) < scale * label_height;
        });
      };
      overlap_count += count_within(centres, 1) + count_within(panel.series[0].points, 0.5);
      centres.push_back(centre);
    }
    BOOST_TEST(overlap_count == 0U);
  }
}

BOOST_AUTO_TEST_CASE(reports_omitted_labels) {
  Panel panel{.series = {{.points = {{0, 0}, {1, 1}}}}};
  panel.labels.assign(50, {{{0.5, 0.5}}, "label"});
  BOOST_TEST(contains_substring(render_svg({{panel}}), "of 50 labels omitted"));
}

BOOST_AUTO_TEST_CASE(draws_identical_legends_once) {
  Panel panel{"title"};
  panel.series = {{"shared", {{0, 1}, {1, 2}}}};
  Figure figure{{panel, panel, panel}, 2};
  figure.panels[1].series[0].title = "other";
  const std::string svg = render_svg(figure);
  BOOST_TEST(
      (contains_substring(svg, ">other</text>") && contains_substring(svg, ">shared</text>")));
  BOOST_TEST(svg.find(">shared</text>") == svg.rfind(">shared</text>"));
}

BOOST_AUTO_TEST_CASE(assigns_distinct_colours_to_all_series) {
  for (const std::size_t count : {1, 7, 8, 200}) {
    std::set<std::pair<Colour, std::optional<double>>> styles;
    std::size_t titles = 0;
    for (std::size_t n = 0; n < count; ++n) {
      const Series series = make_series("title", n, count);
      styles.insert({series.shade ? Colour::black : series.colour, series.shade});
      if (!series.title.empty()) ++titles;
    }
    BOOST_TEST(styles.size() == count);
    BOOST_TEST((count > 24 ? titles > 12 && titles <= 24 : titles == count));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kerrball::plot
