#include "commands/common/journal.hpp"

#include <unistd.h>

#include <fmt/format.h>

#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/report.hpp"
#include "kerrball/support/checksum.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

std::string prepend_checksum(std::string_view text) {
  return fmt::format("{} {}", compute_checksum(text), text);
}

/// The record on a line; null if the line is corrupt.
Value parse_checked_record(std::string_view line) {
  const std::string_view text = line.substr(line.find(' ') + 1);
  return prepend_checksum(text) == line ? parse_json_value(text) : Value();
}

}  // namespace

Journal::Journal(std::string path, const Value& parameters)
    : path_(std::move(path)),
      stream_(open_locked_file(path_, LockPolicy::reject)),
      syncer_(fileno(stream_.get()), path_) {
  const Value header = {{"format", file_format_version}, {"parameters", parameters}};
  if (read_records(header)) return;
  if (ftruncate(fileno(stream_.get()), 0) != 0) throw_file_error("write", path_);
  write_line(format_json_value(header));
  // Later lines are useless unless the header and the directory entry are durable.
  if (fsync(fileno(stream_.get())) != 0) throw_file_error("write", path_);
  sync_parent_directory(path_);
}

bool Journal::read_records(const Value& header) {
  if (std::fseek(stream_.get(), 0, SEEK_SET) != 0) throw_file_error("read", path_);
  InputFile file(stream_.get(), path_);
  std::string line;
  if (!file.read_line(line)) return false;
  if (file.ends_within_line() && prepend_checksum(format_json_value(header)).starts_with(line))
    return false;
  const Value stored_header = parse_checked_record(line);
  if (stored_header.kind() != Value::Kind::record) {
    throw BadInput(quote(path_) +
                   " is corrupt, or is not a kerrball journal; remove it to start again");
  }
  require_known_format(stored_header["format"], path_);
  require_same_parameters(stored_header["parameters"], header["parameters"], path_);
  while (file.read_line(line)) {
    const Value record = parse_checked_record(line);
    if (record.kind() == Value::Kind::list && record.items().size() == 2)
      finished_[record.items()[0].to_long()] = record.items()[1];
  }
  if (file.ends_within_line()) write_all(fileno(stream_.get()), "\n", path_);
  return true;
}

std::map<std::size_t, Value> Journal::take_finished() { return std::move(finished_); }

void Journal::append(std::size_t cell, const Value& rows) {
  try {
    write_line(fmt::format("[{},{}]", cell, format_json_value(rows)));
  } catch (const BadInput& error) {
    throw BadInput(
        fmt::format("{}; the finished modes are kept, and the same command resumes", error.what()));
  }
}

void Journal::remove() { unlink(path_.c_str()); }

void Journal::write_line(std::string_view record) {
  const std::string line = prepend_checksum(record) + "\n";
  const std::lock_guard lock(mutex_);
  write_all(fileno(stream_.get()), line, path_);
  syncer_.notify_write();
}

}  // namespace kerrball
