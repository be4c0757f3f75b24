#include "verify/comparison.hpp"

#include "kerrball/support/errors.hpp"

namespace kerrball::verify {

Comparisons run_comparison_tasks(const std::vector<ComparisonTask>& tasks, std::string_view stage,
                                 const Execution& execution) {
  std::vector<Comparisons> task_results(tasks.size());
  parallel_for(tasks.size(), execution, stage, [&](std::size_t i) {
    try {
      task_results[i] = tasks[i].run();
    } catch (const Unproved& failure) {
      task_results[i] = {{tasks[i].name, false, std::string("unproved: ") + failure.what()}};
    }
  });
  Comparisons comparisons;
  for (const Comparisons& task_result : task_results)
    comparisons.insert(comparisons.end(), task_result.begin(), task_result.end());
  return comparisons;
}

}  // namespace kerrball::verify
