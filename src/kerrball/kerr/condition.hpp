// Interface of the radial and the angular quasinormal-mode conditions.
#pragma once

#include "kerrball/analytic/function.hpp"

namespace kerrball {

/// A function f(omega, A), usually tuned for a centre near the mode. Where its enclosure is finite,
/// f vanishes if and only if its differential equation has a solution that satisfies the boundary
/// conditions.
class ModeCondition : public AnalyticFunction {};

}  // namespace kerrball
