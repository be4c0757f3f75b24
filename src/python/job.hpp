// A command that runs on its own thread, which never uses the Python API. The Python thread polls
// it, and in between updates the progress bar and handles Ctrl-C.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <future>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "commands/common/command.hpp"

namespace kerrball::python {

/// It is constructed, used and destroyed only with the GIL held.
class Job {
 public:
  /// Starts the command. Throws BadInput for invalid keywords.
  Job(const CommandDefinition& command, const Value& keywords);
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Whether the command ends within the timeout, during which the GIL is released.
  bool wait(double timeout_seconds) const;
  /// The current stage, and the fraction of it that is done.
  std::pair<std::string, double> get_progress();
  void stop() { is_stopped_ = true; }
  /// Waits for the end, and rethrows the command's exception.
  Report get_report() const { return result_->get(); }

  /// Stops and joins every job. At exit, those of daemon threads would otherwise still run while
  /// static data is destroyed.
  static void join_all();

 private:
  Report run_command();
  void join();

  Invocation invocation_;
  std::atomic<bool> is_stopped_ = false;
  std::mutex mutex_;
  std::pair<std::string, double> progress_;
  /// The child of a fork has the job, but not its thread.
  pid_t process_id_;
  std::unique_ptr<std::shared_future<Report>> result_;
};

}  // namespace kerrball::python
