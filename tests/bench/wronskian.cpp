// The Wronskian against the continued fraction for (2, 2, 0), and its cost as a nears 1.
//   bench_wronskian          both comparisons; exit code 1 if a target is missed
//   bench_wronskian DIGITS   one proof by the Wronskian alone
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <stdexcept>
#include <string>

#include "kerrball/modes/find.hpp"

namespace {

using namespace kerrball;

struct Proof {
  Branch branch;
  const char* spin;
  ProofOptions options;
};

struct TimedProof {
  double seconds;
  KerrEnclosure mode;
};

/// CPU time, from the guess that continuation gives.
TimedProof run_proof(const Proof& proof) {
  const Spin a = Spin::parse(proof.spin);
  const LocatedMode located = locate_mode({-2, 2, 2, 0, proof.branch}, {a}).front();
  if (!located.guess) throw std::runtime_error(located.cause);
  const std::clock_t start = std::clock();
  const KerrEnclosure mode = prove_mode({-2, 2, a}, *located.guess, proof.options);
  return {static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, mode};
}

/// The minimum time of each proof. They alternate, so that both see the same machine load.
std::array<double, 2> compare_times(const Proof& first, const Proof& second, int rounds) {
  std::array<double, 2> best{INFINITY, INFINITY};
  for (int round = 0; round < rounds; ++round) {
    const TimedProof first_result = run_proof(first), second_result = run_proof(second);
    if (first_result.mode.sector().a == second_result.mode.sector().a &&
        !first_result.mode.omega().overlaps(second_result.mode.omega()))
      throw std::runtime_error(fmt::format(
          "the two methods disagree at a = {}: omega = {}{:+}i and {}{:+}i, expected overlapping "
          "enclosures",
          first_result.mode.sector().a.to_string(), first_result.mode.omega().approx().real(),
          first_result.mode.omega().approx().imag(), second_result.mode.omega().approx().real(),
          second_result.mode.omega().approx().imag()));
    best = {std::min(best[0], first_result.seconds), std::min(best[1], second_result.seconds)};
  }
  return best;
}

bool check_targets() {
  const auto [moderate, extreme] =
      compare_times({Branch::retrograde, "0.9", {30, Method::wronskian}},
                    {Branch::retrograde, "0.999999", {30, Method::wronskian}}, 10);
  fmt::print(
      "retrograde, 30 digits: a = 0.9 {:.4f} s, a = 0.999999 {:.4f} s, ratio {:.1f} (target: at "
      "most 300)\n",
      moderate, extreme, extreme / moderate);
  const auto [wronskian, fraction] =
      compare_times({Branch::prograde, "0.7", {1000, Method::wronskian}},
                    {Branch::prograde, "0.7", {1000, Method::leaver}}, 3);
  fmt::print(
      "a = 0.7, 1000 digits: Wronskian {:.2f} s, continued fraction {:.2f} s, ratio {:.1f} "
      "(target: at least 5)\n",
      wronskian, fraction, fraction / wronskian);
  return extreme <= 300 * moderate && fraction >= 5 * wronskian;
}

}  // namespace

int main(int count, char** arguments) try {
  if (count == 1) return check_targets() ? 0 : 1;
  const long digits = std::stol(arguments[1]);
  fmt::print("a = 0.7, {} digits: Wronskian {:.2f} s\n", digits,
             run_proof({Branch::prograde, "0.7", {digits, Method::wronskian}}).seconds);
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\nusage: bench_wronskian [DIGITS]\n", failure.what());
  return 2;
}
