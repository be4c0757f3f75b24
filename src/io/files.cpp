#include "io/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <random>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

namespace fs = std::filesystem;

constexpr int max_symlinks = 40;

fs::path read_link_target(const fs::path& link) {
  std::error_code ignored;
  return link.parent_path() / fs::read_symlink(link, ignored);
}

/// N, if the path is /dev/fd/N under any name of that directory, or a link to it like /dev/stdout.
std::optional<int> find_named_descriptor(fs::path path) {
  std::error_code ignored;
  for (int i = 0; i < max_symlinks; ++i, path = read_link_target(path)) {
    for (const char* directory : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
      if (!fs::equivalent(path.parent_path() / ".", directory, ignored)) continue;
      const std::string name = path.filename();
      int descriptor = 0;
      const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
      if (error == std::errc() && *end == '\0') return descriptor;
    }
    if (!fs::is_symlink(path, ignored)) break;
  }
  return std::nullopt;
}

std::string make_temporary_path(const fs::path& directory) {
  return directory / fmt::format(".kerrball-{}-{:x}", getpid(), std::random_device()());
}

bool is_open_as(const struct stat& file_status, int descriptor) {
  struct stat descriptor_status {};
  return fstat(descriptor, &descriptor_status) == 0 &&
         descriptor_status.st_dev == file_status.st_dev &&
         descriptor_status.st_ino == file_status.st_ino;
}

/// The descriptor through which this process inherited the file. Reopening the file would create a
/// second offset in it, and renaming over it would discard its contents.
std::optional<int> find_inherited_descriptor(const std::string& path) {
  if (const auto descriptor = find_named_descriptor(path)) return descriptor;
  struct stat path_status {};
  if (stat(path.c_str(), &path_status) != 0 || !S_ISREG(path_status.st_mode)) return std::nullopt;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_open_as(path_status, descriptor)) return descriptor;
  }
  return std::nullopt;
}

}  // namespace

Stream open_stream(const std::string& path, const char* mode) {
  return Stream(std::fopen(path.c_str(), mode));
}

Stream open_temporary_file(const std::string& sibling_path) {
  const char* const tmpdir = std::getenv("TMPDIR");
  fs::path directory = tmpdir != nullptr && *tmpdir != '\0' ? tmpdir : "/tmp";
  if (!sibling_path.empty() && !is_device_or_pipe(sibling_path))
    directory = fs::path(resolve_symlinks(sibling_path)).parent_path();
  const std::string path = make_temporary_path(directory);
  Stream stream = open_stream(path, "w+bx");
  if (!stream) throw_file_error("write", path);
  unlink(path.c_str());
  return stream;
}

Stream open_locked_file(const std::string& path, LockPolicy policy) {
  while (true) {
    Stream stream = open_stream(path, "a+b");
    if (!stream) throw_file_error("write", path);
    const int descriptor = fileno(stream.get());
    if (flock(descriptor, policy == LockPolicy::wait ? LOCK_EX : LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) throw BadInput("another run is writing " + quote(path));
      if (errno == EINTR) continue;
    }
    // The previous holder of the lock may have removed the file that was opened.
    struct stat path_status {};
    if (stat(path.c_str(), &path_status) != 0 && errno != ENOENT) throw_file_error("write", path);
    if (is_open_as(path_status, descriptor)) return stream;
  }
}

std::string resolve_symlinks(const std::string& path) {
  fs::path target = path;
  std::error_code ignored;
  for (int i = 0; i < max_symlinks && fs::is_symlink(target, ignored); ++i)
    target = read_link_target(target);
  return target;
}

bool is_device_or_pipe(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored) || find_inherited_descriptor(path);
}

void throw_file_error(std::string_view action, const std::string& path) {
  const std::string reason = std::generic_category().message(errno);
  throw BadInput(fmt::format("cannot {} {}: {}", action, quote(path), reason));
}

std::string read_file(const std::string& path, std::size_t max_bytes) {
  const auto stream = open_stream(path, "rb");
  if (!stream) throw_file_error("read", path);
  std::error_code unknown_size;
  const auto size = fs::file_size(path, unknown_size);
  bool too_large = !unknown_size && size > max_bytes;
  std::string content;
  std::array<char, 65536> block{};
  while (!too_large && std::feof(stream.get()) == 0) {
    content.append(block.data(), std::fread(block.data(), 1, block.size(), stream.get()));
    if (std::ferror(stream.get()) != 0) throw_file_error("read", path);
    too_large = content.size() > max_bytes;
  }
  if (too_large) {
    throw BadInput(
        fmt::format("{} exceeds the size limit of {} MiB", quote(path), max_bytes >> 20));
  }
  return content;
}

void require_writable(const std::string& path) {
  std::error_code ignored;
  if (path.empty() || fs::is_directory(path, ignored)) {
    errno = path.empty() ? ENOENT : EISDIR;
    throw_file_error("write", path);
  }
  if (const auto descriptor = find_inherited_descriptor(path)) {
    const int flags = fcntl(*descriptor, F_GETFL);
    if (flags != -1 && (flags & O_ACCMODE) != O_RDONLY) return;
    errno = EBADF;
    throw_file_error("write", path);
  }
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) throw_file_error("write", path);
  if (is_device_or_pipe(path)) return;
  const fs::path directory = fs::path(resolve_symlinks(path)).parent_path() / ".";
  if (access(directory.c_str(), W_OK) != 0) throw_file_error("write", path);
}

void write_all(int descriptor, std::string_view content, const std::string& path) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) throw_file_error("write", path);
    if (written > 0) content.remove_prefix(written);
  }
}

void sync_parent_directory(const std::string& path) {
  const fs::path directory = fs::path(resolve_symlinks(path)).parent_path() / ".";
  const int descriptor = open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor == -1) {
    sync();  // the directory is writable but not readable
    return;
  }
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  // These two mean that the file system has nothing to sync: fsync(2).
  if (error == 0 || error == EINVAL || error == ENOTSUP) return;
  errno = error;
  throw_file_error("sync the directory of", path);
}

FileWriter::FileWriter(std::string path) : path_(std::move(path)) {
  if (const auto inherited = find_inherited_descriptor(path_)) {
    descriptor_ = *inherited;
    return;
  }
  if (is_device_or_pipe(path_)) {
    stream_ = open_stream(path_, "ab");
  } else {
    target_ = resolve_symlinks(path_);
    temporary_path_ = make_temporary_path(fs::path(target_).parent_path());
    stream_ = open_stream(temporary_path_, "wbx");
  }
  if (!stream_) throw_file_error("write", path_);
  descriptor_ = fileno(stream_.get());
  if (struct stat old_status{};
      !temporary_path_.empty() && stat(target_.c_str(), &old_status) == 0) {
    fchmod(descriptor_, old_status.st_mode & 0777);
  }
}

FileWriter::~FileWriter() {
  if (!temporary_path_.empty()) unlink(temporary_path_.c_str());
}

void FileWriter::commit() {
  if (temporary_path_.empty()) return;
  if (fsync(descriptor_) != 0 || std::rename(temporary_path_.c_str(), target_.c_str()) != 0) {
    throw_file_error("write", path_);
  }
  temporary_path_.clear();
  sync_parent_directory(target_);
}

void write_file(const std::string& path, std::string_view content) {
  FileWriter file(path);
  file.write(content);
  file.commit();
}

}  // namespace kerrball
