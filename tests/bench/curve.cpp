// The time to prove (2, 2, 0) on [0, 0.999], and to evaluate it in doubles.
#include <algorithm>
#include <complex>
#include <ctime>
#include <random>
#include <vector>

#include <fmt/format.h>

#include "kerrball/curves/prove.hpp"

namespace {

double measure_min_cpu_seconds(int repetition_count, const auto& work) {
  double best = 1e300;
  for (int round = 0; round < repetition_count; ++round) {
    const std::clock_t start = std::clock();
    work();
    best = std::min(best, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return best;
}

}  // namespace

int main() {
  using namespace kerrball;
  std::optional<Curve> curve;
  const double proof = measure_min_cpu_seconds(3, [&] {
    curve = prove_curve({-2, 2, 2, 0}, 0, Rational(999, 1000), {15}, {.threads = 1});
  });
  fmt::print("proof, 15 digits, {} pieces, to a = {}: {:.2f} s (target: 10 s)\n",
             curve->pieces().size(), curve->to().to_string(), proof);

  constexpr std::size_t count = 1000000;
  std::mt19937_64 generator(1);
  std::uniform_real_distribution<double> uniform(0, 0.999);
  std::vector<double> spins(count);
  for (double& a : spins) a = uniform(generator);
  std::vector<std::complex<double>> values(count);
  const double single = measure_min_cpu_seconds(5, [&] {
    for (std::size_t k = 0; k < count; ++k) values[k] = curve->omega(spins[k]).value;
  });
  double bound = 0;
  const double array = measure_min_cpu_seconds(5, [&] { bound = curve->omega(spins, values); });
  fmt::print("omega at random spins, one a call: {:.1f} ns (target: 50 ns)\n",
             1e9 * single / count);
  fmt::print("omega at random spins, as an array: {:.1f} ns; the largest bound is {:.2g}\n",
             1e9 * array / count, bound);
}
