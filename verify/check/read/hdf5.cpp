#include "verify/check/read/hdf5.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <fstream>
#include <mutex>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/interrupt.hpp"
#include "verify/check/read/limits.hpp"
#include "verify/check/read/text.hpp"

namespace kerrball::check {
namespace {

/// The module is beside the program or the Python extension, in the installed library directory,
/// or, for the test programs, one directory up.
decltype(&kerrball_visit_hdf5) load_hdf5_module() {
  namespace fs = std::filesystem;
  static const char anchor = 0;
  Dl_info binary{};
  dladdr(&anchor, &binary);
  std::error_code ignored;
  for (const fs::path& host : {fs::path(binary.dli_fname), fs::path("/proc/self/exe")}) {
    for (const char* directory : {".", KERRBALL_MODULES_FROM_PROGRAM, ".."}) {
      const fs::path path =
          fs::canonical(host, ignored).parent_path() / directory / "kerrball_hdf5.so";
      if (!host.is_absolute() || !path.is_absolute() || !fs::exists(path, ignored)) continue;
      void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
      if (module == nullptr)
        throw BadInput(fmt::format("cannot load the HDF5 module: {}", dlerror()));
      return reinterpret_cast<decltype(&kerrball_visit_hdf5)>(dlsym(module, "kerrball_visit_hdf5"));
    }
  }
  throw BadInput("kerrball was built without HDF5; install libhdf5-dev and build it again");
}

}  // namespace

bool is_hdf5(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::ifstream file(path, std::ios::binary);
  std::string signature(8, ' ');
  for (std::streamoff offset = 0; file.seekg(offset).read(signature.data(), 8);
       offset = offset == 0 ? 512 : 2 * offset) {
    if (signature == "\x89HDF\r\n\x1A\n") return true;
  }
  return false;
}

Table read_hdf5(const std::string& path, const DatasetSelector& select) {
  static std::mutex mutex;  // HDF5 is not thread-safe by default
  const std::lock_guard lock(mutex);
  Table table{Container::hdf5};
  std::size_t width = 0;
  std::size_t selected_width = 0;
  std::size_t cell_count = 0;
  const auto select_dataset = [&](const std::string& name, std::size_t row_count,
                                  std::size_t column_count) {
    check_interrupt();
    width = column_count;
    selected_width = select(name, row_count, column_count);
    if (selected_width == 0) return selected_width;
    require_within_limit(row_count, max_rows, "rows");
    require_within_limit(table.records.size() + row_count, max_rows, "rows");
    require_within_limit(width, max_columns, "columns");
    require_within_limit(cell_count + row_count * width, max_cells, "cells");
    cell_count += row_count * selected_width;
    table.captions.push_back({0, table.records.size(), name});
    return selected_width;
  };
  const auto append_rows = [&](const std::vector<double>& values) {
    for (std::size_t row = 0; row < values.size() / width; ++row) {
      Cells cells;
      for (std::size_t i = 0; i < selected_width; ++i)
        cells.push_back(fmt::format("{}", values[row * width + i]));
      table.records.emplace_back(static_cast<long>(row + 1), cells);
    }
  };
  try {
    load_hdf5_module()(path, select_dataset, append_rows);
  } catch (const std::runtime_error& error) {
    throw BadInput(error.what());
  }
  return table;
}

}  // namespace kerrball::check
