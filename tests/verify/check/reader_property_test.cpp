// Random tables in random file formats, with and without random corruption.
#include <algorithm>
#include <filesystem>

#include <boost/test/unit_test.hpp>

#include "io/files.hpp"
#include "kerrball/support/text.hpp"
#include "tests/harness/fixtures.hpp"
#include "tests/verify/check/fuzz/invariants.hpp"
#include "tests/verify/check/helpers.hpp"

namespace kerrball::check {
namespace {

class RandomTable {
 public:
  explicit RandomTable(std::mt19937_64& generator) : generator_(generator) {
    separator_ = draw_from({",", ", ", ";", "\t", " ", "   ", " | "});
    decimal_comma_ = separator_[0] != ',' && draw_index(0, 2) == 0;
    line_end_ = draw_from({"\n", "\r\n", "\r"});
    std::shuffle(order_.begin(), order_.end(), generator_);
    if (draw_index(0, 1) == 0)
      add_line(draw_from({"Kerr modes", "Run 7 of my solver", "# made in 2024"}));
    const bool is_upper_case = draw_index(0, 3) == 0;
    std::vector<std::string> names{is_upper_case ? "L" : draw_from({"l", "ell"}),
                                   is_upper_case ? "M" : "m",
                                   draw_from({is_upper_case ? "N" : "n", "Overtone"}),
                                   draw_from({is_upper_case ? "CHI" : "a", "chi", "a/M", "A"}),
                                   draw_from({"re_omega", "omega_re", "Re(omega)", "WR"}),
                                   draw_from({"im_omega", "omegaI", "Im[omega]", "imag"})};
    add_cells(names, draw_from({"", "# "}));
    for (long rows = draw_index(1, 6); rows > 0; --rows) add_row();
  }

  std::string encode() {
    const long encoding = draw_index(0, 5);
    if (encoding > 2) return (encoding == 3 ? "\xEF\xBB\xBF" : "") + text_;
    std::string wide = std::array{"\xFF\xFE", "\xFE\xFF", ""}.at(encoding);
    for (const char c : text_) wide += encoding == 1 ? std::string{0, c} : std::string{c, 0};
    return wide;
  }

  const std::string& text() const { return text_; }
  /// In the format of format_rows().
  const std::string& expected() const { return expected_; }

 private:
  long draw_index(long low, long high) { return testing::draw_integer(generator_, low, high); }
  std::string draw_from(const std::vector<std::string>& options) {
    return options[draw_index(0, std::ssize(options) - 1)];
  }

  void add_line(const std::string& line) {
    text_ += line + line_end_;
    ++lines_;
  }

  void add_cells(const std::vector<std::string>& cells, const std::string& prefix) {
    std::vector<std::string> ordered;
    ordered.reserve(cells.size());
    for (const int column : order_) ordered.push_back(cells[column]);
    add_line(prefix + join(ordered, separator_));
  }

  std::string format_number(const Rational& x) {
    const long power = draw_index(-2, 2);
    std::string text = power == 0 ? x.to_fixed(15)
                                  : (x / Rational::power_of_ten(power)).to_fixed(17) +
                                        draw_from({"e", "D", "*^"}) + std::to_string(power);
    if (decimal_comma_) std::replace(text.begin(), text.end(), '.', ',');
    return text;
  }

  void add_row() {
    if (draw_index(0, 4) == 0) add_line(draw_from({"", "  ", "# 1 2 3", "% note"}));
    const auto draw_fraction = [&] {
      return draw_index(1, 999999999999999) * Rational::power_of_ten(-15);
    };
    const long l = draw_index(2, 12);
    const long m = draw_index(-l, l);
    const long n = draw_index(0, 9);
    const Rational a = draw_fraction();
    const Rational re = draw_fraction();
    const Rational im = -draw_fraction();
    const bool is_invalid = draw_index(0, 5) == 0;
    add_cells({std::to_string(l), std::to_string(m), std::to_string(n), format_number(a),
               is_invalid ? "NaN" : format_number(re), format_number(im)},
              "");
    expected_ += is_invalid ? fmt::format("line {}: Re omega is 'NaN', not a number;", lines_)
                            : fmt::format("-2 {} {} {} {} {} {};", l, m, n, a.to_string(),
                                          re.to_string(), im.to_string());
  }

  std::mt19937_64& generator_;
  std::string separator_;
  std::string line_end_;
  bool decimal_comma_ = false;
  std::array<int, 6> order_{0, 1, 2, 3, 4, 5};
  std::string text_;
  std::string expected_;
  long lines_ = 0;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(reader_properties)

BOOST_AUTO_TEST_CASE(file_format_does_not_change_rows) {
  auto generator = testing::make_seeded_generator();
  for (int i = 0; i < testing::select_by_effort(60, 1500, 30000); ++i) {
    RandomTable table(generator);
    BOOST_TEST_CONTEXT(table.text()) {
      BOOST_TEST_REQUIRE(read_as_text(table.encode()) == table.expected());
    }
  }
}

BOOST_AUTO_TEST_CASE(corrupt_files_are_read_or_rejected) {
  auto generator = testing::make_seeded_generator();
  const auto draw_index = [&](long high) { return testing::draw_integer(generator, 0, high); };
  const std::string characters =
      "\"'()[]{},;#-+.e/ \t\n\r\xFF\xE2\x01"
      "09";
  for (int i = 0; i < testing::select_by_effort(60, 1500, 30000); ++i) {
    std::string bytes = RandomTable(generator).encode();
    for (long edits = draw_index(6); edits >= 0; --edits) {
      bytes.replace(draw_index(std::ssize(bytes)), draw_index(3), draw_index(2),
                    characters[draw_index(std::ssize(characters) - 1)]);
    }
    BOOST_TEST_REQUIRE(find_violated_invariant(bytes) == "", bytes);
  }
}

BOOST_AUTO_TEST_CASE(spliced_sample_tables_are_read_or_rejected) {
  auto generator = testing::make_seeded_generator();
  const auto draw_index = [&](std::size_t high) {
    return static_cast<std::size_t>(testing::draw_integer(generator, 0, static_cast<long>(high)));
  };
  const std::string samples = read_file("tests/data/check_kinds.txt", 1 << 20);
  for (int i = 0; i < testing::select_by_effort(60, 500, 8000); ++i) {
    const std::size_t start =
        samples.find('\n', samples.find("\n=== ", draw_index(samples.size() - 1000)) + 1) + 1;
    std::string bytes = samples.substr(start, samples.find("=== ", start) - start);
    for (std::size_t edits = draw_index(2) + 1; edits > 0; --edits)
      bytes.replace(draw_index(bytes.size()), draw_index(8),
                    samples.substr(draw_index(samples.size() - 20), draw_index(2) * draw_index(6)));
    BOOST_TEST_INFO_SCOPE(bytes);
    BOOST_TEST_REQUIRE(find_violated_invariant(bytes) == "");
  }
}

BOOST_AUTO_TEST_CASE(fuzz_corpus_satisfies_invariants) {
  for (const auto& entry : std::filesystem::directory_iterator("tests/verify/check/fuzz/corpus")) {
    BOOST_TEST(find_violated_invariant(read_file(entry.path(), 1 << 20)) == "", entry.path());
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::check
