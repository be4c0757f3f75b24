// Data and randomness for the tests. They run from the top of the repository.
#pragma once

#include <map>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "kerrball/kerr/labels.hpp"

namespace kerrball::testing {

/// How much to test, from KERRBALL_EFFORT. `quick` suits the sanitizers, `full` takes minutes.
enum class Effort { quick, normal, full };
Effort get_effort();
/// One of three counts or sizes, by effort.
int select_by_effort(int quick, int normal, int full);

/// Seeded from KERRBALL_SEED, or with a fixed number.
std::mt19937_64 make_seeded_generator();
/// Uniform on low..high, both included.
long draw_integer(std::mt19937_64& generator, long low, long high);

/// The rows of a CSV file under tests/data, by column name.
std::vector<std::map<std::string, std::string>> read_data(const std::string& file);

/// A ball round two decimals, widened by 10^-accuracy.
Complex make_decimal_ball(const std::string& re, const std::string& im, long accuracy);

/// A row of tests/data/modes.csv. The balls hold the true values.
struct KnownMode {
  ModeLabel label;
  Spin a;
  Complex omega;
  Complex separation;
  bool by_continued_fraction;
};
std::vector<KnownMode> read_known_modes();

/// The path of a file in ../shared/published. Where that folder is absent, says that the test is
/// skipped and returns nothing.
std::optional<std::string> find_published_file(const std::string& file);

/// A new folder, removed with its contents at the end of the scope.
class TemporaryDirectory {
 public:
  TemporaryDirectory();
  ~TemporaryDirectory();
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;

  std::string path(const std::string& file) const { return path_ + "/" + file; }

 private:
  std::string path_;
};

}  // namespace kerrball::testing
