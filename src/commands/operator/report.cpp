#include "commands/operator/report.hpp"

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "commands/common/operator_options.hpp"
#include "io/csv.hpp"
#include "io/text_table.hpp"

namespace kerrball {
namespace {

using OperatorPointer = std::shared_ptr<const OperatorMatrices>;

std::vector<std::pair<const char*, std::vector<Complex>>> list_operator_vectors(
    const OperatorMatrices& result) {
  std::vector<std::pair<const char*, std::vector<Complex>>> vectors = {
      {"sigma", {result.sigma.begin(), result.sigma.end()}},
      {"x", {result.x.begin(), result.x.end()}},
      {"w", result.pencil.w}};
  if (result.eigenvectors) vectors.emplace_back("matrix_omega", result.eigenvectors->values);
  return vectors;
}

std::vector<std::pair<const char*, const Matrix*>> list_operator_matrices(
    const OperatorMatrices& result) {
  std::vector<std::pair<const char*, const Matrix*>> matrices = {{"L1", &result.pencil.l1},
                                                                 {"L2", &result.pencil.l2},
                                                                 {"L", &result.l},
                                                                 {"gram", &result.gram}};
  if (result.eigenvectors) {
    matrices.emplace_back("matrix_right", &result.eigenvectors->right);
    matrices.emplace_back("matrix_left", &result.eigenvectors->left);
  }
  return matrices;
}

Value serialize_operator_sector(const Sector& sector) {
  return {{"s", sector.s}, {"m", sector.m}, {"a", sector.a.exact()}};
}

Value serialize_nodes(const std::vector<Real>& nodes, long decimals) {
  Value::List list;
  for (const Real& node : nodes)
    list.emplace_back(Rational::parse(node.exact_midpoint().to_fixed(decimals)));
  return list;
}

Value generate_matrix_rows(const std::shared_ptr<const Matrix>& matrix, long digits) {
  return Value::from_generator([=](const Value::Consumer& emit) {
    for (long i = 0; i < matrix->rows(); ++i) {
      Value::List row;
      for (long j = 0; j < matrix->columns(); ++j)
        row.push_back(Value::from_ball(matrix->get(i, j), digits));
      emit(std::move(row));
    }
  });
}

Value serialize_operator(const OperatorPointer& result, long digits, bool with_eigenvectors) {
  Value entry = serialize_operator_sector(result->sector);
  for (const auto& [key, values] : list_operator_vectors(*result)) {
    Value::List balls;
    for (const Complex& value : values) balls.push_back(Value::from_ball(value, digits));
    entry.set(key, std::move(balls));
  }
  // Coordinates are decimals, as in the other commands.
  entry.update({{"sigma", serialize_nodes(result->sigma, digits + 10)},
                {"x", serialize_nodes(result->x, digits + 10)}});
  for (const auto& [key, matrix] : list_operator_matrices(*result))
    entry.set(key, generate_matrix_rows({result, matrix}, digits));
  if (with_eigenvectors && !result->eigenvectors)
    entry.update({{"matrix_omega", nullptr}, {"matrix_right", nullptr}, {"matrix_left", nullptr}});
  entry.set("cause", Value::from_nonempty(result->cause));
  return entry;
}

using EntryVisitor =
    std::function<void(const char* key, long row, std::optional<long> column, const Complex&)>;

/// Visits the vectors, and the entries of the matrices that are not exactly 0.
void visit_operator_entries(const OperatorMatrices& result, const EntryVisitor& visit) {
  for (const auto& [key, values] : list_operator_vectors(result)) {
    for (long i = 0; i < std::ssize(values); ++i) visit(key, i, std::nullopt, values[i]);
  }
  for (const auto& [key, matrix] : list_operator_matrices(result)) {
    for (long i = 0; i < matrix->rows(); ++i) {
      for (long j = 0; j < matrix->columns(); ++j) {
        if (acb_is_zero(matrix->entry(i, j)) == 0) visit(key, i, j, matrix->get(i, j));
      }
    }
  }
}

void write_operator_text(Output& output, const OperatorMatrices& result,
                         const OperatorRequest& request, long digits) {
  output.write(wrap_text(fmt::format(
      "{}.\nNode (i, j) has the index {} i + j, from sigma = x = 1. Every digit is proved. Matrix "
      "entries that are not listed are 0.",
      describe_operator(result.sector, request), request.grid.n2)));
  TextTable table({"<quantity", "row", "column", "value"});
  visit_operator_entries(result, [&](const char* key, long row, std::optional<long> column,
                                     const Complex& value) {
    const bool is_real = acb_is_real(value.raw()) != 0;
    table.add_row({key, std::to_string(row), column ? std::to_string(*column) : "",
                   is_real ? proved_digits(value.real(), digits) : proved_digits(value, digits)});
  });
  table.write(output);
}

}  // namespace

Report make_operator_report(const OperatorRequest& request, long digits, bool with_eigenvectors,
                            const std::shared_ptr<const std::vector<OperatorMatrices>>& operators) {
  Report report{.parameters = serialize_operator_request(request)};
  report.parameters.update({{"derivatives", request.derivatives}, {"digits", digits}});
  if (with_eigenvectors) report.parameters.set("with", "eigenvectors");
  Value::List entries;
  for (const OperatorMatrices& result : *operators) {
    entries.push_back(serialize_operator({operators, &result}, digits, with_eigenvectors));
    if (result.cause.empty()) continue;
    report.add_unproved(fmt::format("could not prove the eigenvectors at {}: {}",
                                    describe_operator(result.sector, request), result.cause));
  }
  report.results.set("operators", std::move(entries));
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const OperatorMatrices& result : *operators) {
      Value record = serialize_operator_sector(result.sector);
      visit_operator_entries(
          result, [&](const char* key, long row, std::optional<long> column, const Complex& value) {
            record.update({{"quantity", key},
                           {"row", row},
                           {"column", column},
                           {"value", Value::from_ball(value, digits)}});
            emit(record);
          });
    }
  });
  report.csv_columns = {"s", "m", "a", "quantity", "row", "column"};
  append_ball_columns(report.csv_columns, "value");
  report.write_text = [=](Output& output) {
    for (const OperatorMatrices& result : *operators) {
      if (&result != operators->data()) output.write("\n");
      write_operator_text(output, result, request, digits);
    }
  };
  return report;
}

}  // namespace kerrball
