// The exact images of a curve under the symmetries of docs/reference/conventions.md.
// Curve::mirrored() is a third.
#pragma once

#include "kerrball/curves/curve.hpp"

namespace kerrball::python {

/// The curve of -m on the opposite spins: (m, -a) has the modes of (-m, a).
Curve negate_spin(const Curve& curve);

/// The curve of -s, which has the same omega, and A(-s) = A(s) + 2s. It has no excitation factor.
Curve negate_spin_weight(const Curve& curve);

/// Concatenates two curves that have the same label, and contain the same mode where the first ends
/// and the second starts.
Curve join_curves(const Curve& below, const Curve& above);

}  // namespace kerrball::python
