// The value of a Python ball, and Arb's arithmetic on it. See docs/proofs/python.md.
#pragma once

#include <optional>

#include "io/value.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/ball/magnitude.hpp"

namespace kerrball::python {

/// A square or a real interval with a decimal centre and radius. The decimal form and the binary
/// enclosure of it are computed on first use, so an object must not be shared between threads that
/// do not hold the GIL.
class BallValue {
 public:
  /// For a real interval, `decimal.im` is "0".
  BallValue(DecimalBall decimal, bool is_real);
  /// The ball that the program prints for a real or complex ball value.
  explicit BallValue(Value printed);
  /// A ball that contains z, with a radius only about 1e-9 of itself larger. Throws BadInput if z
  /// exceeds the exponent range of balls.
  static BallValue enclose(Complex z, bool is_real);

  bool is_real() const { return is_real_; }
  const DecimalBall& decimal() const;
  /// A working precision at which arithmetic loses none of the ball's digits.
  Precision precision() const;
  /// A binary ball that contains the decimal one, with at least `min_precision` bits.
  const Complex& get_enclosure(Precision min_precision) const;

 private:
  BallValue() = default;

  bool is_real_ = false;
  mutable std::optional<DecimalBall> decimal_;
  mutable Complex enclosure_;
  /// 0 until it is computed.
  mutable Precision precision_ = 0;
  /// For a printed ball: the source of `decimal_`.
  Value printed_;
  /// For a result of enclose(): the radius around the midpoint of `enclosure_`.
  std::optional<Magnitude> radius_;
};

enum class Operation { add, subtract, multiply, divide, power, abs, exp, log, sqrt };

/// A ball that contains the result for every point of the operands; power, log and sqrt take their
/// principal branches. Unary operations ignore y. Throws Unproved near a singularity, and BadInput
/// on overflow.
BallValue calculate(Operation operation, const BallValue& x, const BallValue& y,
                    Precision min_precision = 0);

}  // namespace kerrball::python
