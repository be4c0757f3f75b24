#include "io/plot/spin_figure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <map>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "io/csv.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball::plot {
namespace {

/// The inputs, other than the spin, by which the rows of any command differ.
constexpr std::array line_keys{"s",  "l", "m", "n",     "member", "branch", "gauge",
                               "at", "r", "t", "sigma", "x",      "N"};

std::optional<std::complex<double>> to_plotted_number(const Value& value) {
  if (value.is_ball()) return value.to_ball().approx();
  if (value.kind() == Value::Kind::complex_rational)
    return value.to_complex_rational().ball(64).approx();
  if (value.kind() == Value::Kind::rational) return value.to_rational().approx();
  try {
    return Rational::parse(value.to_string()).approx();
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

struct PlottedQuantity {
  std::string key;
  std::string part;

  double select_part(std::complex<double> z) const {
    if (part == "abs") return std::abs(z);
    if (part == "arg") return std::arg(z);
    return part == "im" ? z.imag() : z.real();
  }

  std::string format_label() const {
    const std::string name = key == "omega" ? "Mω" : key;
    if (part == "abs") return "|" + name + "|";
    return (part == "re" ? "Re " : part == "im" ? "Im " : part == "arg" ? "arg " : "") + name;
  }
};

std::vector<PlottedQuantity> resolve_quantities(const Value& rows,
                                                const std::vector<std::string>& names) {
  std::map<std::string, bool> is_complex;
  rows.for_each([&](const Value& row) {
    if (row["a"].is_null()) return;
    for (const auto& [key, value] : list_row_cells(row)) {
      if (!is_complex.contains(key) && !value.is_null() && to_plotted_number(value))
        is_complex[key] = value.kind() == Value::Kind::complex_ball;
    }
  });
  if (is_complex.empty()) throw BadInput("--plot-quantity: no row of the results has a spin a");
  std::vector<PlottedQuantity> quantities;
  for (const std::string& name : names) {
    const std::string part = name.substr(0, name.find('_'));
    const std::string key = name.substr(std::min(part.size() + 1, name.size()));
    if (is_complex.contains(name)) {
      quantities.push_back({name, is_complex[name] ? "re" : "value"});
      if (is_complex[name]) quantities.push_back({name, "im"});
    } else if (is_complex.contains(key) &&
               std::ranges::count(split("re im abs arg value", ' '), part) > 0) {
      quantities.push_back({key, part});
    } else {
      std::vector<std::string> keys;
      keys.reserve(is_complex.size());
      for (const auto& entry : is_complex) keys.push_back(entry.first);
      throw BadInput(fmt::format(
          "--plot-quantity: the results have no quantity {}: expected one of {}, with an optional "
          "prefix re_, im_, abs_ or arg_",
          quote(name), join(keys, ", ")));
    }
  }
  return quantities;
}

/// "key = value" for each of line_keys, or an empty string where the row has none.
std::vector<std::string> identify_line(Value row) {
  // Unlike prograde and retrograde, these branches are continuous through a = 0.
  for (const char* key : {"matrix_omega", "omega"}) {
    if (!row["branch"].is_null() && row[key].is_ball())
      row.set("branch", row[key].to_ball().approx().real() < 0 ? "mirror" : "regular");
  }
  std::vector<std::string> identity;
  identity.reserve(line_keys.size());
  for (const std::string key : line_keys) {
    const bool is_omitted = row[key].is_null() || (key == "member" && row[key] == 0);
    identity.push_back(is_omitted ? "" : key + " = " + row[key].to_string());
  }
  return identity;
}

void sort_and_style_line(Series& series) {
  constexpr std::size_t max_marked_points = 25;
  std::vector<Point>& points = series.points;
  std::stable_sort(points.begin(), points.end(),
                   [](const Point& p, const Point& q) { return p.x < q.x; });
  // Unlabelled rows share a spin, and cannot be joined.
  const auto has_same_spin = [](const Point& p, const Point& q) { return p.x == q.x; };
  if (std::adjacent_find(points.begin(), points.end(), has_same_spin) != points.end())
    series.line = Line::none;
  if (series.line == Line::none || points.size() <= max_marked_points) series.marker = Marker::disc;
}

}  // namespace

Figure make_spin_figure(const Value& rows, const std::vector<std::string>& quantities) {
  const std::vector<PlottedQuantity> plotted = resolve_quantities(rows, quantities);
  std::map<std::vector<std::string>, std::size_t> line_indices;
  Figure figure{.panels = std::vector<Panel>(plotted.size()),
                .columns = plotted.size() > 1 ? 2 : 1,
                .width = 5.6,
                .height = 3.8};
  rows.for_each([&](const Value& row) {
    const std::optional<std::complex<double>> a = to_plotted_number(row["a"]);
    if (!a) return;
    const Value cells = list_row_cells(row);
    const std::size_t index =
        line_indices.emplace(identify_line(row), line_indices.size()).first->second;
    for (std::size_t k = 0; k < plotted.size(); ++k) {
      const std::optional<std::complex<double>> z = to_plotted_number(cells[plotted[k].key]);
      figure.panels[k].series.resize(line_indices.size());
      figure.panels[k].series[index].points.push_back(
          {a->real(), z ? plotted[k].select_part(*z) : NAN});
    }
  });

  // What all lines share goes into the title, and the rest into the legend.
  std::array<bool, line_keys.size()> is_shared{};
  for (std::size_t k = 0; k < is_shared.size(); ++k) {
    is_shared[k] = std::ranges::all_of(line_indices, [&](const auto& line) {
      return line.first[k] == line_indices.begin()->first[k];
    });
  }
  const auto format_identity = [&](const std::vector<std::string>& identity, bool shared) {
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < identity.size(); ++k) {
      if (is_shared[k] == shared && !identity[k].empty()) parts.push_back(identity[k]);
    }
    return join(parts, ", ");
  };
  for (std::size_t k = 0; k < plotted.size(); ++k) {
    Panel& panel = figure.panels[k];
    panel.title = format_identity(line_indices.begin()->first, true);
    panel.x = {"a/M"};
    panel.y = {plotted[k].format_label()};
    for (const auto& [identity, index] : line_indices) {
      Series series = make_series(format_identity(identity, false), index, line_indices.size());
      series.points = std::move(panel.series[index].points);
      sort_and_style_line(series);
      panel.series[index] = std::move(series);
    }
  }
  return figure;
}

}  // namespace kerrball::plot
