// The options and parameters of the commands that use the dense collocation matrix. Each function
// adds to the current help group, unless it says otherwise.
#pragma once

#include <optional>
#include <string>

#include "commands/common/options.hpp"
#include "kerrball/dynamics/initial_data.hpp"
#include "kerrball/study/operator_request.hpp"

namespace kerrball {

// From Python, these also accept a list of values at the nodes of `grid`, whose option comes first.
Option& add_perturbation_option(OptionTable& options, std::optional<GridFunction>& perturbation,
                                const Grid& grid);
/// --psi and --psi-dot. `data` is set if either is given.
void add_initial_data_options(OptionTable& options, std::optional<InitialData>& data,
                              const Grid& grid);

Option& add_derivatives_option(OptionTable& options, int& derivatives);
Option& add_coarse_option(OptionTable& options, CoarseGrid& coarse);

/// Begins the group "Matrix" with -s, -m, -a, --gauge and --grid.
void add_matrix_options(OptionTable& options, std::vector<int>& s, std::vector<int>& m,
                        std::vector<Spin>& spins, Gauge& gauge, Grid& grid);
/// The group "Matrix": -s, -m, -a, --gauge, --grid and --perturb.
void add_operator_options(OptionTable& options, OperatorRequest& request);

/// The parameters of that group.
Value serialize_operator_request(const OperatorRequest& request);
Value serialize_initial_data(const InitialData& data);

/// "s = -2, m = 2, a = 0.7, radial gauge, grid 30x6", and the perturbation.
std::string describe_operator(const Sector& sector, const OperatorRequest& request);

}  // namespace kerrball
