// An error holds the value that it is about, such as the key that `map-get` did not find. It makes
// no copy, although that value may only have been lent. So once an error has quoted a loan, the
// variable that owns it (the *lender*) loses its owned bit, and its next update copies.
//
// A lender may be several calls up. A borrowed parameter that may be quoted is marked, and each
// call that lends it compares `pavo_quoted_loans` before and after. A program that cannot catch the
// error needs none of this.
#include "codegen/flow/components.h"
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// The variable whose owned bit counts for that operand, or null if nothing is lent.
Variable* lenderOf(const Operand& operand) {
  Variable* variable = operand.use == Use::Borrow ? operand.variable : nullptr;
  while (variable != nullptr && variable->canOwn()) {
    const Instruction* read = variable->definition;
    if (read == nullptr || !read->isExtraction() || read->access != Access::Peek) {
      return variable;
    }
    variable = read->operands[0].variable;
  }
  return nullptr;
}

// Calls `visit(instruction, index, lender)` for each loan, but those that only a fatal error
// quotes.
template <class Visit>
void forEachLoan(const Program& program, Visit visit) {
  for (const Function* function : program.functions) {
    for (const Block* block : function->blocks) {
      const bool isCaught = block->handler != nullptr || function->runsUnderTry;
      for (Instruction* instruction : block->code) {
        const bool counts = instruction->isCall() || (isCaught && instruction->canThrow);
        for (std::size_t index = 0; counts && index < instruction->operands.size(); ++index) {
          if (Variable* lender = lenderOf(instruction->operands[index])) {
            visit(*instruction, index, *lender);
          }
        }
      }
    }
  }
}

bool isBorrowedParameter(const Variable& variable) {
  return variable.isBorrowed && variable.definition == nullptr;
}

} // namespace

void analyseQuotes(Program& program) {
  std::vector<bool> isQuoted(program.variableCount());
  Edges lenders(program.variableCount());
  forEachLoan(program, [&](const Instruction& instruction, std::size_t index, Variable& lender) {
    if (const Variable* parameter = instruction.receiverOf(index)) {
      lenders[parameter->id].push_back(lender.id);
    } else if (instruction.factsOfOperand(index).isQuoted) {
      isQuoted[lender.id] = true;
    }
  });
  markReachable(lenders, isQuoted);
  for (const Function* function : program.functions) {
    for (Variable* parameter : function->parameters()) {
      parameter->isQuoted = parameter->isBorrowed && isQuoted[parameter->id];
    }
  }
  forEachLoan(program, [&](Instruction& instruction, std::size_t index, Variable& lender) {
    if (instruction.factsOfOperand(index).isQuoted && !isBorrowedParameter(lender) &&
        std::ranges::count(instruction.lenders, &lender) == 0) {
      instruction.lenders.push_back(&lender);
    }
  });
}

} // namespace pavo::flow
