#include "kerrball/angular/label.hpp"

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"

namespace kerrball {

void validate(const HarmonicLabel& label) {
  validate(ModeLabel{label.s, label.l, label.m});
  if (label.l > HarmonicLabel::max_l) {
    throw BadInput(
        fmt::format("l = {} is out of range: expected l <= {}", label.l, HarmonicLabel::max_l));
  }
}

}  // namespace kerrball
