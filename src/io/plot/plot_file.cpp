#include "io/plot/plot_file.hpp"

#include <filesystem>

#include "io/files.hpp"
#include "io/plot/gnuplot.hpp"
#include "io/plot/spin_figure.hpp"
#include "io/report.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

plot::FileType parse_plot_file_type(const std::string& path) {
  const std::string lower_case_path = to_lower_case(path);
  if (lower_case_path.ends_with(".svg")) return plot::FileType::svg;
  if (lower_case_path.ends_with(".png")) return plot::FileType::png;
  if (lower_case_path.ends_with(".pdf")) return plot::FileType::pdf;
  throw BadInput(quote(path) + " has an unsupported extension: expected .svg, .png or .pdf");
}

}  // namespace

PlotFile::PlotFile(std::string path, bool keep_source, std::vector<std::string> spin_quantities)
    : path_(std::move(path)),
      type_(parse_plot_file_type(path_)),
      keep_source_(keep_source),
      spin_quantities_(std::move(spin_quantities)) {
  require_writable(path_);
  if (keep_source_) require_writable(get_source_path());
}

void PlotFile::draw(const plot::Figure& figure, Report& report) const {
  const std::string warning_prefix = quote(path_) + " was not drawn: ";
  try {
    const plot::Figure& selected =
        spin_quantities_.empty() ? figure : plot::make_spin_figure(report.rows, spin_quantities_);
    if (keep_source_) {
      const std::string name = std::filesystem::path(path_).filename().string();
      write_file(get_source_path(), plot::build_gnuplot_script(selected, type_, name));
    }
    write_file(path_, plot::run_gnuplot(plot::build_gnuplot_script(selected, type_), type_));
  } catch (const plot::GnuplotFailure& error) {
    report.warnings.push_back(warning_prefix + error.what());
  } catch (const BadInput& error) {
    report.warnings.push_back(warning_prefix + error.what());
    if (report.outcome == Outcome::proved) report.outcome = Outcome::bad_input;
  }
}

}  // namespace kerrball
