// One line of the verifier's report.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "io/json.hpp"
#include "kerrball/kerr/labels.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball::verify {

struct Comparison {
  std::string name;
  bool passed = false;
  /// The human-readable result.
  std::string message = {};
  Json figures = Json::object();
};
using Comparisons = std::vector<Comparison>;

/// A computation that returns comparisons. If it throws Unproved, one failed comparison with this
/// name replaces them.
struct ComparisonTask {
  std::string name;
  std::function<Comparisons()> run;
};

/// Runs the tasks in parallel, and returns their comparisons in task order.
Comparisons run_comparison_tasks(const std::vector<ComparisonTask>& tasks, std::string_view stage,
                                 const Execution& execution);

/// A mode that the verifier tests.
struct Case {
  ModeLabel label;
  Spin a;

  /// "s = -2, (l, m, n) = (2, 2, 0), regular, a = 0.7".
  std::string name() const { return describe(label) + ", a = " + a.to_string(); }
};

}  // namespace kerrball::verify
