// Selects the reader for a file's contents.
#pragma once

#include "verify/check/read/json_table.hpp"

namespace kerrball::check {

/// The tables of delimited text, JSON, LaTeX or Markdown, optionally compressed with gzip. Only a
/// LaTeX or Markdown document can have several. Throws BadInput.
std::vector<Table> read_tables(std::string_view bytes, const JsonVocabulary& vocabulary);

}  // namespace kerrball::check
