#include "commands/eigenfunction/report.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "records/mode_rows.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

using EigenfunctionPointer = std::shared_ptr<const Eigenfunction>;
using EntryFunction = std::function<Complex(long i, long j)>;

/// Decimals without trailing zeros. A requested point keeps all its decimals; if they do not
/// terminate, it gets enough to distinguish it from every fraction that is as short.
Value serialize_points(const std::vector<Real>& points, const std::vector<Rational>& requested,
                       long decimals) {
  Value list = Value::List();
  const auto append_rounded = [&](const Rational& x, long decimal_count) {
    list.append(Rational::parse(x.to_fixed(decimal_count)));
  };
  for (const Rational& x : requested) {
    const std::string text = x.to_string();
    const bool is_decimal = text.find('/') == std::string::npos;
    is_decimal ? list.append(x) : append_rounded(x, std::max(decimals, 2 * std::ssize(text)));
  }
  if (!requested.empty()) return list;
  for (const Real& point : points) append_rounded(point.exact_midpoint(), decimals);
  return list;
}

/// A list of rows of balls, generated one row at a time.
Value generate_ball_matrix(long row_count, long column_count, const EntryFunction& get_entry,
                           long digits) {
  return Value::from_generator([=](const Value::Consumer& emit) {
    for (long i = 0; i < row_count; ++i) {
      Value row = Value::List();
      for (long j = 0; j < column_count; ++j) row.append(Value::from_ball(get_entry(i, j), digits));
      emit(row);
    }
  });
}

Value generate_ball_matrix(const std::shared_ptr<const Matrix>& matrix, long digits) {
  return generate_ball_matrix(
      matrix->rows(), matrix->columns(), [matrix](long i, long j) { return matrix->get(i, j); },
      digits);
}

/// The keys that have a single value.
Value serialize_summary(const Eigenfunction& result, const EigenfunctionRequest& request) {
  const long digits = request.modes.proof.digits;
  Value row = serialize_mode(result.mode, digits);
  if (!result.mode.cause.empty()) row.set("cause", result.mode.cause);
  row.update({{"gauge", to_string(result.gauge)},
              {"grid", request.on_grid ? result.grid.to_string() : Value()}});
  if (request.on_grid) {
    for (const char* key : {"matrix_omega", "omega_error", "grid_difference", "horizon_slope",
                            "steepest_slope", "steepest_sigma", "eigenfunction_error"})
      row.set(key, nullptr);
  }
  const bool has_derivative = (result.function || result.exact) && result.horizon_derivative();
  row.set("horizon_slope",
          has_derivative ? Value::from_ball(*result.horizon_derivative(), digits) : Value());
  if (!result.function) return row;

  const GridEigenfunction& f = *result.function;
  row.update({{"matrix_omega", Value::from_ball(f.matrix_omega, digits)},
              {"omega_error", Value::from_upper_bound(f.omega_error, 2)},
              {"steepest_slope", Value::from_estimate(f.approx_max_derivative.derivative_value)},
              {"steepest_sigma", Value::from_estimate(f.approx_max_derivative.sigma)}});
  if (f.approx_grid_difference)
    row.set("grid_difference", Value::from_estimate(*f.approx_grid_difference, 2));
  if (f.error) row.set("eigenfunction_error", Value::from_upper_bound(*f.error, 2));
  return row;
}

Value::List serialize_projection(const Eigenfunction& result, long digits) {
  Value::List terms;
  if (result.function) {
    for (const Projection& term : result.function->projection) {
      terms.push_back({{"basis", to_string(term.basis)},
                       {"l", term.l},
                       {"coefficient", Value::from_ball(term.coefficient, digits)},
                       {"normalised", Value::from_ball(term.normalised, digits)},
                       {"harmonic_A", Value::from_ball(term.separation, digits)},
                       {"exact", nullptr}});
    }
  }
  if (!result.exact) return terms;
  terms.resize(std::max(terms.size(), result.exact->projection.size()));
  auto term = terms.begin();
  for (const auto& [basis, l, normalised] : result.exact->projection) {
    term++->update(
        {{"basis", to_string(basis)}, {"l", l}, {"exact", Value::from_ball(normalised, digits)}});
  }
  return terms;
}

/// The keys that have lists.
Value serialize_lists(const EigenfunctionPointer& result, const EigenfunctionRequest& request) {
  Value lists = {
      {"sigma", nullptr}, {"x", nullptr}, {"values", nullptr}, {"exact_values", nullptr}};
  if (!request.on_grid) lists.erase("values");
  if (!result->function && !result->exact) return lists;

  const long digits = request.modes.proof.digits;
  lists.set("sigma", serialize_points(result->sigma(), request.sigma, digits + 10));
  lists.set("x", serialize_points(result->x(), request.x, digits + 10));
  if (const auto& f = result->function) {
    lists.set("values", generate_ball_matrix({result, &f->values}, digits));
    if (request.chebyshev)
      lists.set("chebyshev", generate_ball_matrix({result, &f->chebyshev}, digits));
  }
  if (result->exact) {
    const auto get_entry = [result](long i, long j) { return result->exact->values.value(i, j); };
    lists.set("exact_values", generate_ball_matrix(std::ssize(result->sigma()),
                                                   std::ssize(result->x()), get_entry, digits));
  }
  const Value::List projection = serialize_projection(*result, digits);
  if (!projection.empty()) lists.set("projection", projection);
  return lists;
}

