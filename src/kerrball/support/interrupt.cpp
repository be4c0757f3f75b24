#include "kerrball/support/interrupt.hpp"

#include "kerrball/support/errors.hpp"

namespace kerrball {
namespace {
thread_local const std::atomic<bool>* interrupt_flag = nullptr;
}

InterruptScope::InterruptScope(const std::atomic<bool>* flag) : previous_flag_(interrupt_flag) {
  interrupt_flag = flag;
}

InterruptScope::~InterruptScope() { interrupt_flag = previous_flag_; }

const std::atomic<bool>* InterruptScope::current() { return interrupt_flag; }

void check_interrupt() {
  if (interrupt_flag != nullptr && interrupt_flag->load(std::memory_order_relaxed)) {
    throw Interrupted();
  }
}

}  // namespace kerrball
