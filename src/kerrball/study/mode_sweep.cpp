#include "kerrball/study/mode_sweep.hpp"

#include <atomic>
#include <map>
#include <span>

#include <fmt/format.h>

#include "kerrball/study/prove_extras.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/float_environment.hpp"
#include "kerrball/support/memory.hpp"

namespace kerrball {
namespace {

/// Locates the members of each cell. All cells have the same label.
void locate_cells(const ModeGrid& grid, std::span<const std::size_t> cells,
                  std::span<std::vector<LocatedMode>> located) {
  std::vector<int> members;
  for (const std::size_t cell : cells) {
    members.push_back(count_members(grid.label(cell), grid.spin(cell)));
  }
  for (ModeLabel label = grid.label(cells[0]);; ++label.member) {
    std::vector<Spin> spins;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (members[i] > label.member) spins.push_back(grid.spin(cells[i]));
    }
    if (spins.empty()) return;
    std::vector<LocatedMode> track = locate_mode(label, spins);
    for (std::size_t i = 0, next = 0; i < cells.size(); ++i) {
      if (members[i] > label.member) located[i].push_back(std::move(track[next++]));
    }
  }
}

/// The index at which each of the first `label_count` labels starts, then the end of the last.
std::vector<std::size_t> find_label_runs(const ModeGrid& grid, std::span<const std::size_t> cells,
                                         std::size_t label_count) {
  std::vector<std::size_t> starts = {0};
  for (std::size_t i = 1; i <= cells.size() && starts.size() <= label_count; ++i) {
    if (i == cells.size() || &grid.label(cells[i]) != &grid.label(cells[i - 1]))
      starts.push_back(i);
  }
  return starts;
}

/// The sweep without label proofs.
void prove_cells(const ModeGrid& grid, std::span<const std::size_t> cells,
                 const ProofOptions& options, const ModeExtras& extras, const Execution& execution,
                 const CellCallback& on_finished) {
  constexpr std::size_t labels_per_thread = 16;
  const int threads = execution.thread_count();
  std::atomic<std::size_t> finished_count = 0;
  execution.report_progress("proving modes", 0);
  // Batches of labels bound the memory use and the delay before the first result.
  for (std::span<const std::size_t> remaining = cells; !remaining.empty();) {
    const auto starts = find_label_runs(grid, remaining, labels_per_thread * threads);
    std::vector<std::vector<LocatedMode>> located(starts.back());
    parallel_for(starts.size() - 1, threads, [&](std::size_t run) {
      const std::size_t length = starts[run + 1] - starts[run];
      locate_cells(grid, remaining.subspan(starts[run], length),
                   std::span(located).subspan(starts[run], length));
    });
    parallel_for(located.size(), threads, [&](std::size_t i) {
      ModeLabel label = grid.label(remaining[i]);
      std::vector<WholeMode> modes;
      for (const LocatedMode& member : located[i]) {
        modes.push_back(prove_with_extras(label, grid.spin(remaining[i]), member, options, extras));
        ++label.member;
      }
      on_finished(remaining[i], std::move(modes));
      execution.report_progress("proving modes", static_cast<double>(++finished_count) /
                                                     static_cast<double>(cells.size()));
    });
    remaining = remaining.subspan(located.size());
  }
}

/// The cells of one label share the curves that prove it, so they finish together.
void prove_cells_and_label(const ModeGrid& grid, std::span<const std::size_t> cells,
                           const ProofOptions& options, const ModeExtras& extras,
                           const Execution& execution, const CellCallback& on_finished) {
  std::map<std::size_t, std::vector<WholeMode>> by_cell;
  for (const std::size_t cell : cells) by_cell.try_emplace(cell);
  prove_cells(grid, cells, options, extras, execution,
              [&](std::size_t cell, std::vector<WholeMode> members) {
                by_cell.at(cell) = std::move(members);
              });
  std::vector<WholeMode*> modes;
  for (auto& [cell, members] : by_cell) {
    for (WholeMode& member : members) modes.push_back(&member);
  }
  add_label_proofs(grid.label(cells.front()), modes, execution);
  for (auto& [cell, members] : by_cell) on_finished(cell, std::move(members));
}

}  // namespace

void require_capacity(const ModeGrid& grid, const ModeExtras& extras, long digits,
                      int shard_count) {
  constexpr std::size_t max_cell_count = 10000000;
  if (grid.size() > max_cell_count) {
    throw BadInput(fmt::format("{} labels at {} spins give {} modes: expected at most {}",
                               grid.labels.size(), grid.spins.size(), grid.size(), max_cell_count));
  }
  if (extras.has_expressions() && digits > ModeExtras::max_expression_digits) {
    throw BadInput(
        fmt::format("digits = {} is out of range for shifts and amplitudes: expected at most {}",
                    digits, ModeExtras::max_expression_digits));
  }
  double ball_count = 0;
  for (const ModeLabel& label : grid.labels) ball_count += 4 + count_extra_balls(extras, label);
  const double bytes_per_ball = 1250 + 6.25 * static_cast<double>(digits);
  require_memory(bytes_per_ball * ball_count * static_cast<double>(grid.spins.size()) / shard_count,
                 fmt::format("a table of {} modes", grid.size() / shard_count));
}

void sweep_modes(const ModeGrid& grid, const std::vector<std::size_t>& cells,
                 const ProofOptions& options, const ModeExtras& extras, const Execution& execution,
                 const CellCallback& on_finished) {
  const FloatEnvironmentGuard float_environment;
  if (!extras.prove_label) return prove_cells(grid, cells, options, extras, execution, on_finished);
  const std::vector<std::size_t> starts = find_label_runs(grid, cells, grid.labels.size());
  // A single label gets all threads and the progress callback.
  const Execution inner = starts.size() == 2 ? execution : Execution{1};
  parallel_for(starts.size() - 1, execution, "proving labels", [&](std::size_t i) {
    prove_cells_and_label(grid, std::span(cells).subspan(starts[i], starts[i + 1] - starts[i]),
                          options, extras, inner, on_finished);
  });
}

}  // namespace kerrball
