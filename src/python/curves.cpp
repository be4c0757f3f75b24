// Curves as Python objects that fill arrays, and the mixing vector in doubles.
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "commands/curve/report.hpp"
#include "commands/curve/request.hpp"
#include "io/extensions.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "kerrball/kerr/units.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/tracking/locate.hpp"
#include "kerrball/tracking/spheroidal.hpp"
#include "python/ball_value.hpp"
#include "python/bindings.hpp"
#include "python/curve_bounds.hpp"
#include "python/curve_symmetries.hpp"
#include "python/gil.hpp"
#include "python/values.hpp"
#include "records/atlas.hpp"
#include "records/curve_file.hpp"

namespace kerrball::python {
namespace {

namespace py = pybind11;
using labelling::ComplexDouble;

/// `name` is "omega", "A", or a key of list_quantity_series().
SeriesSelector select_series(const Curve& curve, const std::string& name) {
  if (name == "A") return &CurvePiece::separation;
  if (name == "omega") return &CurvePiece::omega;
  for (const NamedSeries& series : list_quantity_series(curve)) {
    if (series.name == name) return series.select;
  }
  throw BadInput(
      fmt::format("the curve of {} has no series {}: expected omega, A or a stored quantity",
                  describe(curve.label()), name));
}

py::tuple describe_curve(const Curve& curve) {
  const ModeLabel& label = curve.label();
  py::object ends = py::none();
  if (!curve.pieces().empty())
    ends = py::make_tuple(to_python(curve.from()), to_python(curve.to()));
  return py::make_tuple(py::make_tuple(label.s, label.l, label.m, label.n), to_string(label.branch),
                        label.member, to_string(curve.label_status()),
                        to_python(Value::from_nonempty(curve.cause())), ends);
}

/// The series that have a function of their own, in the order of Python's `Series`.
enum class SeriesIndex { omega, separation, derivative, excitation };
constexpr std::array series_members = {&CurvePiece::omega, &CurvePiece::separation,
                                       &CurvePiece::derivative, &CurvePiece::excitation};
constexpr std::size_t min_size_without_gil = 10000;

double evaluate_series(const Curve& curve, int series, std::span<const double> spins,
                       std::span<ComplexDouble> values, std::span<double> bounds) {
  switch (static_cast<SeriesIndex>(series)) {
    case SeriesIndex::separation:
      return curve.separation(spins, values, bounds);
    case SeriesIndex::derivative:
      return curve.derivative(spins, values, bounds);
    case SeriesIndex::excitation:
      return curve.excitation(spins, values, bounds);
    default:
      return curve.omega(spins, values, bounds);
  }
}

ComplexDouble evaluate_curve(const Curve& curve, int series, double a) {
  ComplexDouble value;
  evaluate_series(curve, series, {&a, 1}, {&value, 1}, {});
  return value;
}

/// Fills in the values of a series, and their error bounds unless that array is empty.
void fill_values(const Curve& curve, int series, py::handle spin_array, py::handle value_array,
                 py::handle bound_array) {
  const Buffer<const double> spins(spin_array);
  const Buffer<ComplexDouble> values(value_array);
  const Buffer<double> bounds(bound_array);
  const auto evaluate_all = [&] {
    evaluate_series(curve, series, spins.items(), values.items(), bounds.items());
    if (!bounds.items().empty())
      include_spin_rounding(curve, series_members.at(series), spins.items(), bounds.items());
  };
  spins.items().size() < min_size_without_gil ? evaluate_all() : run_without_gil(evaluate_all);
}

/// Fills in one row for each spin, with one column for each of `multipoles`.
void fill_mixing(const Curve& curve, py::handle spin_array, const std::vector<int>& multipoles,
                 py::handle value_array) {
  const Buffer<const double> spins(spin_array);
  const Buffer<ComplexDouble> values(value_array);
  const auto evaluate_all = [&] { curve.mixing(spins.items(), multipoles, values.items()); };
  spins.items().size() < min_size_without_gil ? evaluate_all() : run_without_gil(evaluate_all);
}

void require_buffer_size(std::size_t size, std::size_t expected) {
  if (size != expected)
    throw BadInput(fmt::format("the array has size {}: expected {}", size, expected));
}

/// Fills in one value for each curve.
void fill_values_at(const std::vector<const Curve*>& curves, int series, double a,
                    py::handle value_array) {
  const Buffer<ComplexDouble> values(value_array);
  require_buffer_size(values.items().size(), curves.size());
  for (std::size_t k = 0; k < curves.size(); ++k)
    values.items()[k] = evaluate_curve(*curves[k], series, a);
}

/// Fills in one row for each curve, with one column for each of `multipoles`.
void fill_mixing_at(const std::vector<const Curve*>& curves, double a,
                    const std::vector<int>& multipoles, py::handle value_array) {
  const Buffer<ComplexDouble> values(value_array);
  const std::size_t width = multipoles.size();
  require_buffer_size(values.items().size(), curves.size() * width);
  for (std::size_t k = 0; k < curves.size(); ++k)
    curves[k]->mixing({&a, 1}, multipoles, values.items().subspan(k * width, width));
}

/// The names of the curve's quantities, and the last l of its mixing coefficients.
py::tuple describe_quantities(const Curve& curve) {
  const auto [derivative, mixing, excitation, l_max] = curve.quantities();
  std::vector<std::string> names;
  if (derivative) names.emplace_back("derivative");
  if (mixing) names.emplace_back("mixing");
  if (excitation) names.emplace_back("excitation");
  return py::make_tuple(names, l_max);
}

Curve add_curve_mixing(const Curve& curve, long min_digits, int threads) {
  Curve result = curve;
  run_without_gil([&] { result = add_mixing(curve, std::nullopt, min_digits, {threads}); });
  return result;
}

/// q, the branch, omega and A, as `kerrball curve --at` prints them.
py::tuple enclose_mode(const Curve& curve, py::handle spin, long digits) {
  const Spin a(from_python(spin).to_rational());
  const auto [omega, separation] = curve.at(a);
  const ModeLabel label = to_rotation_branch(curve.label(), a);
  return py::make_tuple(get_paper_index(label, a), to_string(label.branch),
                        BallValue(Value::from_ball(omega, digits)),
                        BallValue(Value::from_ball(separation, digits)));
}

/// `quantity` is the name of a series, or "frequency_hz" or "damping_time_s" for one solar mass.
BallValue enclose_curve(const py::list& triples, const std::string& quantity) {
  std::vector<CurveInterval> intervals;
  for (const py::handle triple : triples) {
    const auto get_spin = [&](int k) { return from_python(triple[py::int_(k)]).to_rational(); };
    intervals.push_back({triple[py::int_(0)].cast<Curve>(), get_spin(1), get_spin(2)});
  }
  const bool is_physical = quantity == "frequency_hz" || quantity == "damping_time_s";
  const Complex range = enclose_range(
      intervals, select_series(intervals.at(0).curve, is_physical ? "omega" : quantity));
  if (!is_physical) return BallValue::enclose(range, false);
  const PhysicalScale scale(1);
  const Real value =
      quantity == "frequency_hz" ? scale.frequency_hz(range) : scale.damping_time_s(range);
  if (!value.is_finite())
    throw Unproved("damping_time_s has no finite bound: the enclosure of Im omega contains 0");
  return BallValue::enclose(value, true);
}

/// The JSON of `kerrball curve` for one mode: one curve, or one on each side of a = 0.
std::string format_curve_file(const std::string& path, std::vector<Curve> curves,
                              const std::string& branch, long digits) {
  require_supported_extension(path, ".json");
  // Only a count proves that both sides start from the same mode.
  const auto is_counted = [](const Curve& side) {
    return side.label_status() == LabelStatus::counted;
  };
  if (curves.size() == 2 && curves[0].label() == curves[1].label() &&
      curves[0].to() == curves[1].from() && std::ranges::all_of(curves, is_counted))
    curves = {join_curves(curves[0], curves[1])};
  const ModeLabel& label = curves.at(0).label();
  const CurveRequest request{
      .labels = {{label.s}, {label.l}, {label.m}, {label.n}, parse_branch(branch)},
      .from = curves.front().from(),
      .to = curves.back().to(),
      .digits = digits,
      .quantities = curves.front().quantities()};
  const CurveFile file{serialize_curve_request(request, {}), digits, curves};
  return format_report(make_curves_report(file), Format::json);
}

/// Not proved. The eigenvector of the eigenvalue A at c, from the lowest l on. Its norm is 1, and
/// its largest entry is positive.
void fill_approx_mixing(int s, int l, int m, ComplexDouble c, ComplexDouble separation,
                        py::handle array) {
  validate(ModeLabel{s, l, m});
  // The default width suffices for eigenvalues, but not for the tail of an eigenvector.
  labelling::SpheroidalMatrix matrix({s, l, m}, 1.5 * std::abs(c) + 3);
  const double error = std::abs(matrix.find_eigenvalue(c, separation) - separation);
  if (!(error < 1e-9 * (1 + std::abs(separation)))) {
    throw Unproved(fmt::format(
        "the eigenvalue in doubles differs from A by {:.1e}: use mode(mixing=True)", error));
  }
  const Buffer<ComplexDouble> buffer(array);
  const std::span<ComplexDouble> entries = buffer.items();
  ComplexDouble* largest = entries.data();
  int row = lowest_l(s, m);
  for (ComplexDouble& entry : entries) {
    entry = matrix.coefficient(row++);
    if (std::norm(entry) > std::norm(*largest)) largest = &entry;
  }
  if (row <= l) throw BadInput(fmt::format("l_max = {} must be at least l = {}", row - 1, l));
  const ComplexDouble phase = std::conj(*largest) / std::abs(*largest);
  for (ComplexDouble& entry : entries) entry *= phase;
  largest->imag(0);
}

Curve parse_curve(const std::string& text) {
  const FloatEnvironmentGuard float_environment;
  return deserialize_curve(parse_json_value(text));
}

std::string format_curve(const Curve& curve) { return format_json_value(serialize_curve(curve)); }

double compute_max_bound(const Curve& curve, const std::string& name) {
  return compute_max_error_bound(curve, select_series(curve, name));
}

py::tuple read_curves(const std::string& path) {
  const CurveFile file = read_curve_file(path);
  return py::make_tuple(file.curves, file.digits);
}

}  // namespace

void bind_curves(py::module_& core) {
  py::class_<Curve>(core, "Curve")
      .def(py::init(&parse_curve))
      .def("serialize", format_curve, float_guard)
      .def("describe", describe_curve, float_guard)
      .def("evaluate", evaluate_curve, float_guard)
      .def("fill_values", fill_values, float_guard)
      .def("fill_mixing", fill_mixing, float_guard)
      .def("describe_quantities", describe_quantities)
      .def("add_mixing", add_curve_mixing, float_guard)
      .def("compute_max_bound", compute_max_bound, float_guard)
      .def("may_have_digits", may_have_digits, float_guard)
      .def("enclose_mode", enclose_mode, float_guard)
      .def("mirror", &Curve::mirrored, float_guard)
      .def("negate_spin", negate_spin, float_guard)
      .def("negate_spin_weight", negate_spin_weight, float_guard);
  core.def("fill_values_at", fill_values_at);
  core.def("fill_mixing_at", fill_mixing_at);
  core.def("enclose_curve", enclose_curve, float_guard);
  core.def("read_curves", read_curves, float_guard);
  core.def("format_curve_file", format_curve_file, float_guard);
  core.def("fill_approx_mixing", fill_approx_mixing, float_guard);
  core.def(
      "load_atlas_curve",
      [](int s, int l, int m, int n) {
        return load_atlas_curve({s, l, m, n});
      },
      float_guard);
  core.def("validate_label", [](int s, int l, int m, int n) { validate(ModeLabel{s, l, m, n}); });
  core.def("require_mode_label", [](int s, int l, int m, int n) {
    require_in_range({s, l, m, n});
  });
  core.def("require_curve_digits", require_curve_digits);
  core.attr("solar_mass_seconds") = Real(PhysicalScale(1).seconds(), 128).approx();
}

}  // namespace kerrball::python
