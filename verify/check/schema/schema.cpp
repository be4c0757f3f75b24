// Assembles a schema, and resolves the labels that have no column.
#include "verify/check/schema/schema.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "kerrball/support/text.hpp"
#include "verify/check/read/text.hpp"
#include "verify/check/schema/labels.hpp"
#include "verify/check/schema/presets.hpp"

namespace kerrball::check {
namespace {

Role to_role(char key) { return static_cast<Role>(std::string_view("slmna").find(key)); }

/// A copy of a published table may omit the columns from re_A on.
std::vector<std::string> list_preset_columns(const Preset& preset, const Table& table) {
  std::size_t width = 0;
  for (const Record& record : table.records) width = std::max(width, record.size());
  std::vector<std::string> columns;
  bool is_optional = false;
  for (const std::string_view entry : split(preset.columns, ',')) {
    is_optional |= entry == "re_A";
    if (is_optional && columns.size() >= width && entry != "im_A") break;
    columns.emplace_back(entry);
  }
  return columns;
}

/// Collects the labels without a column, each with its source.
class ConstantLabels {
 public:
  explicit ConstantLabels(Schema& schema) : schema_(schema) {}

  void add(const Labels& overrides, const std::string& source) {
    override_labels(labels, overrides);
    for (const auto& label : overrides) sources_[label.first] = source;
  }

  /// Groups the captions into blocks. m and n count only if a caption also gives l: otherwise they
  /// are usually a mass and a grid size.
  void parse_captions() {
    bool has_l = false;
    for (const Caption& caption : schema_.header.captions) {
      for (auto& [key, value] : parse_caption(caption.text)) {
        const std::size_t block =
            caption.next_record <= schema_.header.first_row ? 0 : caption.next_record;
        blocks_[block].push_back({key, std::move(value), &caption});
        has_l |= key == 'l';
      }
    }
    for (auto& [block, terms] : blocks_) {
      if (!has_l)
        std::erase_if(terms, [](const Term& term) { return term.key == 'm' || term.key == 'n'; });
      std::stable_partition(terms.begin(), terms.end(),
                            [](const Term& term) { return term.caption->is_superseded; });
    }
    for (const Term& term : blocks_[0]) {
      add({{term.key, term.value}}, schema_.table.container == Container::hdf5 ? "the dataset path"
                                    : term.caption->line == 0
                                        ? "the caption"
                                        : fmt::format("line {}", term.caption->line));
    }
  }

  /// Fills Schema::block_labels. Captions that contradict each other within a block are rejected.
  void build_blocks() {
    Labels current = labels;
    blocks_.try_emplace(0);
    for (auto& [block, terms] : blocks_) {
      std::erase_if(terms, [&](const Term& term) {
        return schema_.options.labels.contains(term.key) || schema_.has_label_in_columns(term.key);
      });
      const Labels previous = current;
      if (block > 0 && schema_.table.container != Container::typeset &&
          std::any_of(terms.begin(), terms.end(), [](const Term& x) { return x.key == 'l'; }))
        current.erase(member_key);
      std::map<char, const Term*> seen;
      for (const Term& term : terms) {
        const Term* other =
            term.caption->is_superseded ? &term : seen.emplace(term.key, &term).first->second;
        if (other->value != term.value)
          reject_conflict(*other, term, block == 0 ? terms : std::vector<Term>());
        for (auto& [key, source] : schema_.summary.label_sources) {
          if (block > 0 && key == term.key) source = "the lines above each block";
        }
        current[term.key] = term.value;
      }
      schema_.block_labels[block] = current;
      if (block == schema_.table.records.size() && current != previous)
        schema_.empty_block_line = terms.back().caption->line;
    }
  }

