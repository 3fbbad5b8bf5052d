// A function that only takes its argument apart could borrow it. But if it owns the argument, the
// fields move out without losing their bits, and the memory is free for the next literal. Such a
// variable *consumes* its value.
//
// To hand a value over costs a caller that still needs it the owned bit. So a parameter consumes
// only if every caller is done with the argument, or if it is a node of a recursive structure that
// its function rebuilds, which would share the fields anyway. This only decides what pays: the
// passes after it are right whichever variables it picks.
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/ownership/slot_search.h"

#include <algorithm>

namespace pavo::flow {
namespace {

class ConsumerFinder {
public:
  explicit ConsumerFinder(const Program& program)
      : program_(program), sharedState_(program), sources_(program.variableCount()),
        heirs_(program.variableCount()), isTakenApart_(program.variableCount()),
        isRebuilt_(program.variableCount()), isOnLoan_(program.variableCount()) {}

  bool run() {
    forEachInstruction(program_, [&](const Instruction& instruction) { noteFlows(instruction); });
    findRebuilders();
    markReachable(sources_, isTakenApart_);
    for (const Function* function : program_.functions) {
      findLoans(*function);
    }
    for (std::vector<unsigned>& heirs : heirs_) {
      std::erase_if(heirs, [&](unsigned heir) { return isRebuilt_[heir]; });
    }
    markReachable(heirs_, isOnLoan_);

    bool found = false;
    const auto decide = [&](Variable* variable) {
      variable->isConsumed = isTakenApart_[variable->id] && !isOnLoan_[variable->id];
      found |= variable->isConsumed;
    };
    for (const Function* function : program_.functions) {
      std::ranges::for_each(function->parameters(), decide);
      forEachInstruction(*function, [&](const Instruction& instruction) {
        if (instruction.isExtraction()) {
          decide(instruction.result);
        }
      });
    }
    return found;
  }

private:
  void noteFlows(const Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      if (variable == nullptr || !variable->canOwn()) {
        continue;
      }
      if (const Variable* receiver = instruction.receiverOf(index)) {
        sources_[receiver->id].push_back(variable->id);
        passes_.emplace_back(variable, receiver);
      } else if (index == 0 && instruction.isExtraction() && instruction.constantKey()) {
        isTakenApart_[variable->id] = true;
        passes_.emplace_back(variable, instruction.result);
      } else if (instruction.op == Op::MakeCollection) {
        const Instruction* read = variable->definition;
        if (read != nullptr && read->isExtraction() && read->constantKey() &&
            read->operands[0].variable != nullptr) {
          isRebuilt_[read->operands[0].variable->id] = true;
        }
      }
    }
  }

  // Of the variables whose fields go into a literal, keeps the parameters that a field comes back
  // to.
  void findRebuilders() {
    Edges flows(program_.variableCount());
    for (const auto& [from, to] : passes_) {
      flows[from->id].push_back(to->id);
    }
    const std::vector<unsigned> cycles = findCycles(flows);
    std::vector<bool> passesField(flows.size() + 1); // by cycle
    for (const auto& [from, to] : passes_) {
      if (cycles[from->id] == cycles[to->id] && to->definition && to->definition->isExtraction()) {
        passesField[cycles[to->id]] = true;
      }
    }
    std::vector<bool> rebuilds(flows.size() + 1);
    for (std::size_t id = 0; id < flows.size(); ++id) {
      rebuilds[cycles[id]] = rebuilds[cycles[id]] || isRebuilt_[id];
    }
    isRebuilt_.assign(flows.size(), false);
    for (const Function* function : program_.functions) {
      for (const Variable* parameter : function->parameters()) {
        const unsigned cycle = cycles[parameter->id];
        isRebuilt_[parameter->id] = cycle != 0 && passesField[cycle] && rebuilds[cycle];
      }
    }
  }

  // Marks what could not be had with its owned bit, and notes who would inherit that.
  void findLoans(const Function& function) {
    const Liveness liveness(function, sharedState_, &Variable::canOwn);
    std::unordered_map<const Variable*, unsigned> itemsRead;
    forEachInstruction(function, [&](const Instruction& read) {
      if (read.isExtraction() && read.result->canOwn()) {
        ++itemsRead[read.operands[0].variable];
      }
    });
    for (const Block* block : function.blocks) {
      Point after{block, block->code.size()};
      liveness.scan(*block, [&](const Instruction& instruction, const Liveness::Set& ifDone,
                                const Liveness::Set& ifThrown) {
        if (instruction.isExtraction() && isTakenApart_[instruction.result->id]) {
          const bool isAlone = itemsRead[instruction.operands[0].variable] == 1;
          noteRead(instruction, after, isAlone, liveness);
        } else if (instruction.isCall() && instruction.function != nullptr) {
          noteCall(instruction, ifDone, ifThrown);
        }
        --after.position;
      });
    }
  }

  // To take one item at a key that is not constant would end the peeks at the others.
  void noteRead(const Instruction& read, Point after, bool isAlone, const Liveness& liveness) {
    const Variable* container = read.operands[0].variable;
    if (container == nullptr || !container->canOwn() || read.key() == nullptr) {
      isOnLoan_[read.result->id] = true;
    } else if (!read.constantKey()) {
      isOnLoan_[read.result->id] = !isAlone || !canTake(read, after, liveness, sharedState_);
    } else if (container->isBorrowed) { // `reread-items` finds a place to take it, if there is one
      heirs_[container->id].push_back(read.result->id);
    }
  }

  void noteCall(const Instruction& call, const Liveness::Set& ifDone,
                const Liveness::Set& ifThrown) {
    for (std::size_t index = 0; index < call.operands.size(); ++index) {
      const Variable* argument = call.operands[index].variable;
      const Variable& parameter = *call.receiverOf(index);
      if (argument == nullptr || !parameter.isBorrowed || isRebuilt_[parameter.id]) {
        continue;
      }
      if (ifDone.has(argument) || ifThrown.has(argument) || call.mentions(*argument) > 1) {
        isOnLoan_[parameter.id] = true;
      } else if (argument->isBorrowed) {
        heirs_[argument->id].push_back(parameter.id);
      }
    }
  }

  const Program& program_;
  SharedState sharedState_;
  // From a variable to its field, or to the variable that receives it.
  std::vector<std::pair<const Variable*, const Variable*>> passes_;
  Edges sources_; // from a variable to those that are passed to it
  Edges heirs_;   // from a variable to those that can only own if it does
  std::vector<bool> isTakenApart_;
  std::vector<bool> isRebuilt_;
  std::vector<bool> isOnLoan_;
};

} // namespace

bool findConsumers(Program& program) {
  return ConsumerFinder(program).run();
}

} // namespace pavo::flow
