#include "io/extensions.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"

namespace kerrball {
namespace {

constexpr std::string_view known_extensions =
    // Structured text and documents.
    ".json .csv .txt .jsonl .ndjson .tsv .tab .ecsv .xml .vot .yaml .yml .toml .ini .tex .latex "
    ".md .rst .html .htm .rtf .doc .docx .odt .ipynb "
    // Binary data.
    ".h5 .hdf .hdf5 .he5 .npy .npz .mat .fits .fit .nc .cdf .asdf .parquet .pq .feather .arrow "
    ".avro .orc .pkl .pickle .jld .jld2 .rds .rdata .root .mx .wxf .wdx .xls .xlsx .xlsm .ods .db "
    ".sqlite .sqlite3 .sql .zarr .pt .bin .bson .cbor .msgpack .gwf "
    // Archives and images.
    ".gz .bz2 .xz .zst .lz4 .zip .tar .tgz .7z .svg .png .pdf .eps .ps .jpg .jpeg .gif .tif .tiff "
    ".bmp .webp "
    // Source code.
    ".h .hh .hpp .hxx .c .cc .cpp .cxx .cu .cuh .py .pyx .pyi .jl .m .wl .wls .nb .f .for .f77 "
    ".f90 .f95 .f03 .f08 .r .rs .go .java .js .ts .sh .gp .mpl .sage";

std::string get_extension(const std::string& path) {
  return to_lower_case(std::filesystem::path(path).extension().string());
}

bool is_listed_extension(std::string_view list, const std::string& extension) {
  return std::ranges::count(split(list, ' '), extension) > 0;
}

}  // namespace

void require_supported_extension(const std::string& path, std::string_view supported) {
  const std::string extension = get_extension(path);
  if (!is_listed_extension(known_extensions, extension)) return;
  if (is_listed_extension(supported, extension)) return;
  throw BadInput(
      fmt::format("{} has the extension of an unsupported format, {}: expected one of {}",
                  quote(path), extension, supported));
}

Format deduce_format(const std::string& path, Format fallback) {
  require_supported_extension(path, ".json .csv .txt .tex");
  const std::string extension = get_extension(path);
  if (extension == ".json") return Format::json;
  if (extension == ".csv") return Format::csv;
  if (extension == ".tex") return Format::latex;
  return extension == ".txt" ? Format::table : fallback;
}

}  // namespace kerrball
