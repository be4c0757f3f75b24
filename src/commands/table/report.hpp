// A table of modes as output. See docs/guides/tables.md.
#pragma once

#include <string>

#include "io/report.hpp"

namespace kerrball {

/// The table, with its conventions and the command that produces it. It has no warnings yet.
Report make_table_report(const Value& parameters, const Value& rows);

/// The first line of the text format, without its line ending.
std::string format_table_command_comment(const Value& parameters);

}  // namespace kerrball
