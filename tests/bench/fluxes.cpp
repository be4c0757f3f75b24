// Processor time of a flux mode and of both radial solutions at 100 radii, at 15 digits on one
// thread. against_pybhpt.py reads the output: one line of a name and seconds for each.
#include <ctime>
#include <functional>
#include <stdexcept>
#include <vector>

#include <fmt/format.h>

#include "kerrball/scattering/flux.hpp"
#include "kerrball/scattering/radial_profile.hpp"

namespace {

/// Repeats `task` for half a second, and returns the mean processor time.
double measure_seconds(const std::function<void()>& task) {
  task();
  const std::clock_t start = std::clock();
  double count = 0;
  for (; std::clock() - start < CLOCKS_PER_SEC / 2; ++count) task();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / count;
}

void require_proved(const std::string& cause) {
  if (!cause.empty()) throw std::runtime_error(cause);
}

}  // namespace

int main() try {
  using namespace kerrball;
  constexpr long digits = 15;
  constexpr int l_max = 20, mode_count = l_max * (l_max + 1) / 2 - 1;
  const Spin a(Rational(9, 10));
  const CircularOrbit orbit(a, Rational(6));
  fmt::print("flux {}\n", measure_seconds([&] {
                            for (int l = 2; l <= l_max; ++l) {
                              for (int m = 1; m <= l; ++m)
                                require_proved(prove_flux_mode(orbit, l, m, digits).cause);
                            }
                          }) / mode_count);

  std::vector<Rational> radii(100);
  for (int i = 0; i < 100; ++i) radii[i] = 2 + Rational(18 * i, 99);
  fmt::print(
      "radial {}\n", measure_seconds([&] {
        require_proved(prove_radial_profile({-2, 2, 2}, a, {Rational(3, 10)}, radii, digits).cause);
      }));
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
