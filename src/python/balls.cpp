#include <array>
#include <string>
#include <utility>

#include "python/ball_value.hpp"
#include "python/bindings.hpp"

namespace kerrball::python {

void bind_balls(pybind11::module_& core) {
  pybind11::class_<BallValue>(core, "BallValue")
      .def(pybind11::init([](std::string re, std::string im, std::string radius, bool is_real) {
        return BallValue({std::move(re), std::move(im), std::move(radius)}, is_real);
      }))
      .def_property_readonly("is_real", &BallValue::is_real)
      .def(
          "get_decimals",
          [](const BallValue& ball) {
            const auto& [re, im, radius] = ball.decimal();
            return pybind11::make_tuple(re, im, radius);
          },
          float_guard);
  // In the order of Operation.
  constexpr std::array names{"add", "subtract", "multiply", "divide", "power",
                             "abs", "exp",      "log",      "sqrt"};
  for (std::size_t index = 0; index < names.size(); ++index) {
    core.def(
        names.at(index),
        [index](const BallValue& x, const BallValue& y) {
          return calculate(static_cast<Operation>(index), x, y);
        },
        float_guard);
  }
  core.def(
      "divide_like",
      [](const BallValue& x, const BallValue& y, const BallValue& model) {
        return calculate(Operation::divide, x, y, model.precision());
      },
      float_guard);
}

}  // namespace kerrball::python
