// Conversions between Python objects and typed values.
#pragma once

#include <pybind11/pybind11.h>

#include <span>
#include <string_view>
#include <type_traits>

#include "io/value.hpp"

namespace kerrball::python {

/// The memory of a contiguous numpy array of T, writable unless T is const. It replaces
/// pybind11/numpy.h, whose first use releases the GIL in the way that gil.hpp describes.
template <class T>
class Buffer {
 public:
  explicit Buffer(pybind11::handle array) {
    const int access = std::is_const_v<T> ? PyBUF_SIMPLE : PyBUF_WRITABLE;
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_C_CONTIGUOUS | access) != 0)
      throw pybind11::error_already_set();
  }
  ~Buffer() { PyBuffer_Release(&view_); }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  std::span<T> items() const {
    return {static_cast<T*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(T)};
  }

 private:
  Py_buffer view_{};
};

/// Accepts None, bool, bytes, a dict, a list, a contiguous array of complex128, a real or complex
/// number, or a tuple of the two parts of one. A float means its shortest decimal. Throws BadInput
/// for a number that is not finite.
Value from_python(pybind11::handle object);

/// A ball becomes a BallValue, a rational a Fraction, and a complex rational two of those, unless
/// `as_json` requests the dicts and strings that parsing the JSON would give.
pybind11::object to_python(const Value& value, bool as_json = false);

/// Bytes that are not UTF-8, as in a file name, are replaced.
pybind11::str decode_text(std::string_view text);

}  // namespace kerrball::python
