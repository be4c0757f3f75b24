// The interface between the commands and the front ends (the command line and Python).
//
// Each directory commands/NAME with a command.cpp is a command. That file defines
// `CommandDefinition define_NAME_command()`, and CMake adds it to list_commands().
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "commands/common/options.hpp"
#include "io/report.hpp"
#include "kerrball/support/parallel.hpp"

namespace kerrball {

inline constexpr std::string_view help_conventions =
    "Units: G = c = M = 1, so a spin is a/M and a frequency is M omega.\n"
    "Sign convention: the time dependence is exp(-i omega t), so a damped mode has Im omega < 0.";

struct CommandContext {
  /// Already loaded.
  OptionTable& options;
  Execution execution;
  /// The file of -o. The caller writes it, unless the command sets Report::is_written.
  std::optional<OutputFile> output;
  /// The only format that will be written; none if the caller may use all, as Python does.
  std::optional<Format> format;
};

/// One call of a command. Its members are the destinations of its options.
class Command {
 public:
  virtual ~Command() = default;
  /// All but --format, -o, --threads and --quiet, which every command has.
  virtual void declare_options(OptionTable& options) = 0;
  /// Error messages and warnings name options by flag; Invocation translates them for Python.
  virtual Report run(const CommandContext& context) = 0;
};

template <class Derived>
std::unique_ptr<Command> create_command() {
  return std::make_unique<Derived>();
}

/// Moves results to where the generators of a report can own them.
template <class T>
std::shared_ptr<const T> make_shared_copy(T value) {
  return std::make_shared<const T>(std::move(value));
}

/// Throws BadInput if -o names an updatable input file, and its format is not one of `formats`.
void require_lossless_update(const CommandContext& context, const std::vector<Format>& formats);

struct CommandDefinition {
  std::string name;
  std::string summary;
  std::string example;
  /// Orders the commands in the help.
  int rank = 0;
  std::unique_ptr<Command> (*create)() = nullptr;
  /// The format of an output file whose extension names none.
  Format file_format = Format::table;
};

/// Ordered by rank.
const std::vector<CommandDefinition>& list_commands();

/// Every command with its option table, for the manual: what `kerrball --dump-options` prints.
Value serialize_option_tables();

/// A command with its complete option table.
class Invocation {
 public:
  explicit Invocation(const CommandDefinition& definition);
  Invocation(const Invocation&) = delete;
  Invocation& operator=(const Invocation&) = delete;

  const OptionTable& options() const { return options_; }

  /// Call one of these, once. They compute nothing, and throw BadInput.
  void load_flags(const Arguments& arguments);
  /// For Python: `keywords` is a record, in which null means "not given". From then on, errors and
  /// warnings name keywords, and a failed write of the output file is only a warning.
  void load_keywords(const Value& keywords);

  bool is_quiet() const { return is_quiet_; }
  bool has_output_file() const { return output_.has_value(); }
  Format format() const { return format_.value_or(output_ ? output_->format : Format::table); }

  /// Runs the command and writes the file of -o. The report does not refer to this object.
  Report run(const ProgressCallback& progress = nullptr);

 private:
  std::string translate_message(const std::string& message) const;
  /// Adds the flag to a library message that starts with the name of its parameter.
  std::string prepend_flag(const std::string& message) const;

  const CommandDefinition& definition_;
  std::unique_ptr<Command> command_;
  OptionTable options_;
  std::optional<Format> format_;
  std::optional<OutputFile> output_;
  int threads_ = 0;
  bool is_quiet_ = false;
  bool uses_keywords_ = false;
};

}  // namespace kerrball
