// Scattering amplitudes for lists of labels, spins and frequencies. See docs/guides/scattering.md.
#pragma once

#include <vector>

#include "kerrball/scattering/amplitudes.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

struct ScatterRequest {
  std::vector<int> s = {-2};
  std::vector<int> l = {};
  std::vector<int> m = {};
  std::vector<Spin> spins = {};
  std::vector<ComplexRational> omega = {};  ///< M omega
  long digits = 30;
  CutSide side = CutSide::none;
};

/// Returns the labels of the request. Throws BadInput if a parameter is out of range.
std::vector<HarmonicLabel> validate_scatter_request(const ScatterRequest& request);

/// Every combination with l >= max(|m|, |s|), ordered by s, l, m, spin and frequency. An undefined
/// or unproved amplitude has a cause. Throws BadInput before any computation.
std::vector<Amplitudes> certified_amplitudes(const ScatterRequest& request,
                                             const Execution& execution = {});

}  // namespace kerrball
