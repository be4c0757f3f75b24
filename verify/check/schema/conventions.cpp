#include "verify/check/schema/conventions.hpp"

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::check {

std::vector<std::string> list_convention_names(ConventionKind kind) {
  std::vector<std::string> names;
  for (const Convention& convention : list_conventions(kind)) names.emplace_back(convention.name);
  return names;
}

const Convention& get_convention(ConventionKind kind, std::string_view name) {
  for (const Convention& convention : list_conventions(kind)) {
    if (to_lower_case(convention.name) == to_lower_case(trim(name))) return convention;
  }
  throw BadInput(fmt::format("{}: {} is not one of {}", get_option(kind).flag, quote(name),
                             join(list_convention_names(kind), ", ")));
}

std::string format_convention(const Convention& convention) {
  return fmt::format("{} {}", get_option(convention.kind).flag, convention.name);
}

const Convention& Conventions::operator[](ConventionKind kind) const {
  return list_conventions(kind)[indices_[static_cast<std::size_t>(kind)]];
}

void Conventions::set(const Convention& convention) {
  indices_[static_cast<std::size_t>(convention.kind)] =
      static_cast<std::uint8_t>(&convention - list_conventions(convention.kind).data());
}

std::vector<const Convention*> Conventions::list_changes(const Conventions& other) const {
  std::vector<const Convention*> changes;
  for (std::size_t i = 0; i < indices_.size(); ++i) {
    if (indices_[i] != other.indices_[i])
      changes.push_back(&(*this)[static_cast<ConventionKind>(i)]);
  }
  return changes;
}

std::string Conventions::to_string() const {
  std::vector<std::string> options;
  for (const Convention* change : list_changes({})) options.push_back(format_convention(*change));
  return join(options, " ");
}

const Convention* Conventions::find_mass_dependent() const {
  for (const Convention* change : list_changes({})) {
    if (change->requires_mass) return change;
  }
  return nullptr;
}

template <class Conversion>
void Conventions::apply(ConventionKind kind, Conversion& conversion) const {
  if (const auto* convert = std::get_if<void (*)(Conversion&)>(&(*this)[kind].convert))
    (*convert)(conversion);
}

LabelConversion Conventions::convert_labels(const Row& row) const {
  if (const Convention* dependent = find_mass_dependent();
      dependent && !row.mass && row.parse_error.empty()) {
    throw BadInput(fmt::format("{} ({}) require the mass of the black hole; use --mass",
                               dependent->description, format_convention(*dependent)));
  }
  LabelConversion conversion{
      row,
      {row.s.value_or(-2), row.l.value_or(0), row.m.value_or(0), row.n.value_or(0),
       row.branch.value_or(Branch::regular), row.member.value_or(0)}};
  conversion.has_member = row.member.has_value();
  for (const ConventionOption& option : list_convention_options()) {
    if (option.target == ConventionTarget::labels) apply(option.kind, conversion);
  }
  return conversion;
}

Complex Conventions::convert_frequency(const Complex& printed, const Row& row,
                                       const Spin& a) const {
  using enum ConventionKind;
  if (is_default(parts) && is_default(units) && is_default(damping) && is_default(im_sign))
    return printed;
  FrequencyConversion conversion{
      row, a, printed.imag(), Real(1, printed.precision()), printed.real(), printed.imag()};
  for (const ConventionOption& option : list_convention_options()) {
    if (option.target == ConventionTarget::frequency) apply(option.kind, conversion);
  }
  return {conversion.re, conversion.im};
}

Complex Conventions::convert_output(std::span<const ConventionKind> kinds,
                                    OutputConversion conversion) const {
  for (const ConventionKind kind : kinds) apply(kind, conversion);
  return std::move(conversion.value);
}

void validate_row(const Row& row, const Conventions& conventions) {
  ModeLabel label = conventions.convert_labels(row).label;
  if (!row.parse_error.empty()) return;
  if (!row.l) label.l = lowest_l(label.s, label.m);
  try {
    validate(label);
  } catch (const BadInput& error) {
    std::string message = error.what();
    if (!row.s && label.l >= 0 && label.l < std::abs(label.s))
      message += "; for another spin weight, use -s";
    if (label.n == -1 && !conventions.is_default(ConventionKind::first_n))
      message += "; n is counted from 1 (see --first-n)";
    throw BadInput(message);
  }
}

}  // namespace kerrball::check
