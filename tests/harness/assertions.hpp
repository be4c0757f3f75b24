// Assertions and preconditions that extend Boost.Test.
#pragma once

#include <string_view>

#include <boost/test/unit_test.hpp>

#include "tests/harness/fixtures.hpp"

/// Checks that `expression` throws `Exception` with `fragment` in its message, which identifies the
/// guard that fired.
#define CHECK_THROWS_WITH(expression, Exception, fragment)                        \
  BOOST_CHECK_EXCEPTION(expression, Exception, [&](const Exception& thrown_) {    \
    return ::kerrball::testing::check_message_contains(thrown_.what(), fragment); \
  })

namespace kerrball::testing {

inline bool check_message_contains(std::string_view message, std::string_view fragment) {
  const bool is_found = message.find(fragment) != std::string_view::npos;
  if (!is_found) BOOST_TEST_MESSAGE("expected \"" << fragment << "\" in \"" << message << '"');
  return is_found;
}

/// A decorator that reports its test case as skipped when KERRBALL_EFFORT is below `min_effort`.
inline boost::unit_test::precondition requires_effort(Effort min_effort) {
  return boost::unit_test::precondition([min_effort](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result result(get_effort() >= min_effort);
    result.message() << "requires a higher KERRBALL_EFFORT";
    return result;
  });
}

/// A decorator that reports its test case as skipped when ../shared/published is absent.
inline boost::unit_test::precondition requires_published_files() {
  return boost::unit_test::precondition([](boost::unit_test::test_unit_id) {
    boost::test_tools::assertion_result result(find_published_file("").has_value());
    result.message() << "requires the directory ../shared/published";
    return result;
  });
}

}  // namespace kerrball::testing
