// All eigenvalues of a dense complex matrix, each in a proved ball.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "kerrball/ball/matrix.hpp"
#include "kerrball/eigen/enclosure.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Encloses one square matrix, in balls that shrink as the precision grows.
using MatrixSource = std::function<Matrix(Precision)>;

/// One enclosure for each row, all of which satisfy has_digits(). Chooses the working precision and
/// increases it when a proof fails. Throws Unproved if an entry is not finite or the precision
/// reaches its limit, and BadInput if the job is too large.
std::vector<MatrixEnclosure> certified_eigenvalues(const MatrixSource& assemble, long digits,
                                                   const Execution& execution = {});

/// The bytes that certified_eigenvalues() needs at its first precision, the matrix included.
double estimate_qr_memory(long rows, long digits);

/// The arithmetic back end in use: the fastest that this processor runs, or the one named by the
/// environment variable KERRBALL_KERNEL. Throws BadInput if that one is unknown or cannot run.
std::string_view get_kernel_name();

namespace eigen {

struct Engine;

/// As above, with the back end of `engine`.
std::vector<MatrixEnclosure> certified_eigenvalues(const MatrixSource& assemble, long digits,
                                                   const Engine& engine);

/// The number of 50-bit limbs of the first QR attempt.
int choose_initial_schur_limbs(long rows);

}  // namespace eigen

}  // namespace kerrball
