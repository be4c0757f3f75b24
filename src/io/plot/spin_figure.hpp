// Any quantity of a report's rows against the spin.
#pragma once

#include <string>
#include <vector>

#include "io/plot/figure.hpp"
#include "io/value.hpp"

namespace kerrball::plot {

/// A quantity is a key of list_row_cells(), with an optional prefix re_, im_, abs_, arg_ or value_.
/// Each has a panel, or two if it is complex and has no prefix. Rows that differ only in the spin
/// form a line. Throws BadInput, which lists the valid keys, if no row has a quantity.
Figure make_spin_figure(const Value& rows, const std::vector<std::string>& quantities);

}  // namespace kerrball::plot
