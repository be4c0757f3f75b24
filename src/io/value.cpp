#include "io/value.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "io/json_writer.hpp"
#include "kerrball/ball/relative.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// The decimals of a computed ball are produced on first use.
struct BallData {
  std::optional<Complex> ball;
  long digits = 0;
  mutable DecimalBall decimal = {};
  mutable std::once_flag is_printed = {};
};

}  // namespace

template <class T>
Value Value::wrap(Kind kind, T data) {
  Value value(kind, 0);
  value.data_ = std::make_shared<T>(std::move(data));
  return value;
}

template <class T>
const T& Value::get_data(bool has_expected_kind, std::string_view expected) const {
  if (!has_expected_kind)
    throw BadInput(fmt::format("expected {}, found {}", expected, quote(format_json_value(*this))));
  return *static_cast<const T*>(data_ ? data_.get() : static_cast<const void*>(&integer_));
}

template <class T>
T& Value::get_unshared_data(Kind kind) {
  if (is_null()) *this = wrap(kind, T());
  const T& data = get_data<T>(kind_ == kind && integer_ == 0, "a list or a record");
  if (data_.use_count() > 1) *this = wrap(kind, T(data));
  return *static_cast<T*>(data_.get());
}

Value::Value() noexcept = default;
Value::Value(std::nullptr_t) noexcept {}
Value::Value(Kind kind, long integer) noexcept : kind_(kind), integer_(integer) {}
Value::Value(std::string text) : Value(wrap(Kind::string, std::move(text))) {}
Value::Value(std::string_view text) : Value(std::string(text)) {}
Value::Value(const char* text) : Value(std::string(text)) {}
Value::Value(Rational x) : Value(wrap(Kind::rational, ComplexRational{std::move(x)})) {}
Value::Value(ComplexRational z) : Value(wrap(Kind::complex_rational, std::move(z))) {}
Value::Value(List items) : Value(wrap(Kind::list, std::move(items))) {}
Value::Value(Record fields) : Value(wrap(Kind::record, std::move(fields))) {}
Value::Value(std::initializer_list<Field> fields) : Value(Record(fields)) {}
Value::Value(const Value& other) noexcept = default;
Value::Value(Value&& other) noexcept
    : kind_(std::exchange(other.kind_, Kind::null)),
      integer_(other.integer_),
      data_(std::move(other.data_)) {}
Value::~Value() = default;

Value& Value::operator=(Value other) noexcept {
  kind_ = other.kind_;
  integer_ = other.integer_;
  data_ = std::move(other.data_);
  return *this;
}

Value Value::from_ball(const Complex& z, long digits) {
  const auto data = std::make_shared<BallData>();
  data->ball = z;
  data->digits = digits;
  Value value(Kind::complex_ball, 0);
  value.data_ = data;
  return value;
}

Value Value::from_ball(const Real& x, long digits) {
  Value value = from_ball(Complex(x), digits);
  value.kind_ = Kind::real_ball;
  return value;
}

Value Value::from_relative_ball(const std::optional<Complex>& z, long digits) {
  return z ? from_ball(*z, count_relative_digits(*z, digits)) : Value();
}

Value Value::from_relative_ball(const std::optional<Real>& x, long digits) {
  return x ? from_ball(*x, count_relative_digits(*x, digits)) : Value();
}

Value Value::from_decimal(DecimalBall ball, Kind kind) {
  const auto data = std::make_shared<BallData>();
  data->decimal = std::move(ball);
  Value value(kind, 0);
  value.data_ = data;
  return value;
}

Value Value::from_estimate(double x, int significant_digits) {
  return from_text(fmt::format("{:.{}g}", x, significant_digits), Kind::estimate);
}

Value Value::from_upper_bound(const Real& x, int significant_digits) {
  return from_text(format_upper_bound(x, significant_digits), Kind::bound);
}

Value Value::from_text(std::string text, Kind kind) { return wrap(kind, std::move(text)); }

Value Value::from_nonempty(const std::string& text) { return text.empty() ? Value() : text; }

Value Value::from_generator(Generator generate) {
  Value value = wrap(Kind::list, std::move(generate));
  value.integer_ = 1;
  return value;
}

bool Value::to_bool() const { return get_data<long>(kind_ == Kind::boolean, "true or false") != 0; }