/// One CSV row for each value, Chebyshev coefficient and projection, each with the summary.
void emit_eigenfunction_rows(const EigenfunctionPointer& result,
                             const EigenfunctionRequest& request, const Value::Consumer& emit) {
  const long digits = request.modes.proof.digits;
  const Value summary = serialize_summary(*result, request);
  const Value lists = serialize_lists(result, request);
  if (lists["sigma"].is_null()) return emit(summary);
  const auto emit_row = [&](const char* quantity, const Value& fields) {
    Value row = summary;
    row.set("quantity", quantity);
    row.update(fields);
    emit(row);
  };

  const auto& f = result->function;
  const Value::List& sigma = lists["sigma"].items();
  const Value::List& x = lists["x"].items();
  for (long i = 0; i < std::ssize(sigma); ++i) {
    for (long j = 0; j < std::ssize(x); ++j) {
      Value fields = {{"sigma", sigma[i]}, {"x", x[j]}};
      if (f) fields.set("value", Value::from_ball(f->values.get(i, j), digits));
      if (result->exact)
        fields.set("exact_value", Value::from_ball(result->exact->values.value(i, j), digits));
      emit_row("value", fields);
    }
  }
  for (long i = 0; f && request.chebyshev && i < f->chebyshev.rows(); ++i) {
    for (long j = 0; j < f->chebyshev.columns(); ++j) {
      emit_row("chebyshev", {{"k1", i},
                             {"k2", j},
                             {"coefficient", Value::from_ball(f->chebyshev.get(i, j), digits)}});
    }
  }
  lists["projection"].for_each([&](Value term) {
    term.set("harmonic_l", term["l"]);
    term.erase("l");
    emit_row("projection", term);
  });
}

Value serialize_eigenfunction_request(const EigenfunctionRequest& request) {
  Value parameters = serialize_request(request.modes);
  const auto set_points = [&](const char* key, const std::vector<Rational>& points) {
    std::vector<std::string> texts;
    texts.reserve(points.size());
    for (const Rational& point : points) texts.push_back(point.to_string());
    if (!texts.empty()) parameters.set(key, join(texts, ","));
  };
  parameters.set("gauge", request.gauges.size() > 1 ? "both" : to_string(request.gauges.front()));
  if (request.grid) parameters.set("grid", request.grid->to_string());
  if (!request.on_grid) parameters.set("grid", "none");
  set_points("sigma", request.sigma);
  set_points("x", request.x);
  if (request.chebyshev) parameters.set("chebyshev", true);
  if (request.bases.empty()) return parameters;
  parameters.set("project", request.bases.size() > 1 ? "both" : to_string(request.bases.front()));
  parameters.set("project_at", request.projection_sigma);
  return parameters;
}

void add_eigenfunction_warnings(Report& report, const Eigenfunction& result, bool on_grid) {
  constexpr double max_resolved_error = 1e-2;
  const std::string subject =
      fmt::format("{}, a = {}, {} gauge{}", describe(result.mode.label), result.mode.a.to_string(),
                  to_string(result.gauge), on_grid ? ", grid " + result.grid.to_string() : "");
  if (!result.exact || (on_grid && !result.function)) {
    report.add_unproved(fmt::format("no {}eigenfunction for {}: {}",
                                    result.function ? "exact " : "", subject, result.mode.cause));
  }
  if (!result.function) return;
  const GridEigenfunction& f = *result.function;
  if (!f.error && !f.approx_grid_difference) {
    report.warnings.push_back(subject + " has no error estimate: no finer grid was solved");
  } else if ((f.error ? f.error->approx() : *f.approx_grid_difference) > max_resolved_error) {
    report.warnings.push_back(
        fmt::format("{} is not resolved: its error exceeds {}; choose a finer --grid", subject,
                    max_resolved_error));
  }
}

}  // namespace

Report make_eigenfunction_report(const EigenfunctionRequest& request,
                                 const std::shared_ptr<const std::vector<Eigenfunction>>& results) {
  const auto serialize_entry = [=](const Eigenfunction& result) {
    Value entry = serialize_summary(result, request);
    entry.update(serialize_lists({results, &result}, request));
    return entry;
  };
  Report report{.parameters = serialize_eigenfunction_request(request)};
  if (results->size() == 1) {
    report.results = serialize_entry(results->front());
  } else {
    report.results.set("eigenfunctions", Value::from_generator([=](const Value::Consumer& emit) {
                         for (const Eigenfunction& result : *results) emit(serialize_entry(result));
                       }));
  }
  report.rows = Value::from_generator([=](const Value::Consumer& emit) {
    for (const Eigenfunction& result : *results)
      emit_eigenfunction_rows({results, &result}, request, emit);
  });
  report.write_text = [=](Output& output) {
    for (const Eigenfunction& result : *results) {
      if (&result != results->data()) output.write("\n");
      write_eigenfunction_text(output, result, request);
    }
  };
  for (const Eigenfunction& result : *results)
    add_eigenfunction_warnings(report, result, request.on_grid);
  return report;
}

}  // namespace kerrball
