// Reading and writing files. Failures throw BadInput with the path and the system error.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace kerrball {

struct StreamCloser {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, StreamCloser>;
/// As fopen(): null on failure.
Stream open_stream(const std::string& path, const char* mode);

/// A read-write file with no name, which is deleted however the process ends. It is created in the
/// directory of `sibling_path`, or in $TMPDIR if that is empty, a device or a pipe.
Stream open_temporary_file(const std::string& sibling_path = "");

/// Opens or creates a file for reading and appending, with an exclusive lock. If another process
/// holds the lock, waits or throws. A file system without locks is not an error.
enum class LockPolicy { wait, reject };
Stream open_locked_file(const std::string& path, LockPolicy policy);

/// The final target of a symbolic link, which need not exist; any other path unchanged.
std::string resolve_symlinks(const std::string& path);

/// Whether the path is written in place. This includes a file that the process inherited open,
/// under any name: /dev/stdout, /dev/fd/3, a link to one, or the target of standard output.
bool is_device_or_pipe(const std::string& path);

/// Rejects a file that is larger than `max_bytes`.
std::string read_file(const std::string& path, std::size_t max_bytes);

/// Throws now if write_file() would fail later.
void require_writable(const std::string& path);

/// Writes all of `content` to an open file, whose `path` is used in error messages.
void write_all(int descriptor, std::string_view content, const std::string& path);

/// Makes the creation, renaming or removal of the file durable.
void sync_parent_directory(const std::string& path);

/// Writes a file atomically: the data goes to a temporary file, which commit() syncs and renames
/// over the target. Symbolic links are followed; a device or a pipe is written in place.
class FileWriter {
 public:
  explicit FileWriter(std::string path);
  ~FileWriter();
  FileWriter(const FileWriter&) = delete;
  FileWriter& operator=(const FileWriter&) = delete;

  /// Not buffered.
  void write(std::string_view content) const { write_all(descriptor_, content, path_); }
  void commit();

 private:
  std::string path_;
  std::string target_;
  std::string temporary_path_;  ///< empty if there is none to rename or remove
  Stream stream_;
  int descriptor_ = -1;
};

/// The same, in one call.
void write_file(const std::string& path, std::string_view content);

/// Throws BadInput: "cannot <action> '<path>': <errno's text>".
[[noreturn]] void throw_file_error(std::string_view action, const std::string& path);

}  // namespace kerrball
