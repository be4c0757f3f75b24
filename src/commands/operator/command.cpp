// `kerrball operator`: the collocation matrices and the Gram matrix of the norm.
#include "commands/common/command.hpp"

#include "commands/common/operator_options.hpp"
#include "commands/common/parsers.hpp"
#include "commands/common/shared_options.hpp"
#include "commands/operator/report.hpp"

namespace kerrball {
namespace {

class OperatorCommand : public Command {
  void declare_options(OptionTable& options) override {
    add_operator_options(options, request_);
    add_derivatives_option(options, request_.derivatives);
    options.add(
        "--with", "LIST", make_choice_list_parser({"eigenvectors"}),
        [this](const std::vector<std::size_t>& choices) { with_eigenvectors_ = !choices.empty(); },
        "Also prove the eigenvalues of L with their left and right eigenvectors");
    options.begin_group("Proof");
    add_digits_option(options, digits_);
  }

  Report run(const CommandContext& context) override {
    return make_operator_report(request_, digits_, with_eigenvectors_,
                                make_shared_copy(certified_operators(
                                    request_, digits_, with_eigenvectors_, context.execution)));
  }

  OperatorRequest request_ = {.grid = {20, 5}};
  long digits_ = 0;
  bool with_eigenvectors_ = false;
};

}  // namespace

CommandDefinition define_operator_command() {
  return {"operator", "Enclose the collocation matrices and the Gram matrix of the energy norm",
          "kerrball operator -m 2 -a 0.7 --grid 20x5 -o operator.json", 82,
          create_command<OperatorCommand>};
}

}  // namespace kerrball
