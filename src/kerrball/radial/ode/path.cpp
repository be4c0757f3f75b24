#include "kerrball/radial/ode/path.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "kerrball/radial/ode/step.hpp"
#include "kerrball/radial/ode/transfer.hpp"
#include "kerrball/support/float_environment.hpp"

namespace kerrball::ode {
namespace {

/// Above this precision, multiplications dominate the cost of a step.
constexpr Precision adjusted_step_bits = 600;

/// The end of the longest run of steps from `first` that have its limb count and end in the region.
std::size_t find_run_end(const std::vector<LaneStep>& steps, std::size_t first,
                         const Region& in_region) {
  std::size_t end = first;
  while (end < steps.size() && steps[end].limb_count == steps[first].limb_count &&
         in_region(steps[end].step->get_vertex())) {
    ++end;
  }
  return end;
}

}  // namespace

Complex to_vertex(std::complex<double> x) { return Complex::from_double(x, error_precision); }

Complex PathStep::get_vertex() const { return exact ? *exact : to_vertex(to); }

std::vector<SolutionState> propagate_to_vertices(const Equation& equation, SolutionState solution,
                                                 const Path& path, const Region& in_region,
                                                 std::span<const std::size_t> indices) {
  const FloatEnvironmentGuard float_environment;
  std::vector<LaneStep> steps = prepare_lane_steps(equation, solution.x, path);
  for (const std::size_t index : indices) steps.at(index).is_output = true;
  std::vector<SolutionState> states;
  states.reserve(indices.size());
  for (std::size_t i = 0; i < steps.size() && solution.is_finite();) {
    if (steps[i].limb_count != 0) {
      const std::size_t end = find_run_end(steps, i, in_region);
      if (end == i) break;
      std::vector<SolutionState> found =
          take_lane_steps(equation, solution, std::span(steps).subspan(i, end - i));
      solution = found.back();
      if (!steps[end - 1].is_output) found.pop_back();
      std::ranges::move(found, std::back_inserter(states));
      i = end;
      continue;
    }
    // The bounds of a following lane step assume that this vertex is not moved.
    const bool is_movable = !steps[i].is_output && !path[i].exact && i + 1 < steps.size() &&
                            steps[i + 1].limb_count == 0;
    Complex to = path[i].get_vertex();
    if (is_movable && path[i].bits > adjusted_step_bits)
      to = adjust_step_end(equation, solution.x, to);
    if (!in_region(to)) break;
    solution = take_step(equation, solution, to, path[i].bits);
    if (steps[i++].is_output) states.push_back(solution);
  }
  while (states.size() < indices.size())
    states.push_back(SolutionState::make_unbounded(path[indices[states.size()]].get_vertex()));
  return states;
}

SolutionState propagate_along_path(const Equation& equation, SolutionState solution,
                                   const Path& path, const Region& in_region) {
  if (path.empty()) return solution;
  const std::array last{path.size() - 1};
  return std::move(propagate_to_vertices(equation, std::move(solution), path, in_region, last)[0]);
}

}  // namespace kerrball::ode
