// Masses and spins for arrays of samples.
#include <pybind11/stl.h>

#include <vector>

#include "kerrball/curves/approx_remnant.hpp"
#include "python/bindings.hpp"
#include "python/gil.hpp"
#include "python/values.hpp"

namespace kerrball::python {
namespace {

void fill_remnant_samples(const ApproxRemnantMap& map, pybind11::handle frequency_array,
                          pybind11::handle damping_time_array, pybind11::handle redshift_array,
                          pybind11::handle mass_array, pybind11::handle spin_array, int threads) {
  const Buffer<const double> frequencies(frequency_array), damping_times(damping_time_array),
      redshifts(redshift_array);
  const Buffer<double> masses(mass_array), spins(spin_array);
  run_without_gil([&] {
    map.map_samples({frequencies.items(), damping_times.items(), redshifts.items()}, masses.items(),
                    spins.items(), {threads});
  });
}

}  // namespace

void bind_remnant(pybind11::module_& core) {
  pybind11::class_<ApproxRemnantMap>(core, "ApproxRemnantMap")
      .def(pybind11::init<const std::vector<Curve>&, double, double>())
      .def("get_max_solution_count", &ApproxRemnantMap::max_solution_count)
      .def("fill_samples", fill_remnant_samples, float_guard);
}

}  // namespace kerrball::python
