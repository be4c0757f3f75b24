// Reader for HDF5. The library is linked into a module (verify/check/hdf5) that is loaded on
// demand, so that other commands do not load it and its dependencies.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "verify/check/read/table.hpp"

namespace kerrball::check {

/// Called with the path and the shape of each dataset; the shape is 0 by 0 unless it is a matrix.
/// Returns the number of leading columns to read, or 0 to skip it.
using DatasetSelector = std::function<std::size_t(const std::string& path, std::size_t row_count,
                                                  std::size_t column_count)>;

/// Receives, in row-major order, the dataset that was selected last.
using DatasetConsumer = std::function<void(const std::vector<double>& values)>;

/// The module's entry point. Throws std::runtime_error if any object cannot be read.
extern "C" void kerrball_visit_hdf5(const std::string& path, const DatasetSelector& select,
                                    const DatasetConsumer& consume);

/// Whether the file has the HDF5 signature, possibly after a user block.
bool is_hdf5(const std::string& path);

/// The rows of the selected datasets, each dataset below a caption with its path. Throws BadInput.
Table read_hdf5(const std::string& path, const DatasetSelector& select);

}  // namespace kerrball::check
