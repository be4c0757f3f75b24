// Progress reports of the steps of a study.
#pragma once

#include <string>
#include <string_view>

#include "kerrball/support/parallel.hpp"

namespace kerrball {

/// Forwards progress to `outer`, which must outlive the result, with `prefix` before each stage.
inline Execution prefix_progress(const Execution& outer, const std::string& prefix) {
  return {outer.threads, [&outer, prefix](std::string_view stage, double fraction) {
            outer.report_progress(prefix + std::string(stage), fraction);
          }};
}

}  // namespace kerrball
