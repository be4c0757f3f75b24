// The plot of a convergence study.
#pragma once

#include "io/plot/figure.hpp"
#include "kerrball/study/convergence/convergence.hpp"

namespace kerrball {

/// A single series is drawn with its radial and angular errors and its fits. Several series get one
/// row of panels for each spin and one column for each branch.
plot::Figure make_convergence_figure(const std::vector<ConvergenceSeries>& all_series,
                                     VariedAxis varied);

}  // namespace kerrball
