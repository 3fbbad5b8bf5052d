// A call of `str-format` whose template is constant, and whose values are an array literal, is a
// call of `str` on the template's text and those values. The template is then not read at each
// call, and the array is not made.
//
// Only `{}` is expanded. Any other brace is left to the runtime, with its errors.
#include "codegen/flow/passes/passes.h"
#include "runtime/collections/text.h"

namespace pavo::flow {
namespace {

// Nothing unless the template has just a `{}` for each value.
std::optional<std::vector<Operand>> piecesOf(Program& program, std::string_view rest,
                                             const std::vector<Operand>& values) {
  std::vector<Operand> pieces;
  const auto takeText = [&] {
    const std::string_view plain = rest.substr(0, rest.find_first_of("{}"));
    if (!plain.empty()) {
      pieces.emplace_back(program.constants.emplace_back(text::makeString(plain).shared()));
    }
    rest.remove_prefix(plain.size());
  };
  for (const Operand& value : values) {
    takeText();
    if (!rest.starts_with("{}") || (value.variable != nullptr && value.variable->isMutable)) {
      return std::nullopt;
    }
    rest.remove_prefix(2);
    pieces.push_back(value);
  }
  takeText();
  return rest.empty() ? std::optional(pieces) : std::nullopt;
}

const Instruction* arrayLiteralIn(const Function& function, const Variable* variable) {
  if (variable == nullptr || variable->owner != &function || variable->definition == nullptr) {
    return nullptr;
  }
  const Instruction& made = *variable->definition;
  return made.op == Op::MakeCollection && made.kinds == Kind::Array ? &made : nullptr;
}

} // namespace

bool expandTemplates(Program& program) {
  constexpr Int kLongestTemplate = 1000;
  bool changed = false;
  for (const Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& call) {
      if (!call.is(BuiltinId::StrFormat) || !call.operands[0].isConstant(Kind::String)) {
        return;
      }
      const Value source = call.operands[0].constant;
      const Instruction* values = arrayLiteralIn(*function, call.operands[1].variable);
      if (values == nullptr || countOf(source) > kLongestTemplate) {
        return;
      }
      if (auto pieces = piecesOf(program, text::toStdString(source), values->operands)) {
        call.builtin = &builtin(BuiltinId::Str);
        call.operands = std::move(*pieces);
        changed = true;
      }
    });
  }
  return changed;
}

} // namespace pavo::flow
