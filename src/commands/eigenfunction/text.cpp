// The text format of `kerrball eigenfunction`.
#include <algorithm>

#include <fmt/format.h>

#include "commands/eigenfunction/report.hpp"
#include "io/text_table.hpp"
#include "kerrball/ball/decimal.hpp"
#include "kerrball/support/interrupt.hpp"

namespace kerrball {
namespace {

std::string format_eigenfunction_header(const Eigenfunction& result, long digits) {
  std::string text;
  const auto add_line = [&](std::string_view key, const std::string& value) {
    text += fmt::format("{:<20}{}\n", key, value);
  };
  const std::optional<Complex>& derivative = result.horizon_derivative();
  add_line("Kerr M omega", proved_digits(result.mode.enclosure.value().omega(), digits));
  add_line("Kerr horizon slope", derivative ? proved_digits(*derivative, digits) : "none");
  if (!result.function) return text;
  const GridEigenfunction& f = *result.function;
  add_line("matrix M omega", proved_digits(f.matrix_omega, digits));
  add_line("error of omega", "at most " + format_upper_bound(f.omega_error, 2));
  if (f.error) {
    add_line("error of Phi", fmt::format("at most {} of its largest value, at the grid's points",
                                         format_upper_bound(*f.error, 2)));
  }
  return text;
}

void write_value_table(Output& output, const Eigenfunction& result,
                       const EigenfunctionRequest& request) {
  const long digits = request.modes.proof.digits;
  const auto format_point = [&](const Real& point, const std::vector<Rational>& requested,
                                std::size_t i) {
    return requested.empty() ? point.exact_midpoint().to_fixed(std::max(10L, digits + 2))
                             : requested[i].to_string();
  };
  std::vector<std::string> headings = {"sigma", "x"};
  if (result.function) headings.emplace_back("matrix Phi");
  if (result.exact) headings.emplace_back("Kerr Phi");
  TextTable table(headings);
  for (std::size_t i = 0; i < result.sigma().size(); ++i) {
    check_interrupt();
    for (std::size_t j = 0; j < result.x().size(); ++j) {
      std::vector<std::string> cells = {format_point(result.sigma()[i], request.sigma, i),
                                        format_point(result.x()[j], request.x, j)};
      if (result.function)
        cells.push_back(proved_digits(result.function->values.get(i, j), digits));
      if (result.exact) cells.push_back(proved_digits(result.exact->values.value(i, j), digits));
      table.add_row(cells);
    }
  }
  output.write("\n");
  table.write(output);
}

std::string format_chebyshev_table(const Matrix& coefficients, long digits) {
  TextTable table({"k1", "k2", "Chebyshev coefficient"});
  for (long i = 0; i < coefficients.rows(); ++i) {
    check_interrupt();
    for (long j = 0; j < coefficients.columns(); ++j) {
      table.add_row(
          {std::to_string(i), std::to_string(j), proved_digits(coefficients.get(i, j), digits)});
    }
  }
  return "\n" + table.to_string();
}

std::string format_projection_table(const Eigenfunction& result, const Rational& sigma,
                                    long digits) {
  std::vector<std::string> headings = {"<basis", "l"};
  if (result.function)
    headings.insert(headings.end(), {"coefficient at sigma = " + sigma.to_string(), "normalised"});
  if (result.exact) headings.emplace_back("Kerr, normalised");
  TextTable table(headings);
  const std::size_t count =
      result.function ? result.function->projection.size() : result.exact->projection.size();
  for (std::size_t k = 0; k < count; ++k) {
    const Projection* grid = result.function ? &result.function->projection[k] : nullptr;
    const ExactProjection* exact = result.exact ? &result.exact->projection[k] : nullptr;
    std::vector<std::string> cells = {std::string(to_string(grid ? grid->basis : exact->basis)),
                                      std::to_string(grid ? grid->l : exact->l)};
    if (grid)
      cells.insert(cells.end(), {proved_digits(grid->coefficient, digits),
                                 proved_digits(grid->normalised, digits)});
    if (exact) cells.push_back(proved_digits(exact->normalised, digits));
    table.add_row(cells);
  }
  return "\n" + table.to_string();
}

}  // namespace

void write_eigenfunction_text(Output& output, const Eigenfunction& result,
                              const EigenfunctionRequest& request) {
  const long digits = request.modes.proof.digits;
  output.write(fmt::format("{}, a = {}, {} gauge, {}\n", describe(result.mode.label),
                           result.mode.a.to_string(), to_string(result.gauge),
                           request.on_grid ? "grid " + result.grid.to_string() : "no grid"));
  if (!result.function && !result.exact) return output.write("unproved\n");

  output.write(format_eigenfunction_header(result, digits));
  write_value_table(output, result, request);
  if (result.function && request.chebyshev)
    output.write(format_chebyshev_table(result.function->chebyshev, digits));
  if (!request.bases.empty())
    output.write(format_projection_table(result, request.projection_sigma, digits));
}

}  // namespace kerrball
