#include "kerrball/collocation/separable/completeness.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "kerrball/collocation/separable/certificate.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

std::vector<std::size_t> find_overlapping_eigenvalues(const std::vector<MatrixEigenvalue>& found) {
  struct Extent {
    Real low, high;  // of Im omega, exact
    std::size_t index;
  };
  std::vector<Extent> extents;
  for (std::size_t k = 0; k < found.size(); ++k) {
    const Real im = found[k].omega().imag();
    extents.push_back({im.lower(), im.upper(), k});
  }
  std::sort(extents.begin(), extents.end(),
            [](const Extent& x, const Extent& y) { return is_certainly_less(x.low, y.low); });
  std::set<std::size_t> overlapping;
  for (auto x = extents.begin(); x != extents.end(); ++x) {
    for (auto y = x + 1; y != extents.end() && !is_certainly_less(x->high, y->low); ++y) {
      if (found[x->index].omega().overlaps(found[y->index].omega())) {
        overlapping.insert({x->index, y->index});
      }
    }
  }
  return {overlapping.begin(), overlapping.end()};
}

std::vector<MatrixEigenvalue> prove_spectrum_complete(const std::vector<MatrixEigenvalue>& found,
                                                      const SeparatedSystem& system) {
  for (const MatrixEigenvalue& value : found) {
    if (!SeparatedProof::is_eigenvalue_of(system, value))
      throw Unproved(fmt::format(
          "found[{}] was proved for a different system: expected an eigenvalue of the given system",
          &value - found.data()));
  }
  const long rows = system.problem().grid.matrix_size();
  if (const std::size_t count = find_overlapping_eigenvalues(found).size(); count > 0) {
    throw Unproved(
        fmt::format("the balls of {} eigenvalues overlap: expected disjoint balls", count));
  }
  std::vector<MatrixEigenvalue> spectrum;
  for (const MatrixEigenvalue& value : found) {
    spectrum.insert(spectrum.end(), value.multiplicity(), value);
  }
  if (std::ssize(spectrum) != rows) {
    throw Unproved(
        fmt::format("only {} of the {} eigenvalues were isolated", spectrum.size(), rows));
  }
  return spectrum;
}

}  // namespace kerrball