  /// Applies the defaults, and records the source of each label.
  void require_all() {
    const ReadOptions& options = schema_.options;
    for (const char key : schema_.quantity.labels) {
      if (options.is_unlabelled && (key == 'l' || key == 'n')) continue;
      const bool is_in_columns =
          schema_.has_label_in_columns(key) || (key == 'n' && schema_.has_column(Role::q));
      if (is_in_columns && options.labels.contains(key))
        schema_.summary.warnings.push_back(
            fmt::format("-{0} is not used: a column gives {0}", key));
      if (!is_in_columns && !labels.contains(key)) apply_default(key);
      schema_.summary.label_sources.emplace_back(key, is_in_columns ? "a column" : sources_[key]);
    }
    const auto warn_if_overridden = [&](bool is_given, std::string_view flag, Role role) {
      if (is_given && schema_.has_column(role))
        schema_.summary.warnings.push_back(
            fmt::format("{} is not used: a column gives {}", flag, to_string(role)));
    };
    warn_if_overridden(options.mass.has_value(), "--mass", Role::mass);
    warn_if_overridden(options.redshift.has_value(), "--redshift", Role::redshift);
    warn_if_overridden(options.conventions.contains(ConventionKind::branch), "--branch",
                       Role::branch);
  }

  Labels labels;
  bool is_from_file_name(char key) { return sources_[key] == "the file name"; }

 private:
  struct Term {
    char key;
    Rational value;
    const Caption* caption;
  };

  [[noreturn]] void reject_conflict(const Term& first, const Term& second,
                                    const std::vector<Term>& terms) const {
    std::vector<ReadOptions> readings;
    for (const Term* chosen : {&first, &second}) {
      Labels reading;
      for (const Term& term : terms) {
        if (term.caption == chosen->caption || !reading.contains(term.key))
          reading[term.key] = term.value;
      }
      reading[chosen->key] = chosen->value;
      reading.erase(member_key);
      if (!terms.empty()) readings.push_back(schema_.options.with_labels(reading));
    }
    throw SchemaError(
        fmt::format("line {} gives {} = {}, but line {} gives {} = {} with no row in between",
                    first.caption->line, first.key, first.value.to_string(), second.caption->line,
                    second.key, second.value.to_string()),
        SchemaError::Kind::ambiguous, readings);
  }

  /// A default must not replace an unused column that may be the label, such as N or grid_n.
  void reject_possible_column(char key, const Rational& default_value) const {
    for (const Column& column : schema_.columns) {
      const std::string title = to_lower_case(column.title);
      const bool title_matches_label =
          title == std::string{key} || title.ends_with(std::string{'_', key}) ||
          title.ends_with(std::string{'.', key}) || (key == 'n' && contains(title, "overtone"));
      if (!title_matches_label || column.role != Role::unknown || !column.has_number ||
          column.has_non_integer)
        continue;
      throw SchemaError(
          fmt::format("the column {} may or may not be the label {}", quote(column.describe()),
                      key),
          SchemaError::Kind::ambiguous,
          {schema_.options.with_columns(fmt::format("{}={}", key, column.get_handle())),
           schema_.options.with_labels({{key, default_value}})});
    }
  }

  void apply_default(char key) {
    sources_[key] = key == 'm' ? "the default for a = 0" : "the default";
    if (key == 's' || key == 'n') {
      const int first_n = schema_.conventions.is_default(ConventionKind::first_n) ? 0 : 1;
      reject_possible_column(key, key == 's' ? -2 : first_n);
      if (key == 'n') labels[key] = first_n;
    } else if (key != 'm' || !schema_.quantity.has_label('a')) {
      std::vector<ReadOptions> guesses =
          guess_label_columns(schema_, key == 'l' ? "lmn nlm l" : std::string{key});
      const bool can_be_unlabelled = key == 'l' && schema_.quantity.requires_frequency();
      throw SchemaError(fmt::format("nothing in the file gives {0}; use -{0}{1}", key,
                                    key == 'a'          ? " (0 for Schwarzschild)"
                                    : can_be_unlabelled ? " or --unlabelled"
                                                        : ""),
                        SchemaError::Kind::incomplete, guesses);
    }
  }

