// The parameters that a file records: the request, in canonical form.
#pragma once

#include <string>
#include <vector>

#include "io/lists.hpp"
#include "io/value.hpp"
#include "kerrball/study/mode_request.hpp"

namespace kerrball {

struct ModeExtras;

/// As to_numbers(), but rejects a possible decimal comma, such as "0,7".
std::vector<Spin> to_spins(const Value& value);
/// Text that to_spins() reads back.
std::string format_list(const std::vector<Spin>& spins);

/// Lists are in their shortest form, so equal requests have equal parameters.
Value serialize_request(const ModeRequest& request);
/// The same, followed by serialize_extras().
Value serialize_request(const ModeRequest& request, const ModeExtras& extras);
/// The inverse. Throws BadInput.
ModeRequest deserialize_request(const Value& parameters);

/// The flags that reproduce the parameters: "-s -2 -l 2:4 ... --digits 30".
std::string format_flags(const Value& parameters);

/// Throws BadInput unless `format`, from the file `path`, is file_format_version.
void require_known_format(const Value& format, const std::string& path);

/// Throws BadInput, naming a difference, unless the parameters `found` in `path` equal `expected`.
void require_same_parameters(const Value& found, const Value& expected, const std::string& path);

}  // namespace kerrball
