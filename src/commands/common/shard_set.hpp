// Checks that a set of files is exactly the shards of one job.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "commands/common/shard.hpp"
#include "io/value.hpp"

namespace kerrball {

/// Each function throws BadInput, which names the files.
class ShardSet {
 public:
  /// Rejects an empty list, and an unfinished file.
  explicit ShardSet(const std::vector<std::string>& paths);

  /// Removes "shard" from a file's parameters. The file must be a new shard of the first file's
  /// job.
  Shard add_file(Value& parameters, const std::string& path);
  void require_complete() const;

 private:
  Value parameters_;
  int count_ = 0;
  std::map<int, std::string> paths_by_index_;
};

}  // namespace kerrball
