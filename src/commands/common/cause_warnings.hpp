// Warnings for results that record why they are incomplete.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "io/report.hpp"

namespace kerrball {

/// Adds one warning for each distinct `cause`, with describe() of its first result.
template <class Result>
void add_cause_warnings(Report& report, const std::vector<Result>& results, const auto& describe) {
  std::vector<const Result*> first_results;
  std::map<std::string, long> counts;
  for (const Result& result : results) {
    if (!result.cause.empty() && counts[result.cause]++ == 0) first_results.push_back(&result);
  }
  for (const Result* result : first_results) {
    const long other_count = counts[result->cause] - 1;
    report.add_unproved(fmt::format("for {}{}: {}", describe(*result),
                                    other_count > 0 ? fmt::format(" and {} more", other_count) : "",
                                    result->cause));
  }
}

}  // namespace kerrball
