// A convergence study as output. See docs/guides/convergence.md.
#pragma once

#include <vector>

#include "io/report.hpp"
#include "kerrball/study/convergence/convergence.hpp"

namespace kerrball {

Report make_convergence_report(const ConvergenceRequest& request,
                               const std::vector<ConvergenceSeries>& all_series);

}  // namespace kerrball
