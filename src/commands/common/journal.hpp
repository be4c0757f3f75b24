// The finished cells of a job in progress, kept on disk.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <string_view>

#include "io/files.hpp"
#include "io/syncer.hpp"
#include "io/value.hpp"

namespace kerrball {

/// A file of lines "CHECKSUM JSON": first the format and parameters, then [cell, rows] for each
/// finished cell. A truncated or corrupt line fails its checksum, and its cell is recomputed.
class Journal {
 public:
  /// Opens or creates the file, and locks it. Throws BadInput if another run holds it, or if it was
  /// written with other parameters.
  Journal(std::string path, const Value& parameters);

  /// The rows, by cell, that were in the file when it was opened. Call it once.
  std::map<std::size_t, Value> take_finished();
  /// Safe to call from any thread. Throws BadInput if the disk is full.
  void append(std::size_t cell, const Value& rows);
  /// Deletes the file, once the result has been written.
  void remove();

 private:
  /// False if the file is new, or is truncated within its header.
  bool read_records(const Value& header);
  void write_line(std::string_view record);

  std::string path_;
  /// The only descriptor: on SMB a lock blocks all others, and on NFS closing one releases it.
  Stream stream_;
  Syncer syncer_;
  std::map<std::size_t, Value> finished_;
  std::mutex mutex_;
};

}  // namespace kerrball
