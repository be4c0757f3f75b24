#include "verify/verify.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "kerrball/support/errors.hpp"
#include "kerrball/support/paths.hpp"
#include "kerrball/support/text.hpp"
#include "records/atlas.hpp"
#include "verify/atlas.hpp"
#include "verify/catalogue.hpp"
#include "verify/counts.hpp"
#include "verify/curve_quantities.hpp"
#include "verify/fluxes.hpp"
#include "verify/methods.hpp"
#include "verify/mixing.hpp"
#include "verify/operator.hpp"
#include "verify/pseudospectrum.hpp"
#include "verify/published.hpp"
#include "verify/remnant.hpp"
#include "verify/response.hpp"
#include "verify/scattering.hpp"
#include "verify/solvers.hpp"
#include "verify/symmetries.hpp"

namespace kerrball::verify {
namespace {

constexpr std::size_t sampled_rows = 25;

/// Published figures of a quantity other than omega and A.
struct PublishedDirectory {
  const char* name;
  Comparison (*compare)(const std::string& path, const Execution&);

  std::string path() const { return find_reference_directory() + "/published/" + name; }
};
constexpr PublishedDirectory published_directories[] = {
    {"excitation", compare_published_excitation}, {"mixing", compare_published_mixing}};

std::vector<std::string> list_csv_files(const std::string& directory) {
  std::vector<std::string> paths;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(directory, ignored)) {
    if (entry.path().extension() == ".csv") paths.push_back(entry.path());
  }
  if (paths.empty())
    throw BadInput(
        fmt::format("{} contains no tables: expected at least one .csv file", directory));
  std::sort(paths.begin(), paths.end());
  return paths;
}

/// Malformed reference data is a failed comparison; the other files are still compared.
Comparison compare_file(const std::string& part, const std::string& path,
                        const std::function<Comparison()>& compare) {
  try {
    return compare();
  } catch (const BadInput& error) {
    return {part + ": " + std::filesystem::path(path).filename().string(), false, error.what()};
  }
}

}  // namespace

void require_parts(const VerifyRequest& request) {
  for (const std::string& part : request.parts) {
    if (std::find(part_names.begin(), part_names.end(), part) == part_names.end()) {
      throw BadInput(fmt::format("part {} is unknown: expected one of {}", quote(part),
                                 join(part_names, ", ")));
    }
    if (part == "published" || part == "catalogue")
      list_csv_files(find_reference_directory() + "/" + part);
    if (part == "atlas" && list_atlas_labels().empty())
      throw BadInput(fmt::format("{} contains no curves: expected the files of the atlas",
                                 get_atlas_directory()));
    if (part != "published") continue;
    for (const PublishedDirectory& quantity : published_directories)
      list_csv_files(quantity.path());
  }
}

Comparisons compare_part(const std::string& part, const VerifyRequest& request,
                         const Execution& execution) {
  if (part == "methods") return compare_methods(get_standard_cases(), request.full, execution);
  if (part == "atlas")
    return compare_atlas(get_atlas_directory(), request.full, request.seed, execution);
  if (part == "solvers") return compare_solvers(request.full, execution);
  if (part == "counts") return compare_counts(request.full, execution);
  if (part == "symmetries") {
    Comparisons comparisons = compare_symmetries(get_standard_cases(), execution);
    for (Comparison& comparison : compare_mixing_symmetries(get_standard_cases(), execution))
      comparisons.push_back(std::move(comparison));
    return comparisons;
  }
  if (part == "operator") {
    Comparisons comparisons = compare_operator_identities(execution);
    for (Comparison& comparison : compare_pseudospectrum_identities(execution))
      comparisons.push_back(std::move(comparison));
    return comparisons;
  }
  if (part == "response") {
    Comparisons comparisons = compare_response_identities(execution);
    const std::string path = find_reference_directory() + "/shifts/s-2.csv";
    const Sample sample{request.full ? sampled_rows : 2, request.seed};
    comparisons.push_back(
        compare_file(part, path, [&] { return compare_shift_table(path, sample, execution); }));
    return comparisons;
  }
  if (part == "scattering") return compare_scattering_identities(get_standard_cases(), execution);
  if (part == "remnant") return compare_remnant_inversion(execution);
  if (part == "curves") return compare_curve_quantities(execution);
  if (part == "fluxes") return compare_flux_identities(execution);

  const std::string directory = find_reference_directory() + "/" + part;
  const std::vector<std::string> paths = list_csv_files(directory);
  const auto sample =
      request.full ? std::nullopt : std::optional(Sample{sampled_rows, request.seed});
  Comparisons comparisons;
  for (const std::string& path : paths) {
    comparisons.push_back(compare_file(part, path, [&] {
      return part == "published" ? compare_published(path, execution)
                                 : compare_catalogue(path, sample, execution);
    }));
  }
  if (part == "published") {
    for (const PublishedDirectory& quantity : published_directories) {
      for (const std::string& path : list_csv_files(quantity.path())) {
        comparisons.push_back(
            compare_file(part, path, [&] { return quantity.compare(path, execution); }));
      }
    }
  }
  if (part == "catalogue") {
    const std::string list = directory + "/checksums.txt";
    comparisons.push_back(compare_file(part, list, [&] { return compare_checksums(paths, list); }));
  }
  return comparisons;
}

}  // namespace kerrball::verify
