#include "io/plot/gnuplot.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <system_error>
#include <thread>

#include "io/files.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"

extern "C" char** environ;

namespace kerrball::plot {
namespace {

/// Unlike a pipe, a temporary file cannot block or break while gnuplot runs.
class AnonymousFile {
 public:
  int descriptor() const { return fileno(stream_.get()); }
  void rewind() const { lseek(descriptor(), 0, SEEK_SET); }

  std::string read_all() const {
    rewind();
    std::string bytes;
    std::array<char, 65536> buffer{};
    for (ssize_t n = 0; (n = read(descriptor(), buffer.data(), buffer.size())) > 0;) {
      bytes.append(buffer.data(), n);
    }
    return bytes;
  }

 private:
  Stream stream_ = open_temporary_file();
};

pid_t start_gnuplot(const AnonymousFile& input, const AnonymousFile& output,
                    const AnonymousFile& errors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  std::string program = "gnuplot";
  std::string default_settings_flag = "--default-settings";
  const std::array<char*, 3> arguments = {program.data(), default_settings_flag.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == 0) return child;
  throw GnuplotFailure("cannot run gnuplot (" + std::generic_category().message(error) +
                       "); install it, for example with: apt install gnuplot-nox");
}

/// Whether the child succeeded, or its status is unavailable because the host ignores SIGCHLD.
bool wait_for_child(pid_t child) {
  int status = 0;
  try {
    while (waitpid(child, &status, WNOHANG) == 0) {
      check_interrupt();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  } catch (...) {
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    throw;
  }
  return status == 0;
}

/// gnuplot does not detect a full disk, so the image can be truncated.
bool is_complete_image(std::string_view image, FileType type) {
  constexpr std::array end_markers = {"</svg>", "IEND", "%%EOF"};
  constexpr std::size_t tail_length = 16;
  if (image.size() > tail_length) image.remove_prefix(image.size() - tail_length);
  return image.find(end_markers.at(static_cast<int>(type))) != std::string_view::npos;
}

}  // namespace

std::string run_gnuplot(std::string_view script, FileType type) {
  const AnonymousFile input;
  const AnonymousFile output;
  const AnonymousFile errors;
  write_all(input.descriptor(), script, "a temporary file");
  input.rewind();
  const bool succeeded = wait_for_child(start_gnuplot(input, output, errors));
  std::string image = output.read_all();
  if (succeeded && is_complete_image(image, type)) return image;
  const std::string log = errors.read_all();
  const std::string_view last_line = trim(split(trim(log), '\n').back());
  throw GnuplotFailure("gnuplot failed" + (last_line.empty() ? "" : " with " + quote(last_line)) +
                       "; version 5.2.6 or later is required, with cairo for PNG and PDF");
}

}  // namespace kerrball::plot
