#include "tests/harness/fixtures.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "kerrball/support/text.hpp"

namespace kerrball::testing {

Effort get_effort() {
  const char* setting = std::getenv("KERRBALL_EFFORT");
  const std::string level = setting == nullptr ? "" : setting;
  if (level == "quick") return Effort::quick;
  return level == "full" ? Effort::full : Effort::normal;
}

int select_by_effort(int quick, int normal, int full) {
  if (get_effort() == Effort::quick) return quick;
  return get_effort() == Effort::full ? full : normal;
}

std::mt19937_64 make_seeded_generator() {
  const char* seed = std::getenv("KERRBALL_SEED");
  return std::mt19937_64(seed == nullptr ? 1963 : std::stoull(seed));
}

long draw_integer(std::mt19937_64& generator, long low, long high) {
  return std::uniform_int_distribution<long>(low, high)(generator);
}

std::vector<std::map<std::string, std::string>> read_data(const std::string& file) {
  std::ifstream stream("tests/data/" + file);
  if (!stream) throw std::runtime_error("run the tests from the top of the repository: no " + file);
  std::vector<std::string> names;
  std::vector<std::map<std::string, std::string>> rows;
  for (std::string line; std::getline(stream, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    const auto cells = split(trim(line), ',');
    if (names.empty()) {
      names.assign(cells.begin(), cells.end());
      continue;
    }
    rows.emplace_back();
    for (std::size_t i = 0; i < names.size(); ++i) rows.back()[names[i]] = cells.at(i);
  }
  return rows;
}

Complex make_decimal_ball(const std::string& re, const std::string& im, long accuracy) {
  const Precision precision = 4 * accuracy + 128;
  return Complex(Real(Rational::parse(re), precision), Real(Rational::parse(im), precision))
      .inflated(Real(Rational::power_of_ten(-accuracy), precision));
}

std::vector<KnownMode> read_known_modes() {
  std::vector<KnownMode> modes;
  for (auto& row : read_data("modes.csv")) {
    KnownMode mode{
        {std::stoi(row["s"]), std::stoi(row["l"]), std::stoi(row["m"]), std::stoi(row["n"]),
         row["branch"] == "prograde" ? Branch::prograde : Branch::retrograde},
        Spin::parse(row["a"]),
        make_decimal_ball(row["re_omega"], row["im_omega"], 40),
        make_decimal_ball(row["re_A"], row["im_A"], 40),
        row["method"] == "certified"};
    // The members of a pair stand in successive rows.
    if (!modes.empty() && modes.back().label == mode.label && modes.back().a == mode.a) {
      mode.label.member = 1;
    }
    modes.push_back(mode);
  }
  return modes;
}

std::optional<std::string> find_published_file(const std::string& file) {
  const std::string directory = "../shared/published";
  if (std::filesystem::exists(directory)) return directory + "/" + file;
  std::cout << "SKIPPED: a test that reads " << directory << ", which is absent\n";
  return std::nullopt;
}

TemporaryDirectory::TemporaryDirectory()
    : path_((std::filesystem::temp_directory_path() / "kerrball-XXXXXX").string()) {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace kerrball::testing
