#include "commands/common/operator_options.hpp"

#include <utility>
#include <vector>

#include <fmt/format.h>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

Parser<GridFunction> make_grid_function_parser(const Grid& grid) {
  return {
      OptionType::string, [&grid](const Value& value) {
        if (value.kind() != Value::Kind::list) return GridFunction::parse(value.to_string());
        std::vector<ComplexRational> values;
        value.for_each([&](const Value& item) { values.push_back(item.to_complex_rational()); });
        return GridFunction(grid, std::move(values));
      }};
}

}  // namespace

Option& add_perturbation_option(OptionTable& options, std::optional<GridFunction>& perturbation,
                                const Grid& grid) {
  return options
      .add("--perturb", "EXPR", make_grid_function_parser(grid), perturbation,
           "Change L1 to L1 - EXPR, a function of sigma, x and r such as '1e-6*cos(40*sigma)'")
      .set_parameter("perturbation");
}

void add_initial_data_options(OptionTable& options, std::optional<InitialData>& data,
                              const Grid& grid) {
  const auto make_setter = [&data](GridFunction InitialData::*member) {
    return [&data, member](GridFunction function) {
      if (!data) data.emplace();
      (*data).*member = std::move(function);
    };
  };
  options.add("--psi", "EXPR", make_grid_function_parser(grid), make_setter(&InitialData::psi),
              "The field at t = 0, a function of sigma, x and r (default 0)");
  options.add("--psi-dot", "EXPR", make_grid_function_parser(grid),
              make_setter(&InitialData::psi_dot), "Its time derivative at t = 0 (default 0)");
}

Option& add_derivatives_option(OptionTable& options, int& derivatives) {
  return options
      .add("--derivatives", "K", make_integer_parser(0, OperatorProblem::max_derivatives),
           derivatives, "Add the energies of the first K sigma derivatives to the norm")
      .set_default("0");
}

Option& add_coarse_option(OptionTable& options, CoarseGrid& coarse) {
  return options.add(
      "--coarse", "N1xN2", make_optional_grid_parser(),
      [&coarse](const std::optional<Grid>& grid) {
        coarse = {grid.has_value(), grid};
      },
      "Second grid, which estimates the grid's error (default: 10/11 of --grid), or none");
}

void add_matrix_options(OptionTable& options, std::vector<int>& s, std::vector<int>& m,
                        std::vector<Spin>& spins, Gauge& gauge, Grid& grid) {
  options.begin_group("Matrix");
  add_spin_weight_option(options, s);
  add_m_option(options, m);
  add_spin_option(options, spins);
  options
      .add("--gauge", "NAME", make_enum_parser({Gauge::radial, Gauge::cauchy}), gauge,
           "Hyperboloidal gauge")
      .set_default("radial");
  options
      .add("--grid", "N1xN2", make_grid_parser(), grid,
           "Points in sigma and in x; at a = 0, N2 may be 1")
      .set_default(grid.to_string());
}

void add_operator_options(OptionTable& options, OperatorRequest& request) {
  add_matrix_options(options, request.s, request.m, request.spins, request.gauge, request.grid);
  add_perturbation_option(options, request.perturbation, request.grid);
}

Value serialize_operator_request(const OperatorRequest& request) {
  Value parameters = {{"s", format_list(request.s)},
                      {"m", format_list(request.m)},
                      {"a", format_list(request.spins)},
                      {"gauge", to_string(request.gauge)},
                      {"grid", request.grid.to_string()}};
  if (request.perturbation) parameters.set("perturb", request.perturbation->to_string());
  return parameters;
}

Value serialize_initial_data(const InitialData& data) {
  return {{"psi", data.psi.to_string()}, {"psi_dot", data.psi_dot.to_string()}};
}

std::string describe_operator(const Sector& sector, const OperatorRequest& request) {
  return fmt::format(
      "s = {}, m = {}, a = {}, {} gauge, grid {}{}", sector.s, sector.m, sector.a.to_string(),
      to_string(request.gauge), request.grid.to_string(),
      request.perturbation ? ", perturbed by " + quote(request.perturbation->to_string()) : "");
}

}  // namespace kerrball
