#include "io/syncer.hpp"

#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <system_error>

#include "io/files.hpp"

namespace kerrball {

Syncer::Syncer(int descriptor, std::string path) : descriptor_(descriptor), path_(std::move(path)) {
  try {
    thread_ = std::thread([this] { sync_until_stopped(); });
  } catch (const std::system_error&) {
    return;  // No thread is available, so notify_write() syncs each write.
  }
}

Syncer::~Syncer() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_stopped_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Syncer::notify_write() {
  const std::lock_guard lock(mutex_);
  if (!thread_.joinable() && fsync(descriptor_) != 0) error_ = errno;
  if (error_ != 0) {
    errno = error_;
    throw_file_error("write", path_);
  }
  has_unsynced_ = true;
}

void Syncer::sync_until_stopped() {
  constexpr std::chrono::milliseconds period(500);
  std::unique_lock lock(mutex_);
  for (auto deadline = std::chrono::steady_clock::now() + period; !is_stopped_ || has_unsynced_;) {
    changed_.wait_until(lock, deadline, [this] { return is_stopped_; });
    deadline = std::chrono::steady_clock::now() + period;
    if (!has_unsynced_) continue;
    has_unsynced_ = false;
    lock.unlock();
    const int error = fsync(descriptor_) == 0 ? 0 : errno;
    lock.lock();
    if (error != 0) error_ = error;
  }
}

}  // namespace kerrball
