// The success rate of continuation: seeded labels with l <= 5 and n <= 30, each tracked to a spin
// with |a| <= 0.9999. Half of the spins are above 0.9, uniform in log(1 - |a|).
//
// Usage: bench_labels [COUNT [SEED]]
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <random>
#include <string>

#include "kerrball/tracking/locate.hpp"

namespace {

using namespace kerrball;

int draw_integer(std::mt19937_64& generator, int low, int high) {
  return low + static_cast<int>(generator() % static_cast<unsigned>(high - low + 1));
}

ModeLabel draw_label(std::mt19937_64& generator) {
  const int s = draw_integer(generator, -2, 2);
  const int l = draw_integer(generator, std::abs(s), 5);
  const int m = draw_integer(generator, -l, l);
  return {.s = s, .l = l, .m = m, .n = draw_integer(generator, 0, 30)};
}

std::string draw_spin(std::mt19937_64& generator) {
  const double fraction = draw_integer(generator, 1, 1000000) / 1e6;
  const double size =
      draw_integer(generator, 0, 1) ? 0.9 * fraction : 1 - std::pow(10, -1 - 3 * fraction);
  return fmt::format("{:.6f}", draw_integer(generator, 0, 1) ? size : -size);
}

}  // namespace

int main(int count, char** arguments) {
  const int cases = count > 1 ? std::stoi(arguments[1]) : 1000;
  std::mt19937_64 generator(count > 2 ? std::stoul(arguments[2]) : 1);
  int absent = 0;
  int unproved = 0;
  double max_seconds = 0;
  for (int i = 0; i < cases; ++i) {
    const ModeLabel label = draw_label(generator);
    const std::string spin = draw_spin(generator);
    const std::clock_t start = std::clock();
    const LocatedMode located = locate_mode(label, {Spin::parse(spin)}).front();
    max_seconds = std::max(max_seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    if (located.guess) continue;
    ++(located.is_undetermined ? unproved : absent);
    fmt::print("s = {}, ({}, {}, {}), a = {}: {}\n", label.s, label.l, label.m, label.n, spin,
               located.cause);
  }
  fmt::print("{} found, {} absent at that spin, {} failed; the slowest took {:.1f} s\n",
             cases - absent - unproved, absent, unproved, max_seconds);
}
