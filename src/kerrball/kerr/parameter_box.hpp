// A product of discs in the Teukolsky parameters (a, omega, A). The spin a is complex.
#pragma once

#include "kerrball/ball/double_disc.hpp"

namespace kerrball {

struct ParameterBox {
  DoubleDisc a;
  DoubleDisc omega;
  DoubleDisc separation;
};

}  // namespace kerrball
