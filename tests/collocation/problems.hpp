// Collocation problems for the tests.
#pragma once

#include <string>

#include "kerrball/collocation/problem.hpp"
#include "tests/harness/fixtures.hpp"

namespace kerrball::testing::collocation_tests {

inline CollocationProblem make_problem(Gauge gauge, int s, int m, const std::string& a, Grid grid) {
  return {{s, m, Spin::parse(a)}, gauge, grid};
}

/// Any gauge and spin weight, |m| <= 4, |a| <= 0.999, and a grid up to `largest`. The spins 0 and
/// 0.999 come often.
inline CollocationProblem draw_problem(std::mt19937_64& generator, Grid smallest, Grid largest) {
  const auto draw = [&](int low, int high) {
    return static_cast<int>(draw_integer(generator, low, high));
  };
  const int kind = draw(0, 5);
  const int thousandths = kind == 0 ? 0 : kind == 1 ? 999 : draw(-999, 999);
  return {{draw(-2, 2), draw(-4, 4), Spin(Rational(thousandths, 1000))},
          draw(0, 1) == 0 ? Gauge::radial : Gauge::cauchy,
          {draw(smallest.n1, largest.n1), draw(smallest.n2, largest.n2)}};
}

inline std::string describe(const CollocationProblem& problem) {
  return std::string(to_string(problem.gauge)) + ", s = " + std::to_string(problem.sector.s) +
         ", m = " + std::to_string(problem.sector.m) + ", a = " + problem.sector.a.to_string() +
         ", " + problem.grid.to_string();
}

inline Complex draw_point(std::mt19937_64& generator, Precision precision) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  return Complex::from_double({uniform(generator), uniform(generator)}, precision);
}

}  // namespace kerrball::testing::collocation_tests
