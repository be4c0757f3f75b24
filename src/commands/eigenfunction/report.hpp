// Eigenfunctions as output. See docs/guides/eigenfunctions.md.
#pragma once

#include <memory>
#include <vector>

#include "io/report.hpp"
#include "kerrball/study/eigenfunction/eigenfunction.hpp"

namespace kerrball {

/// The keys of a single eigenfunction are at the top level of the results; several are listed
/// under "eigenfunctions".
Report make_eigenfunction_report(const EigenfunctionRequest& request,
                                 const std::shared_ptr<const std::vector<Eigenfunction>>& results);

void write_eigenfunction_text(Output& output, const Eigenfunction& result,
                              const EigenfunctionRequest& request);

}  // namespace kerrball
