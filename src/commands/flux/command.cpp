// `kerrball flux`: radiation from a point mass on a circular orbit. See docs/guides/fluxes.md.
#include "commands/common/command.hpp"

#include <set>

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/flux/report.hpp"
#include "io/lists.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {
namespace {

/// As to_numbers(), where an item may also be "isco".
std::vector<OrbitRadius> to_orbit_radii(const Value& value) {
  std::vector<OrbitRadius> radii;
  std::set<OrbitRadius> distinct_radii;
  const auto append = [&](const OrbitRadius& r) {
    if (distinct_radii.insert(r).second) radii.push_back(r);
  };
  const auto append_item = [&](const Value& item) {
    if (item.kind() == Value::Kind::string && to_lower_case(trim(item.text())) == "isco")
      return append(isco);
    for (const Rational& r : to_numbers(item)) append(r);
  };
  if (value.kind() == Value::Kind::list) {
    value.for_each(append_item);
  } else if (value.kind() == Value::Kind::string) {
    for (const std::string_view item : split(value.text(), ',')) append_item(item);
  } else {
    append_item(value);
  }
  return radii;
}

std::string format_orbit_radii(const std::vector<OrbitRadius>& radii) {
  std::vector<std::string> items;
  std::vector<Rational> numbers;
  for (const OrbitRadius& r : radii) {
    if (r) {
      numbers.push_back(*r);
      continue;
    }
    if (!numbers.empty()) items.push_back(format_list(numbers));
    numbers.clear();
    items.emplace_back("isco");
  }
  if (!numbers.empty()) items.push_back(format_list(numbers));
  return join(items, ",");
}

class FluxCommand : public Command {
  void declare_options(OptionTable& options) override {
    options.begin_group("Modes and orbits");
    add_l_option(options, request_.l);
    options.add("-m", "LIST", make_integer_list_parser(), request_.m,
                "Azimuthal number (default: every m except 0)");
    add_spin_option(options, request_.spins).help =
        "Spin a/M, exact; the orbit is retrograde if a < 0";
    options
        .add("--r", "LIST",
             Parser<std::vector<OrbitRadius>>{OptionType::rational_list, to_orbit_radii},
             request_.radii,
             "Orbital radius r/M, exact, or isco for the innermost stable circular orbit")
        .mark_required();
    options.add_switch("--no-modes", with_modes_,
                       "List only the sums; CSV then has one row for each orbit");
    options.begin_group("Proof");
    add_digits_option(options, request_.digits).help =
        "Prove each value to a radius of 10^-D |value|";
    add_plot_options(options, plot_);
  }

  Report run(const CommandContext& context) override {
    const auto results =
        std::make_shared<const std::vector<OrbitFluxes>>(prove_fluxes(request_, context.execution));
    Report report = make_flux_report(results, request_.digits, with_modes_);
    report.parameters = {{"l", format_list(request_.l)}};
    if (!request_.m.empty()) report.parameters.set("m", format_list(request_.m));
    report.parameters.update({{"a", format_list(request_.spins)},
                              {"r", format_orbit_radii(request_.radii)},
                              {"digits", request_.digits}});
    if (plot_) plot_->draw(make_flux_figure(*results), report);
    return report;
  }

  FluxRequest request_;
  bool with_modes_ = true;
  std::optional<PlotFile> plot_;
};

}  // namespace

CommandDefinition define_flux_command() {
  return {"flux", "Prove the energy fluxes from a point mass on a circular equatorial orbit",
          "kerrball flux -l 2:20 -a 0.9 --r 6", 48, create_command<FluxCommand>};
}

}  // namespace kerrball
