#include "kerrball/collocation/chebyshev_series.hpp"

namespace kerrball {

// T_k comes from T_(k/2): the three-term recurrence would widen the balls exponentially.
Complex ChebyshevSeries::operator()(const Real& y) const {
  std::vector<Real> t = {Real(1, y.precision()), axis_ == Axis::x ? y : 2 * y - 1};
  Complex sum;
  for (std::size_t k = 0; k < coefficients().size(); ++k) {
    if (k >= 2) t.push_back(2 * t[k / 2] * t[k - k / 2] - t[k % 2]);
    sum += coefficients()[k] * t[k];
  }
  return sum;
}

ChebyshevSeries ChebyshevSeries::derivative() const {
  ChebyshevSeries result = *this;
  result.polynomial_ = Complex(axis_ == Axis::x ? 1 : 2, 2) * polynomial_.derivative();
  return result;
}

}  // namespace kerrball
