// From a file to rows of exact numbers.
#pragma once

#include <memory>

#include "verify/check/read/limits.hpp"
#include "verify/check/schema/schema.hpp"

namespace kerrball::check {

class Source;

/// The rows of one table.
struct Dataset {
  std::shared_ptr<Source> source;
  /// Its number among the tables of a document, from 1; 0 if it is the only one.
  int table_number = 0;
  const Quantity* quantity = nullptr;
  Conventions conventions = {};
  SchemaSummary summary = {};
  std::vector<Row> rows = {};
  /// Other readings of its labels, for the diagnosis of a failure.
  std::vector<ReadOptions> alternatives = {};
};

/// A file, or a table in memory, which can be read again with other options.
class Source : public std::enable_shared_from_this<Source> {
 public:
  /// Without `bytes`, the file at `path` is read.
  Source(std::string path, ReadOptions options, std::optional<std::string> bytes = std::nullopt);

  const std::string& path() const { return path_; }
  /// The user's options.
  const ReadOptions& options() const { return options_; }

  /// One dataset for each table that names a result; at most `max_row_count` evenly spaced rows of
  /// each. Throws BadInput or SchemaError, whose message does not contain the path.
  std::vector<Dataset> read(const ReadOptions& options, std::size_t max_row_count = max_rows);

 private:
  void load_tables(const ReadOptions& options);

  std::string path_;
  ReadOptions options_;
  /// Kept only for JSON, whose tables depend on the quantity and on --columns.
  std::optional<std::string> bytes_;
  std::vector<Table> tables_;
  std::string tables_key_;
};

/// Throws BadInput if a row names a mode that does not exist.
std::vector<Row> parse_rows(Schema& schema, std::size_t max_row_count);

}  // namespace kerrball::check
