#include "kerrball/ball/complex_rational.hpp"

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

/// Returns the index of the last sign that is not part of an exponent, or 0.
std::size_t find_imaginary_part(std::string_view text) {
  for (std::size_t i = text.size(); i-- > 1;) {
    if ((text[i] == '+' || text[i] == '-') && text[i - 1] != 'e' && text[i - 1] != 'E') return i;
  }
  return 0;
}

/// Parses the coefficient of i: a sign, a number, or both.
Rational parse_imaginary_part(std::string_view text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text = trim(text.substr(1));
  return text.empty() ? sign : sign * Rational::parse(text);
}

}  // namespace

ComplexRational ComplexRational::parse(std::string_view text) {
  try {
    if (!text.ends_with('i') && !text.ends_with('j')) return {Rational::parse(text)};
    const std::string_view parts = text.substr(0, text.size() - 1);
    const std::size_t start = find_imaginary_part(parts);
    return {start == 0 ? Rational(0) : Rational::parse(trim(parts.substr(0, start))),
            parse_imaginary_part(parts.substr(start))};
  } catch (const BadInput& error) {
    throw BadInput(std::string(error.what()) + "; expected a complex number such as 0.37-0.056i");
  }
}

std::string ComplexRational::to_string() const {
  if (is_real()) return re.to_string();
  if (re.sign() == 0) return im.to_string() + "i";
  return re.to_string() + (im.sign() > 0 ? "+" : "") + im.to_string() + "i";
}

}  // namespace kerrball
