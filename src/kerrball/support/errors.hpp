// The exception types of the library.
#pragma once

#include <stdexcept>

namespace kerrball {

/// The input is invalid. The message names the parameter and the expected values. Exit code 2.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is valid, but the proof failed. The message gives the cause. Exit code 3.
class Unproved : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller cancelled the computation: see interrupt.hpp.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

}  // namespace kerrball
