// The collocation matrices as output.
#pragma once

#include <memory>
#include <vector>

#include "io/report.hpp"
#include "kerrball/study/operators.hpp"

namespace kerrball {

Report make_operator_report(const OperatorRequest& request, long digits, bool with_eigenvectors,
                            const std::shared_ptr<const std::vector<OperatorMatrices>>& operators);

}  // namespace kerrball