long Value::to_long() const { return get_data<long>(kind_ == Kind::integer, "an integer"); }

const std::string& Value::text() const {
  return get_data<std::string>(
      kind_ == Kind::string || kind_ == Kind::estimate || kind_ == Kind::bound, "a string");
}

ComplexRational Value::to_complex_rational() const {
  if (kind_ == Kind::integer) return {integer_};
  if (kind_ == Kind::string) return ComplexRational::parse(trim(text()));
  return get_data<ComplexRational>(kind_ == Kind::rational || kind_ == Kind::complex_rational,
                                   "one exact number");
}

Rational Value::to_rational() const {
  if (kind_ == Kind::string) return Rational::parse(trim(text()));
  ComplexRational z = to_complex_rational();
  if (!z.is_real()) throw BadInput("expected a real number, found " + quote(z.to_string()));
  return std::move(z.re);
}

const DecimalBall& Value::decimal() const {
  const auto& data = get_data<BallData>(is_ball(), "a ball");
  if (data.ball)
    std::call_once(data.is_printed, [&] { data.decimal = to_decimal(*data.ball, data.digits); });
  return data.decimal;
}

Complex Value::to_ball() const {
  const auto& data = get_data<BallData>(is_ball(), "a ball");
  return data.ball ? *data.ball : to_printed_ball();
}

Complex Value::to_printed_ball() const {
  return kerrball::from_decimal(decimal(), digits_to_bits(std::ssize(decimal().re)) + 64);
}

std::string Value::to_string() const {
  switch (kind_) {
    case Kind::null:
      return "?";
    case Kind::boolean:
      return integer_ != 0 ? "true" : "false";
    case Kind::integer:
      return std::to_string(integer_);
    case Kind::floating_point:
    case Kind::string:
    case Kind::estimate:
    case Kind::bound:
      return *static_cast<const std::string*>(data_.get());
    case Kind::rational:
    case Kind::complex_rational:
      return static_cast<const ComplexRational*>(data_.get())->to_string();
    default:
      return format_json_value(*this);
  }
}

void Value::for_each(const Consumer& consume) const {
  if (is_null()) return;
  if (kind_ != Kind::list || integer_ == 0) {
    for (const Value& item : items()) consume(item);
    return;
  }
  get_data<Generator>(true, "")([&](const Value& item) {
    check_interrupt();
    consume(item);
  });
}

const Value::List& Value::items() const {
  return get_data<List>(kind_ == Kind::list && integer_ == 0, "a list");
}

void Value::append(Value item) { get_unshared_data<List>(Kind::list).push_back(std::move(item)); }

Value Value::materialize() const {
  if (kind_ == Kind::list) {
    List stored;
    for_each([&](const Value& item) { stored.push_back(item.materialize()); });
    return stored;
  }
  if (kind_ != Kind::record) return *this;
  Record stored = fields();
  for (Field& field : stored) field.value = field.value.materialize();
  return stored;
}

const Value::Record& Value::fields() const {
  static const Record no_fields;
  return is_null() ? no_fields : get_data<Record>(kind_ == Kind::record, "an object");
}

bool Value::contains(std::string_view key) const {
  return std::ranges::any_of(fields(), [&](const Field& field) { return field.key == key; });
}

const Value& Value::operator[](std::string_view key) const {
  static const Value null;
  for (const Field& field : fields()) {
    if (field.key == key) return field.value;
  }
  return null;
}

const Value& Value::at(std::string_view key) const {
  if (!contains(key)) throw BadInput(fmt::format("the key {} is missing", quote(key)));
  return (*this)[key];
}

void Value::set(std::string_view key, Value value) {
  auto& record = get_unshared_data<Record>(Kind::record);
  for (Field& field : record) {
    if (field.key != key) continue;
    field.value = std::move(value);
    return;
  }
  record.push_back({std::string(key), std::move(value)});
}

void Value::update(const Value& other) {
  for (const Field& field : other.fields()) set(field.key, field.value);
}

void Value::erase(std::string_view key) {
  std::erase_if(get_unshared_data<Record>(Kind::record),
                [&](const Field& field) { return field.key == key; });
}

bool Value::operator==(const Value& other) const {
  if (kind_ == other.kind_ && kind_ == Kind::integer) return integer_ == other.integer_;
  return format_json_value(*this) == format_json_value(other);
}

}  // namespace kerrball
