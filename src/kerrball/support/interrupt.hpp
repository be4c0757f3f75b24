// Cancellation of a computation from another thread.
#pragma once

#include <atomic>

namespace kerrball {

/// For the lifetime of the scope, check_interrupt() polls `flag` in this thread and in its workers.
/// A null `flag` disables cancellation.
class InterruptScope {
 public:
  explicit InterruptScope(const std::atomic<bool>* flag);
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

  static const std::atomic<bool>* current();

 private:
  const std::atomic<bool>* previous_flag_;
};

/// Throws Interrupted if the flag is set. Long loops call it several times a second.
void check_interrupt();

}  // namespace kerrball
