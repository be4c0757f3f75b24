// Option tables, through the interface that Python uses.
#include <algorithm>
#include <set>
#include <string>

#include <boost/test/unit_test.hpp>

#include "commands/common/command.hpp"
#include "commands/common/parsers.hpp"
#include "kerrball/support/errors.hpp"
#include "tests/harness/assertions.hpp"
#include "tests/harness/program.hpp"

namespace kerrball::testing {
namespace {

Report run_with_keywords(const std::string& name, const Value& keywords) {
  Invocation invocation(*std::ranges::find(list_commands(), name, &CommandDefinition::name));
  invocation.load_keywords(keywords);
  return invocation.run();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(option_tables)

BOOST_AUTO_TEST_CASE(typed_keywords_match_command_line) {
  const Report report = run_with_keywords("spectrum", {{"m", 2},
                                                       {"a", Value::List{0, Rational(7, 10)}},
                                                       {"grid", Value::List{6, 2}},
                                                       {"coarse", "none"},
                                                       {"confirm", false},
                                                       {"all", false},
                                                       {"method", nullptr}});
  BOOST_TEST(
      format_report(report, Format::json) ==
      run_program("spectrum -m 2 -a 0,0.7 --grid 6x2 --coarse none --no-confirm --format json")
          .out);
  const Value row = report.results["modes"].materialize().items().back();
  BOOST_CHECK(row["a"].kind() == Value::Kind::rational);
  BOOST_CHECK(row["matrix_omega"].kind() == Value::Kind::complex_ball);
}

BOOST_AUTO_TEST_CASE(errors_name_keywords) {
  const auto run_mode = [](const Value& more_keywords) {
    Value keywords = {{"l", 2}, {"m", 2}, {"a", 0}};
    keywords.update(more_keywords);
    run_with_keywords("mode", keywords);
  };
  CHECK_THROWS_WITH(run_mode({{"l_max", 5}}), BadInput, "l_max requires with");
  CHECK_THROWS_WITH(run_mode({{"digits", "--digits"}}), BadInput, "digits: '--digits' is not");
  CHECK_THROWS_WITH(run_mode({{"output", "t.h5"}}), BadInput, "output: 't.h5'");
  CHECK_THROWS_WITH(run_mode({{"prove_label", 1}}), BadInput,
                    "prove_label: expected true or false");
  CHECK_THROWS_WITH(run_mode({{"unit", 1}}), BadInput, "mode has no option 'unit'");
  CHECK_THROWS_WITH(
      run_with_keywords("spectrum",
                        {{"m", 2}, {"a", 0}, {"confirm", false}, {"list_missed", true}}),
      BadInput, "list_missed cannot be combined with confirm=False");
}

BOOST_AUTO_TEST_CASE(stores_each_occurrence_of_repeatable_option) {
  std::string stored;
  OptionTable options;
  options
      .add(
          "--term", "X", make_string_parser(), [&](const std::string& term) { stored += term; }, "")
      .mark_repeatable();
  options.load({{"--term", "b"}, {"--term", Value::List{"a", "c"}}});
  BOOST_TEST(stored == "bac");
}

BOOST_AUTO_TEST_CASE(every_table_is_consistent) {
  for (const CommandDefinition& definition : list_commands()) {
    const Invocation invocation(definition);
    std::set<std::string> keywords;
    for (const Option& option : invocation.options().options()) {
      BOOST_TEST_INFO_SCOPE(definition.name + " " + option.flag);
      BOOST_TEST(keywords.insert(option.keyword).second);
      BOOST_TEST((!option.help.empty() && !option.group.empty()));
      for (const auto* flags : {&option.dependencies, &option.exclusions}) {
        for (const std::string& flag : *flags)
          BOOST_TEST(invocation.options().find(flag) != nullptr);
      }
      if (!option.default_text.empty()) BOOST_CHECK_NO_THROW(option.store(option.default_text));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace kerrball::testing