  Schema& schema_;
  std::map<char, std::string> sources_;
  std::map<std::size_t, std::vector<Term>> blocks_;
};

bool is_applicable(ConventionKind kind, const Schema& schema) {
  if (get_option(kind).target != ConventionTarget::output) {
    return schema.quantity.belongs_to_mode() || kind == ConventionKind::m_sign ||
           (kind == ConventionKind::spin_units && schema.quantity.has_label('a'));
  }
  return std::any_of(
      schema.quantity.outputs.begin(), schema.quantity.outputs.end(),
      [&](const OutputSpec& output) {
        return std::count(output.conventions.begin(), output.conventions.end(), kind) > 0 &&
               (!output.is_opt_in || schema.options.outputs.contains(std::string(output.key)));
      });
}

void apply_convention_options(Schema& schema) {
  for (const auto& [kind, name] : schema.options.conventions) {
    if (is_applicable(kind, schema)) {
      schema.conventions.set(kind, name);
    } else if (schema.quantity.belongs_to_mode()) {
      schema.summary.warnings.push_back(
          fmt::format("{} is not used: its output is not checked", get_option(kind).flag));
    } else {
      throw BadInput(fmt::format("{} does not apply to --quantity {}", get_option(kind).flag,
                                 schema.quantity.name));
    }
  }
}

void summarize_columns(Schema& schema) {
  std::map<std::size_t, std::string> meanings;
  const auto add_value = [&](const ValueColumns& value, const std::string& suffix) {
    for (const Column* column : {value.first, value.second}) {
      if (column == nullptr) continue;
      ColumnName name = *column;
      if (column == value.first && value.second != nullptr) name.part = Part::re;
      meanings[column->index] = format_column_name(name, schema.quantity) + column->digits + suffix;
    }
  };
  const bool uses_mass = schema.conventions.find_mass_dependent() != nullptr;
  for (const auto& [role, column] : schema.label_columns) {
    if (uses_mass || (role != Role::mass && role != Role::redshift)) add_value({column}, "");
  }
  for (const ValueColumns& input : schema.inputs) add_value(input, "");
  for (const ResultColumns& result : schema.results) {
    const std::string suffix = result.labels.empty() ? "" : "_" + format_labels(result.labels);
    add_value(result.omega, suffix);
    schema.summary.is_reference |=
        result.omega.first != nullptr && result.omega.first->is_reference;
    for (const ValueColumns& output : result.outputs) add_value(output, suffix);
  }
  SchemaSummary& summary = schema.summary;
  if (schema.options.mass && !uses_mass)
    summary.warnings.emplace_back("--mass is not used: the units of the file do not depend on it");
  for (const Column& column : schema.columns) {
    if (column.index == schema.first_mixing_column && column.index > 0) {
      summary.used_columns.emplace_back(
          fmt::format("columns {} to {}", column.index + 1, schema.columns.size()),
          "mixing coefficients");
      break;
    }
    if (meanings.contains(column.index)) {
      summary.columns.resize(column.index, "_");
      summary.columns.push_back(meanings[column.index]);
      summary.used_columns.emplace_back(column.describe(), meanings[column.index]);
    } else if (column.has_number) {
      summary.unused_columns.push_back(column.describe());
    }
  }
}

/// The preset of --preset, or else that of a file without a header of its own.
const Preset* select_preset(const Schema& schema, const FileNameInfo& file_name) {
  const std::optional<std::string>& option = schema.options.preset;
  if (option && get_preset(*option).columns.empty()) return nullptr;
  if (option && schema.table.container == Container::json && !schema.header.titles.empty())
    throw BadInput(fmt::format(
        "--preset does not apply to JSON with named keys: found --preset {}; use --columns",
        quote(*option)));
  if (option) return &get_preset(*option);
  if (schema.header.names_result || !schema.quantity.belongs_to_mode()) return nullptr;
  for (const Caption& caption : schema.header.captions) {
    if (caption.next_record <= schema.header.first_row && parse_dataset_path(caption.text))
      return &get_preset("cook");
  }
  if (file_name.preset == "cano" && schema.quantity.name != "shift") return nullptr;
  return file_name.preset.empty() ? nullptr : &get_preset(file_name.preset);
}

}  // namespace

Schema::Schema(const Table& source, const std::string& path, const ReadOptions& read_options)
    : table(source),
      options(read_options),
      quantity(get_quantity(options.quantity)),
      header(find_header(table, quantity)) {
  if (header.first_row == table.records.size()) throw BadInput("the file has no row of numbers");
  const bool reads_context = !options.preset || !get_preset(*options.preset).columns.empty();
  const FileNameInfo file_name =
      reads_context && table.container != Container::hdf5 ? parse_file_name(path) : FileNameInfo();
  const Preset* preset = select_preset(*this, file_name);
  named_potential = file_name.potential;
  ConstantLabels constants(*this);
  if (preset != nullptr) {
    summary.preset = preset->name;
    for (const auto& [kind, name] : preset->conventions) {
      if (is_applicable(kind, *this)) conventions.set(kind, name);
    }
    constants.add(preset->labels, "the preset");
  }
  constants.add(file_name.labels, "the file name");
  if (reads_context) constants.parse_captions();
  for (const auto& [key, value] : options.labels)
    constants.add({{key, value}}, fmt::format("-{}", key));

  parse_columns(
      *this, preset != nullptr ? list_preset_columns(*preset, table) : std::vector<std::string>());
  if (preset != nullptr && is_applicable(ConventionKind::mixing, *this) &&
      preset->first_mixing_column + 1 < columns.size())
    first_mixing_column = preset->first_mixing_column;
  select_result_columns(*this, constants.labels.contains('a'));
  select_label_columns(*this, constants.labels);
  // Only the n in the name of one of Berti's files counts from 1.
  if (!has_label_in_columns('n') && constants.labels.contains('n')) {
    const bool is_berti = file_name.preset == "berti" || summary.preset == "berti";
    conventions.set(
        ConventionKind::first_n,
        is_berti && constants.is_from_file_name('n') && constants.labels['n'] != 0 ? "1" : "0");
  }
  select_units(*this);
  apply_convention_options(*this);
  if (conventions.find_mass_dependent() != nullptr && !has_column(Role::mass) && !options.mass) {
    const Convention& convention = *conventions.find_mass_dependent();
    throw SchemaError(fmt::format("{} ({}) require the mass of the black hole; use --mass",
                                  convention.description, format_convention(convention)),
                      SchemaError::Kind::incomplete, guess_label_columns(*this, "mass"));
  }
  constants.require_all();
  constants.build_blocks();
  if (constants.labels.contains('s') && !has_label_in_columns('s'))
    conventions.set(ConventionKind::s, constants.labels['s'].to_string());
  summarize_columns(*this);
}

bool Schema::has_label_in_columns(char key) const {
  const auto has_key = [&](const ResultColumns& result) { return result.labels.contains(key); };
  if (key == member_key || key == sense_key) return key == member_key && has_column(Role::member);
  return has_column(to_role(key)) || std::all_of(results.begin(), results.end(), has_key) ||
         (has_column(Role::packed) && contains(label_columns.at(Role::packed)->token, {&key, 1}));
}

bool Schema::is_used(const Column& column) const {
  const auto is_part = [&](const ValueColumns& value) {
    return value.first == &column || value.second == &column;
  };
  const auto is_result_part = [&](const ResultColumns& result) {
    return is_part(result.omega) ||
           std::any_of(result.outputs.begin(), result.outputs.end(), is_part);
  };
  return std::any_of(results.begin(), results.end(), is_result_part) ||
         std::any_of(inputs.begin(), inputs.end(), is_part) ||
         std::any_of(label_columns.begin(), label_columns.end(),
                     [&](const auto& entry) { return entry.second == &column; });
}

std::string_view Schema::get_first_cell(const Column& column) const {
  return table.records[header.first_row].cell(column.index);
}

}  // namespace kerrball::check
