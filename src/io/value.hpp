// Typed values: the arguments of a command, and its results before any output format is chosen.
#pragma once

#include <concepts>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kerrball/ball/complex_rational.hpp"
#include "kerrball/ball/decimal.hpp"

namespace kerrball {

/// Copies are cheap and independent. An accessor throws BadInput if the value has another kind.
class Value {
 public:
  enum class Kind {
    null,
    boolean,
    integer,
    floating_point,  ///< only in JSON that was read; kerrball writes real numbers as strings
    string,
    rational,
    complex_rational,
    estimate,  ///< a short decimal with no error bound
    bound,     ///< a short decimal that is a proved upper bound
    real_ball,
    complex_ball,
    list,
    record
  };
  struct Field;
  using List = std::vector<Value>;
  using Record = std::vector<Field>;
  using Consumer = std::function<void(const Value&)>;
  using Generator = std::function<void(const Consumer& emit)>;

  Value() noexcept;
  Value(std::nullptr_t) noexcept;
  template <std::integral Integer>
  Value(Integer n)
      : Value(std::same_as<Integer, bool> ? Kind::boolean : Kind::integer, static_cast<long>(n)) {}
  Value(double) = delete;  // see from_estimate()
  Value(std::string text);
  Value(std::string_view text);
  Value(const char* text);
  Value(Rational x);
  Value(ComplexRational z);
  Value(List items);
  Value(Record fields);
  Value(std::initializer_list<Field> fields);
  template <class T>
  Value(const std::optional<T>& item) : Value(item ? Value(*item) : Value()) {}
  template <class T>
  Value(const std::vector<T>& items) : Value(List(items.begin(), items.end())) {}

  // Out of line, which shortens the compilation of every command.
  Value(const Value& other) noexcept;
  Value(Value&& other) noexcept;
  Value& operator=(Value other) noexcept;
  ~Value();

  /// Printed with a radius of at most 10^-digits max(1, |z|).
  static Value from_ball(const Complex& z, long digits);
  static Value from_ball(const Real& x, long digits);
  /// Printed with a radius of at most 10^-digits |z|. Null if there is no ball.
  static Value from_relative_ball(const std::optional<Complex>& z, long digits);
  static Value from_relative_ball(const std::optional<Real>& x, long digits);
  /// A ball that was read from a file. `kind` is real_ball or complex_ball.
  static Value from_decimal(DecimalBall ball, Kind kind);
  static Value from_estimate(double x, int significant_digits = 3);
  /// An upper bound of |x|.
  static Value from_upper_bound(const Real& x, int significant_digits);
  /// `kind` is floating_point, string, estimate or bound.
  static Value from_text(std::string text, Kind kind);
  /// Null for an empty string.
  static Value from_nonempty(const std::string& text);
  /// A list that is never held in memory: each for_each() runs the generator, which must own its
  /// data and emit the same items every time.
  static Value from_generator(Generator generate);

  Kind kind() const { return kind_; }
  bool is_null() const { return kind_ == Kind::null; }
  bool is_ball() const { return kind_ == Kind::real_ball || kind_ == Kind::complex_ball; }

  bool to_bool() const;
  long to_long() const;
  /// The text of a string, an estimate or a bound.
  const std::string& text() const;
  /// These two also convert an integer, and parse a string.
  Rational to_rational() const;
  ComplexRational to_complex_rational() const;
  /// The decimals that JSON and CSV print. Ignore `im` for a real ball.
  const DecimalBall& decimal() const;
  /// The ball as it was computed; if it was read from a file, to_printed_ball().
  Complex to_ball() const;
  /// An enclosure of decimal().
  Complex to_printed_ball() const;
  /// For a text table or a message: a scalar without quotes, "?" for null, and otherwise JSON.
  std::string to_string() const;

  /// Visits the items of a list, stored or generated. Null has none.
  void for_each(const Consumer& consume) const;
  /// The items of a stored list.
  const List& items() const;
  /// Null becomes a list.
  void append(Value item);
  /// A copy in which every generated list is stored.
  Value materialize() const;

  /// The fields of a record, in order of insertion. Null has none.
  const Record& fields() const;
  bool contains(std::string_view key) const;
  /// Null if there is no such field.
  const Value& operator[](std::string_view key) const;
  /// Throws BadInput if there is no such field.
  const Value& at(std::string_view key) const;
  /// Replaces a field or appends one. Null becomes a record.
  void set(std::string_view key, Value value);
  /// set() for each field of `other`.
  void update(const Value& other);
  void erase(std::string_view key);

  /// Equality of the JSON forms.
  bool operator==(const Value& other) const;

 private:
  Value(Kind kind, long integer) noexcept;
  template <class T>
  static Value wrap(Kind kind, T data);
  template <class T>
  const T& get_data(bool has_expected_kind, std::string_view expected) const;
  template <class T>
  T& get_unshared_data(Kind kind);

  Kind kind_ = Kind::null;
  /// The value of a boolean or an integer. For a list, 1 if it is generated.
  long integer_ = 0;
  std::shared_ptr<void> data_;
};

struct Value::Field {
  std::string key;
  Value value;
};

}  // namespace kerrball
