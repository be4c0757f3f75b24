#include "kerrball/study/mode_request.hpp"

#include "kerrball/ball/decimal.hpp"
#include "kerrball/modes/find.hpp"
#include "kerrball/support/errors.hpp"

namespace kerrball {

std::vector<ModeLabel> validate_and_list_labels(const ModeRequest& request) {
  require_digits(request.proof.digits);
  if (request.spins.empty()) throw BadInput("spins is empty: expected at least one spin");
  std::vector<ModeLabel> labels = combine_labels(request.labels);
  for (const ModeLabel& label : labels) require_in_range(label);
  return labels;
}

}  // namespace kerrball
