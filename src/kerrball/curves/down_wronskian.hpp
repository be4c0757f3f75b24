// V: the Wronskian W(down, in) of scattering/radial_solutions.hpp times the pole factors of H. See
// docs/proofs/curve-quantities.md.
#pragma once

#include <span>

#include "kerrball/analytic/function.hpp"
#include "kerrball/radial/wide/pole_free.hpp"

namespace kerrball::curves {

/// An upper bound of |V| on the boxes for which `radial` was bounded, with Re omega > 0. If it is
/// finite, V is analytic wherever H is proved to be.
Real bound_down_wronskian(int s, int m, const PoleFreeWronskian& radial,
                          std::span<const ParameterBox> boundary);

/// Encloses V at a real spin, to about `bits` relative bits. Not finite unless Re omega > 0.
Complex enclose_down_wronskian(const Sector& sector, const PoleFreeWronskian& radial,
                               const ComplexPair& point, Precision bits);

}  // namespace kerrball::curves
