// Selects the columns of the labels, the spin and the mass.
#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"
#include "verify/check/schema/schema.hpp"

namespace kerrball::check {
namespace {

class LabelSelector {
 public:
  LabelSelector(Schema& schema, const Labels& constant_labels)
      : schema_(schema), options_(schema.options), constant_labels_(constant_labels) {}

  void select() {
    resolve_spin_column();
    for (const Role role : {Role::resolution, Role::index, Role::status, Role::redshifted_mass})
      select_column(role);
    if (!options_.is_unlabelled) {
      for (const Role role : {Role::l, Role::n, Role::branch, Role::member}) select_column(role);
    }
    select_packed_column();
    for (const Role role : {Role::s, Role::m, Role::a}) select_column(role);
    if (!options_.is_unlabelled && !schema_.has_column(Role::branch)) select_sense_column();
    if (!options_.is_unlabelled && !schema_.has_label_in_columns('n')) select_column(Role::q);
    if (rename_role(Role::redshifted_mass, Role::mass)) return;
    select_column(Role::mass);
    if (schema_.has_column(Role::mass) || options_.mass) select_column(Role::redshift);
  }

 private:
  std::vector<Column*> find_by_role(Role role) {
    std::vector<Column*> matches;
    for (Column& column : schema_.columns) {
      if (column.role == role) matches.push_back(&column);
    }
    return matches;
  }

  bool is_given_elsewhere(Role role) const {
    if (role <= Role::q) {
      const char key = role == Role::q ? 'n' : to_string(role)[0];
      return options_.labels.contains(key) || schema_.has_label_in_columns(key);
    }
    return (role == Role::mass && options_.mass) || (role == Role::redshift && options_.redshift) ||
           ((role == Role::sense || role == Role::side) &&
            options_.conventions.contains(ConventionKind::branch));
  }

  /// In order of precedence: --columns, a name, an option, and a weak name.
  void select_column(Role role) {
    std::vector<Column*> matches = find_by_role(role);
    const auto prefer = [&](auto predicate) {
      if (std::any_of(matches.begin(), matches.end(), predicate))
        std::erase_if(matches, std::not_fn(predicate));
    };
    prefer([](const Column* column) { return column->is_explicit; });
    prefer([](const Column* column) { return !column->is_weak; });
    std::erase_if(matches, [&](const Column* column) {
      return column->is_weak && !column->is_explicit && is_given_elsewhere(role);
    });
    if (matches.size() == 1) schema_.label_columns[role] = matches.front();
    if (matches.size() < 2) return;
    std::vector<ReadOptions> readings;
    for (const Column* column : matches) {
      if (!column->is_explicit)
        readings.push_back(
            options_.with_columns(fmt::format("{}={}", to_string(role), column->get_handle())));
    }
    throw SchemaError(
        fmt::format("the columns {} and {} could both be {}", quote(matches[0]->describe()),
                    quote(matches[1]->describe()), to_string(role)),
        SchemaError::Kind::ambiguous, readings);
  }

  bool rename_role(Role from, Role to) {
    if (!schema_.has_column(from)) return false;
    schema_.label_columns[to] = schema_.label_columns.extract(from).mapped();
    return true;
  }

  /// "spin" is whichever of a and s nothing else gives. A column of integers could be either.
  void resolve_spin_column() {
    const bool has_a = !find_by_role(Role::a).empty();
    const bool has_s = !find_by_role(Role::s).empty();
    for (Column* column : find_by_role(Role::spin)) {
      if (column->has_non_integer || (!has_a && (has_s || (constant_labels_.contains('s') &&
                                                           !constant_labels_.contains('a'))))) {
        column->role = Role::a;
      } else if (has_a || constant_labels_.contains('a')) {
        column->role = has_s ? Role::ignored : Role::s;
      } else {
        throw SchemaError(fmt::format("the column {} could be the spin a or the spin weight s (for "
                                      "s, use -a)",
                                      quote(column->describe())),
                          SchemaError::Kind::ambiguous,
                          {options_.with_columns("a=" + column->get_handle())});
      }
    }
  }

  /// A column is packed if its name says so, or if its first cell spells out l, as "l = 2, m = 2"
  /// does. Beside a column of l it can only supply n.
  void select_packed_column() {
    const bool has_l = schema_.has_label_in_columns('l');
    for (Column& column : schema_.columns) {
      const std::string_view cell = schema_.get_first_cell(column);
      const auto readings = list_packed_readings(
          cell, column.role == Role::packed && !column.token.empty() ? column.token : "lmn");
      const bool is_spelled_out = !readings.empty() && contains_any(cell, "lL") &&
                                  std::any_of(cell.begin(), cell.end(), is_digit);
      if (column.role != Role::packed && (column.role != Role::unknown || !is_spelled_out))
        continue;
      const bool is_redundant = has_l ? readings.empty() || schema_.has_label_in_columns('n')
                                      : options_.labels.contains('l') && readings.empty();
      const bool is_unrelated = column.token.empty() && readings.empty() &&
                                (constant_labels_.contains('l') || options_.is_unlabelled);
      if ((is_redundant || is_unrelated) && !column.is_explicit) {
        column.role = Role::unknown;
        continue;
      }
      column.role = Role::packed;
      if (is_spelled_out) {
        column.token.clear();
        for (const auto& label : readings.front()) column.token += label.first;
      } else if (column.token.empty()) {
        column.token = readings.empty() ? select_label_order(column) : "lmn";
      }
    }
    select_column(Role::packed);
  }

  /// For a first cell that is not in the order l, m, n.
  std::string select_label_order(const Column& column) const {
    const std::string_view cell = schema_.get_first_cell(column);
    std::vector<std::string> orders{"lm", "lmnp", "slmn", "nlm"};
    std::erase_if(orders, [&](const std::string& order) {
      return list_packed_readings(cell, order).empty();
    });
    if (orders.empty()) return "lmn";
    if (orders.size() == 1 && orders[0] != "nlm") return orders[0];
    std::vector<ReadOptions> readings;
    readings.reserve(orders.size());
    for (const std::string& order : orders)
      readings.push_back(options_.with_columns(order + "=" + column.get_handle()));
    throw SchemaError(fmt::format("the label {} is not in the order l, m, n", quote(cell)),
                      SchemaError::Kind::ambiguous, readings);
  }

  void select_sense_column() {
    select_column(Role::sense);
    if (!schema_.has_column(Role::sense)) select_column(Role::side);
    if (rename_role(Role::side, Role::sense))
      schema_.conventions.set(ConventionKind::sense, "side");
  }

  Schema& schema_;
  const ReadOptions& options_;
  const Labels& constant_labels_;
};

}  // namespace

void select_label_columns(Schema& schema, const Labels& constant_labels) {
  LabelSelector(schema, constant_labels).select();
}

}  // namespace kerrball::check
