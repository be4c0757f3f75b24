// Every command, with the keywords of its option table.
#include <pybind11/stl.h>

#include <memory>
#include <string>
#include <vector>

#include "cli/program.hpp"
#include "io/json_writer.hpp"
#include "python/bindings.hpp"
#include "python/job.hpp"
#include "python/values.hpp"
#include "records/curve_file.hpp"

namespace kerrball::python {
namespace {

namespace py = pybind11;

int run_program(std::vector<std::string> arguments) {
  std::vector<char*> argv;
  argv.reserve(arguments.size());
  for (std::string& argument : arguments) argv.push_back(argument.data());
  return cli::run_program(static_cast<int>(argv.size()), argv.data());
}

py::list get_curves(const Report& report) {
  py::list curves;
  report.results["curves"].for_each(
      [&](const Value& entry) { curves.append(deserialize_curve(entry)); });
  return curves;
}

py::str format_text(const Report& report) {
  return decode_text(format_report(report, Format::table));
}

std::string format_compact_json(const Report& report) {
  return format_json_value(make_document(report));
}

void bind_report(py::module_& core) {
  py::class_<Report>(core, "Report")
      .def_property_readonly("exit_code",
                             [](const Report& report) { return static_cast<int>(report.outcome); })
      .def(
          "get_document",
          [](const Report& report, bool as_json) {
            return to_python(make_document(report), as_json);
          },
          float_guard)
      .def("get_warnings", [](const Report& report) { return to_python(report.warnings); })
      .def("get_curves", get_curves, float_guard)
      .def("format_text", format_text, float_guard)
      .def("format_json", format_compact_json, float_guard);
}

}  // namespace

void bind_commands(py::module_& core) {
  bind_report(core);
  py::class_<Job>(core, "Job")
      .def("wait", &Job::wait, float_guard)
      .def("get_progress", &Job::get_progress)
      .def("stop", &Job::stop)
      .def("get_report", &Job::get_report);
  Py_AtExit(Job::join_all);
  for (const CommandDefinition& command : list_commands()) {
    core.def(
        command.name.c_str(),
        [&command](py::handle keywords) {
          return std::make_unique<Job>(command, from_python(keywords));
        },
        float_guard);
  }
  core.def(
      "get_option_tables", [] { return to_python(serialize_option_tables()["commands"]); },
      float_guard);
  core.def("run_program", run_program, float_guard);
}

}  // namespace kerrball::python
