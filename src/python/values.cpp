#include "python/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <complex>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "io/json_writer.hpp"
#include "kerrball/support/errors.hpp"
#include "python/ball_value.hpp"
#include "python/bindings.hpp"

namespace kerrball::python {
namespace {

namespace py = pybind11;

/// fractions.Fraction.
py::handle fraction_type;

Rational to_shortest_decimal(double x) { return Rational::parse(fmt::format("{}", x)); }

// Large integers go through hexadecimal text, since Python limits the length of decimal text.
void set_integer(fmpz* result, py::handle integer) {
  int overflow = 0;
  fmpz_set_si(result, PyLong_AsLongAndOverflow(integer.ptr(), &overflow));
  if (PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (overflow == 0) return;
  const auto digits = integer.attr("__format__")("x").cast<std::string>();
  if (std::ssize(digits) > Rational::max_text_length) {
    throw BadInput(fmt::format("an integer of {} hexadecimal digits exceeds the limit of {}",
                               digits.size(), Rational::max_text_length));
  }
  fmpz_set_str(result, digits.c_str(), 16);
}

py::object to_integer(const fmpz* n) {
  if (fmpz_fits_si(n) != 0) return py::int_(fmpz_get_si(n));
  std::string digits(fmpz_sizeinbase(n, 16) + 2, '\0');
  PyObject* integer = PyLong_FromString(fmpz_get_str(digits.data(), 16, n), nullptr, 16);
  if (integer == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(integer);
}

/// Sets each double to the one nearest to the shortest decimal of the float.
void widen_floats(py::handle source, py::handle destination) {
  const Buffer<const float> floats(source);
  const Buffer<double> doubles(destination);
  std::array<char, 32> text{};
  for (std::size_t k = 0; k < std::min(floats.items().size(), doubles.items().size()); ++k) {
    const char* end = std::to_chars(text.data(), text.data() + text.size(), floats.items()[k],
                                    std::chars_format::scientific)
                          .ptr;
    std::from_chars(text.data(), end, doubles.items()[k]);
  }
}

Rational to_exact_real(py::handle number) {
  if (PyFloat_Check(number.ptr())) return to_shortest_decimal(PyFloat_AS_DOUBLE(number.ptr()));
  if (!py::hasattr(number, "denominator")) return Rational::parse(std::string(py::str(number)));
  Rational x;
  set_integer(fmpq_numref(x.raw()), number.attr("numerator"));
  set_integer(fmpq_denref(x.raw()), number.attr("denominator"));
  return x;
}

Value make_number(Rational re, Rational im) {
  if (im.sign() == 0) return {std::move(re)};
  return {ComplexRational{std::move(re), std::move(im)}};
}

Value make_number(std::complex<double> z) {
  return make_number(to_shortest_decimal(z.real()), to_shortest_decimal(z.imag()));
}

py::object to_fraction(const Rational& x) {
  return fraction_type(to_integer(fmpq_numref(x.raw())), to_integer(fmpq_denref(x.raw())));
}

py::object parse_number(const std::string& name, py::handle object) {
  Value number;
  run_for_flag(name, [&] {
    number = from_python(object);
    if (number.kind() != Value::Kind::rational)
      number = make_complex_list_parser().parse(number).at(0);
  });
  return to_python(number);
}

py::object expand_list(const std::string& name, const std::string& text) {
  const auto parser = name == "omega" ? make_frequency_list_parser() : make_complex_list_parser();
  Value numbers;
  run_for_flag(name, [&] { numbers = parser.parse(text); });
  return to_python(numbers, true);
}

}  // namespace

Value from_python(py::handle object) {
  PyObject* const raw = object.ptr();
  if (object.is_none()) return {};
  if (PyBool_Check(raw)) return {raw == Py_True};
  if (PyBytes_Check(raw)) return {object.cast<std::string>()};
  if (PyComplex_Check(raw))
    return make_number({PyComplex_RealAsDouble(raw), PyComplex_ImagAsDouble(raw)});
  if (PyTuple_Check(raw))
    return make_number(to_exact_real(object[py::int_(0)]), to_exact_real(object[py::int_(1)]));
  if (PyDict_Check(raw)) {
    Value record = Value::Record();
    for (const auto& item : py::reinterpret_borrow<py::dict>(object)) {
      const auto key = item.first.cast<std::string>();
      run_for_flag(key, [&] { record.set(key, from_python(item.second)); });
    }
    return record;
  }
  Value::List items;
  if (PyList_Check(raw)) {
    for (const py::handle item : object) items.push_back(from_python(item));
  } else if (!PyFloat_Check(raw) && PyObject_CheckBuffer(raw) != 0) {
    const Buffer<const std::complex<double>> buffer(object);
    for (const std::complex<double> z : buffer.items()) items.push_back(make_number(z));
  } else {
    return {to_exact_real(object)};
  }
  return {std::move(items)};
}

py::object to_python(const Value& value, bool as_json) {
  using Kind = Value::Kind;
  switch (value.kind()) {
    case Kind::null:
      return py::none();
    case Kind::boolean:
      return py::bool_(value.to_bool());
    case Kind::integer:
      return py::int_(value.to_long());
    case Kind::floating_point:
      return py::float_(decode_text(value.to_string()));
    case Kind::rational:
    case Kind::complex_rational: {
      if (as_json) break;
      const auto [re, im] = value.to_complex_rational();
      if (im.sign() == 0) return to_fraction(re);
      return py::make_tuple(to_fraction(re), to_fraction(im));
    }
    case Kind::real_ball:
    case Kind::complex_ball:
      return as_json ? to_python(expand_ball(value), true) : py::cast(BallValue(value));
    case Kind::list: {
      py::list items;
      value.for_each([&](const Value& item) {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        items.append(to_python(item, as_json));
      });
      return items;
    }
    case Kind::record: {
      py::dict fields;
      for (const auto& [key, item] : value.fields())
        fields[decode_text(key)] = to_python(item, as_json);
      return fields;
    }
    default:
      break;
  }
  return decode_text(value.to_string());
}

py::str decode_text(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

void bind_values(py::module_& core) {
  fraction_type = py::object(py::module_::import("fractions").attr("Fraction")).release();
  core.def("parse_number", parse_number, float_guard);
  core.def("expand_list", expand_list, float_guard);
  core.def("widen_floats", widen_floats, float_guard);
}

}  // namespace kerrball::python
