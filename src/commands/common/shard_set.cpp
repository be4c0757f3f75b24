#include "commands/common/shard_set.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "io/lists.hpp"
#include "kerrball/support/errors.hpp"
#include "kerrball/support/text.hpp"
#include "records/parameters.hpp"

namespace kerrball {

ShardSet::ShardSet(const std::vector<std::string>& paths) {
  if (paths.empty()) throw BadInput("no file given: expected the shards to merge");
  std::error_code ignored;
  for (const std::string& path : paths) {
    if (path.ends_with(".partial") || (!std::filesystem::exists(path, ignored) &&
                                       std::filesystem::exists(path + ".partial", ignored))) {
      throw BadInput(quote(path) + " is unfinished; run its command again");
    }
  }
}

Shard ShardSet::add_file(Value& parameters, const std::string& path) {
  Shard shard;
  try {
    if (parameters.contains("shard")) shard = Shard::parse(parameters["shard"].to_string());
  } catch (const BadInput& error) {
    throw BadInput(quote(path) + ": " + error.what());
  }
  parameters.erase("shard");
  if (paths_by_index_.empty()) {
    parameters_ = parameters;
    count_ = shard.count;
  }
  require_same_parameters(parameters, parameters_, path);
  if (shard.count != count_) {
    throw BadInput(
        fmt::format("{} is one of {} shards, and {} is one of {}: expected the same shard count",
                    quote(path), shard.count, quote(paths_by_index_.begin()->second), count_));
  }
  if (!paths_by_index_.emplace(shard.index, path).second) {
    throw BadInput(fmt::format("{} and {} are both shard {}: expected each shard once",
                               quote(paths_by_index_[shard.index]), quote(path),
                               shard.to_string()));
  }
  return shard;
}

void ShardSet::require_complete() const {
  std::vector<int> missing;
  std::vector<std::string> names;
  for (int index = 1; index <= count_; ++index) {
    if (paths_by_index_.contains(index)) continue;
    missing.push_back(index);
    names.push_back(Shard{index, count_}.to_string());
  }
  if (missing.empty()) return;
  constexpr std::size_t max_names = 20;
  throw BadInput("missing shards: " +
                 (names.size() <= max_names
                      ? join(names, ", ")
                      : fmt::format("{} of {}", format_list(missing), count_)));
}

}  // namespace kerrball
