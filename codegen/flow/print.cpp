#include "codegen/flow/print.h"

#include "runtime/syntax/writer.h"
#include "runtime/value/identity.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace pavo::flow {
namespace {

std::string spell(KindSet kinds, const ValueType* valueType) {
  std::vector<std::string_view> names;
  for (KindSet left = kinds; !left.empty(); left = left - left.first()) {
    if (left.first() == Kind::ValueOpaque && valueType != nullptr) {
      names.push_back(valueType->name->text());
    } else if (left.first() != Kind::True || !kinds.has(Kind::False)) {
      names.push_back(typeKeyword(left.first()).as<Name>()->text());
    }
  }
  return fmt::format("{}", fmt::join(names, "|"));
}

std::string declare(const Variable& variable) {
  return fmt::format("{}: {}{}", nameOf(variable),
                     variable.isBorrowed && variable.type->mayBeOwned() ? "borrowed " : "",
                     describe(*variable.type));
}

std::string spell(const Operand& operand) {
  if (operand.variable == nullptr) {
    return syntax::repr(operand.constant);
  }
  const std::string_view use = operand.use == Use::Move    ? "move "
                               : operand.use == Use::Share ? "share "
                                                           : "";
  const Type* known = operand.narrowing;
  const bool tellsMore =
      known != nullptr &&
      (!operand.variable->type->kinds.within(known->kinds) ||
       (known->valueType != nullptr && operand.variable->type->valueType == nullptr));
  const KindSet kinds = tellsMore ? known->kinds & operand.variable->type->kinds : KindSet();
  return std::string(use) + nameOf(*operand.variable) +
         (kinds.isSingle() ? " as " + spell(kinds, known->valueType) : "");
}

void append(std::string& out, const Block& block) {
  std::vector<std::string> parameters;
  for (const Variable* parameter : block.parameters) {
    parameters.push_back(declare(*parameter));
  }
  out += fmt::format("  b{}({})", block.index, fmt::join(parameters, ", "));
  out += block.handler != nullptr ? fmt::format(" catch b{}\n", block.handler->index) : "\n";
  for (const Instruction* instruction : block.code) {
    out += fmt::format("    {}\n", describe(*instruction));
  }
}

} // namespace

std::string describe(const Type& type) {
  if (type.kinds == KindSet::any() || type.isNothing()) {
    return type.isNothing() ? "nothing" : "any";
  }
  const std::string kinds = spell(type.kinds, type.valueType);
  std::vector<std::string> parts;
  for (const Type* part : type.hasFields ? type.fields : std::vector{type.keys, type.items}) {
    if (!part->isNothing()) {
      parts.push_back(describe(*part));
    }
  }
  if (type.hasFields) {
    return fmt::format("{}[{}]", kinds, fmt::join(parts, " "));
  }
  return parts.empty() ? kinds : fmt::format("{}<{}>", kinds, fmt::join(parts, " "));
}

std::string nameOf(const Function& function) {
  return fmt::format("{}.{}", function.title(), function.id);
}

std::string nameOf(const Variable& variable) {
  const std::string_view sigil = variable.storage == Storage::Local ? "%"
                                 : variable.isBoxed()               ? "&"
                                                                    : "@";
  return variable.name != nullptr
             ? fmt::format("{}{}.{}", sigil, variable.name->text(), variable.id)
             : fmt::format("{}{}", sigil, variable.id);
}

std::string describe(const Instruction& instruction) {
  std::vector<std::string> words;
  if (instruction.result != nullptr) {
    const bool assigns = instruction.op == Op::Assign;
    words.push_back((assigns ? nameOf(*instruction.result) : declare(*instruction.result)) + " =");
  }
  if (instruction.op == Op::Rehearse) {
    words = {"rehearse"};
  } else if (instruction.described != nullptr) {
    words.push_back("as " + std::string(instruction.described->name->text()));
  } else if (instruction.access != Access::Share && instruction.result->type->mayBeOwned()) {
    words.emplace_back(instruction.access == Access::Take ? "take" : "peek");
  }
  words.emplace_back(instruction.builtin != nullptr ? instruction.builtin->name
                                                    : factsOf(instruction.op).spelling);
  if (instruction.function != nullptr) {
    words.push_back(nameOf(*instruction.function));
  }
  if (!instruction.kinds.empty()) {
    words.push_back(spell(instruction.kinds, instruction.valueType));
  }
  for (const Operand& operand : instruction.operands) {
    words.push_back(spell(operand) + (&operand == &instruction.operands.back() ? "" : ","));
  }
  for (std::size_t index = 0; const Block* target : instruction.targets) {
    if (index < instruction.cases.size()) {
      words.push_back(syntax::repr(instruction.cases[index++]));
    }
    words.push_back(fmt::format("-> b{}", target->index));
  }
  for (const Variable* lender : instruction.lenders) {
    words.push_back("(lent by " + nameOf(*lender) + ")");
  }
  return fmt::format("{}", fmt::join(words, " "));
}

std::string print(const Program& program) {
  std::string out;
  for (const ValueType& type : program.valueTypes) {
    out += fmt::format("type {}:", type.name->text());
    for (const Type* slot : type.slots) {
      out += " " + describe(*slot);
    }
    out += "\n";
  }
  for (const Function* function : program.functions) {
    out += fmt::format("function {} -> {}{}{}{}\n", nameOf(*function), describe(*function->result),
                       function->escapes ? ", escapes" : "",
                       function->returnsThrows ? ", returns throws" : "",
                       function->tailCycle != 0 ? ", in a tail cycle" : "");
    for (const Block* block : function->blocks) {
      append(out, *block);
    }
  }
  return out;
}

} // namespace pavo::flow
