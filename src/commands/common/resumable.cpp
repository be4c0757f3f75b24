#include "commands/common/resumable.hpp"

#include <filesystem>
#include <mutex>

#include <fmt/format.h>

#include "commands/common/journal.hpp"
#include "io/files.hpp"
#include "io/input_file.hpp"
#include "io/latex.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

Report compute_remaining(const ResumableJob& job, Journal* journal) {
  RowsByCell finished = journal != nullptr ? journal->take_finished() : RowsByCell();
  std::vector<std::size_t> cells = job.cells;
  std::erase_if(cells, [&](std::size_t cell) { return finished.contains(cell); });
  std::mutex mutex;
  job.compute(cells, [&](std::size_t cell, const Value& rows) {
    if (journal != nullptr) journal->append(cell, rows);
    const std::lock_guard lock(mutex);
    finished[cell] = rows;
  });
  return job.make_report(finished);
}

std::optional<Report> read_existing_report(const ResumableJob& job, const OutputFile& file) {
  std::error_code size_error;
  if (std::filesystem::file_size(file.path, size_error) == 0 || size_error) return std::nullopt;
  try {
    if (file.format == Format::latex) {
      // A LaTeX table has no balls to reuse. It is recognised by its first line, and recomputed.
      std::string line;
      if (InputFile(file.path).read_line(line) && line == format_latex_signature(job.parameters))
        return std::nullopt;
      throw BadInput(quote(file.path) +
                     fmt::format(" exists, and was not written with these "
                                 "parameters: its first line is {}, expected '{}'",
                                 quote(line), format_latex_signature(job.parameters)));
    }
    return job.read_finished(file);
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}; remove it, or choose another file", error.what()));
  }
}

}  // namespace

Report run_resumably(const ResumableJob& job, const std::optional<OutputFile>& output) {
  if (!output) return compute_remaining(job, nullptr);
  require_writable(output->path);
  std::optional<Report> report = is_device_or_pipe(output->path)
                                     ? compute_remaining(job, nullptr)
                                     : read_existing_report(job, *output);
  std::optional<Journal> journal;
  const std::string journal_path = output->path + ".partial";
  if (!report || std::filesystem::exists(journal_path))
    journal.emplace(journal_path, job.parameters);
  if (!report) report = compute_remaining(job, &*journal);
  write_report_file(*output, *report);
  report->is_written = true;
  if (journal) journal->remove();
  return std::move(*report);
}

}  // namespace kerrball
