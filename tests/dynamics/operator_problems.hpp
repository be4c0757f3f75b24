// Operator problems for the tests.
#pragma once

#include <string>

#include "kerrball/dynamics/problem.hpp"
#include "tests/collocation/problems.hpp"

namespace kerrball::testing::operator_tests {

using collocation_tests::draw_problem;
using collocation_tests::make_problem;

inline Matrix make_column(const std::vector<Complex>& values) {
  Matrix column(std::ssize(values), 1, values[0].precision());
  for (long i = 0; i < column.rows(); ++i) column.set(i, 0, values[i]);
  return column;
}

/// The problem of a row of tests/data/operator.
inline OperatorProblem read_problem(const std::map<std::string, std::string>& row) {
  const std::string& grid = row.at("grid");
  return {
      .collocation = make_problem(row.at("gauge") == "radial" ? Gauge::radial : Gauge::cauchy,
                                  std::stoi(row.at("s")), std::stoi(row.at("m")), row.at("a"),
                                  {std::stoi(grid), std::stoi(grid.substr(grid.find('x') + 1))}),
      .derivatives = row.contains("derivatives") ? std::stoi(row.at("derivatives")) : 0};
}

}  // namespace kerrball::testing::operator_tests
