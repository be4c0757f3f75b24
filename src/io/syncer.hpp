// Background fsync of an append-only file, so that writers do not wait for the disk.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace kerrball {

/// A thread starts to sync each write within half a second, and the destructor syncs the last
/// ones. The file must stay open until then.
class Syncer {
 public:
  /// `path` is used in error messages.
  Syncer(int descriptor, std::string path);
  ~Syncer();
  Syncer(const Syncer&) = delete;
  Syncer& operator=(const Syncer&) = delete;

  /// Call after each write, from any thread. Throws BadInput if an earlier sync failed.
  void notify_write();

 private:
  void sync_until_stopped();

  int descriptor_;
  std::string path_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool has_unsynced_ = false;
  bool is_stopped_ = false;
  int error_ = 0;
  std::thread thread_;
};

}  // namespace kerrball
