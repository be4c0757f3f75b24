#include "commands/scatter/waves.hpp"

#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "records/parameters.hpp"

namespace kerrball {

void add_wave_options(OptionTable& options, ScatterRequest& request) {
  options.begin_group("Waves");
  add_spin_weight_option(options, request.s);
  add_l_option(options, request.l);
  add_m_option(options, request.m);
  add_spin_option(options, request.spins);
  options
      .add("--omega", "LIST", make_frequency_list_parser(), request.omega,
           "Frequency M omega, exact, such as 0.1:1:0.01 or 0.3-1.5i")
      .mark_required();
  options.add("--side", "SIDE", make_enum_parser({CutSide::left, CutSide::right}), request.side,
              "On the imaginary axis, the limit from Re omega < 0 (left) or > 0 (right)");
}

Value serialize_wave_request(const ScatterRequest& request) {
  Value parameters = {{"s", format_list(request.s)},
                      {"l", format_list(request.l)},
                      {"m", format_list(request.m)},
                      {"a", format_list(request.spins)},
                      {"omega", format_complex_list(request.omega)},
                      {"digits", request.digits}};
  if (request.side != CutSide::none) parameters.set("side", to_string(request.side));
  return parameters;
}

}  // namespace kerrball
