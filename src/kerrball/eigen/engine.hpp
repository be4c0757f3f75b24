// The threads and the arithmetic back end of the eigensolver.
#pragma once

#include "kerrball/eigen/kernels/dispatch.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball::eigen {

struct Engine {
  Execution execution = {};
  const Kernel* kernel = &get_default_kernel();

  /// Runs body(0), ..., body(count - 1) for a matrix of `rows` rows; serially if it is too small to
  /// amortise thread creation.
  void for_each(long count, long rows, const std::function<void(long)>& body) const {
    parallel_for(count, rows < 48 ? 1 : execution.thread_count(), body);
  }
  /// One call for each row.
  void for_each(long rows, const std::function<void(long)>& body) const {
    for_each(rows, rows, body);
  }
};

}  // namespace kerrball::eigen
