#include "python/gil.hpp"

#include <Python.h>
#include <unistd.h>

#include <exception>

namespace kerrball::python {
namespace {

struct SleepIfUnwound {
  bool has_returned = false;

  ~SleepIfUnwound() {
    while (!has_returned) pause();
  }
};

}  // namespace

void run_without_gil(const std::function<void()>& action) {
  PyThreadState* const state = PyEval_SaveThread();
  std::exception_ptr failure;
  try {
    action();
  } catch (...) {
    failure = std::current_exception();
  }
  SleepIfUnwound guard;
  PyEval_RestoreThread(state);
  guard.has_returned = true;
  if (failure) std::rethrow_exception(failure);
}

}  // namespace kerrball::python
