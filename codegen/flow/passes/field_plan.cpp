#include "codegen/flow/passes/field_plan.h"

#include "codegen/flow/call_graph.h"

#include <unordered_set>

namespace pavo::flow {
namespace {

// Where an aggregate is only ever updated, it stays in place, and few fields are quicker than that.
constexpr std::size_t kMostFieldsOfUpdated = 4;
constexpr std::size_t kMostFieldsRemade = 3;
constexpr std::size_t kMostFunctionParameters = 16;
constexpr std::size_t kMostBlockParameters = 48;

} // namespace

class FieldPlan::Planner {
public:
  Planner(const Program& program, Gates gates, FieldPlan& plan)
      : program_(program), gates_(gates), plan_(plan),
        nodeCount_(program.variableCount() + program.functionCount() * kMostResults),
        homes_(program.variableCount()), forwards_(nodeCount_), backwards_(nodeCount_),
        isMade_(nodeCount_), isUpdated_(nodeCount_), isNeededWhole_(nodeCount_),
        mayBeOld_(nodeCount_), isRead_(nodeCount_) {}

  void run() {
    findGates();
    for (const Function* function : program_.functions) {
      noteFlows(*function);
    }
    markReachable(forwards_, isMade_);
    markReachable(forwards_, isUpdated_);
    markReachable(backwards_, isRead_);
    for (const Group& group : groups_) {
      closeUselessGates(group);
    }
    for (std::vector<unsigned>& sources : backwards_) {
      std::erase_if(sources, [&](unsigned source) { return alwaysOpen_.contains(source); });
    }
    markReachable(backwards_, isNeededWhole_);
    std::erase_if(candidates_, [&](const auto& gate) { return isNeededWhole_[gate.first]; });
    plan_.opened_ = std::move(candidates_);
  }

private:
  // The parameters of one block, or the results of one function.
  struct Group {
    std::vector<unsigned> nodes;
    std::size_t limit;
    bool isOfFunction;
  };

  void addGate(unsigned node, const Type& type, bool mayOpen) {
    groups_.back().nodes.push_back(node);
    if (std::optional<Aggregate> fields = mayOpen ? Aggregate::ofType(type) : std::nullopt) {
      candidates_.emplace(node, std::move(*fields));
    }
  }

  // Several results do not fit the prototype that the functions of a tail cycle share.
  void findGates() {
    const std::vector<unsigned> tailCycles = findTailCycles(program_);
    for (const Function* function : program_.functions) {
      const bool mayChange =
          gates_ == Gates::BlocksAndFunctions && !function->escapes && !function->isToplevel;
      groups_.push_back({{}, kMostResults, true});
      for (std::size_t result = 0; result < function->resultCount; ++result) {
        addGate(plan_.nodeOfResult(*function, result), function->typeOfResult(result),
                mayChange && tailCycles[function->id] == 0);
      }
      for (const Block* block : function->blocks) {
        const bool isEntry = block->index == 0;
        groups_.push_back({{}, isEntry ? kMostFunctionParameters : kMostBlockParameters, isEntry});
        for (const Variable* parameter : block->parameters) {
          homes_[parameter->id] = block;
          addGate(parameter->id, *parameter->type, mayChange || !isEntry);
        }
        for (const Instruction* instruction : block->code) {
          if (instruction->result != nullptr) {
            homes_[instruction->result->id] = block;
          }
        }
      }
    }
  }

  bool runsOnce(const Variable& variable) const {
    return variable.owner->isToplevel && !homes_[variable.id]->repeats;
  }

  void noteFlows(const Function& function) {
    const Rarity rarity(function);
    for (const Block* block : function.blocks) {
      for (const Instruction* instruction : block->code) {
        noteResult(function, *instruction);
        for (std::size_t index = 0; index < instruction->operands.size(); ++index) {
          const Variable* variable = instruction->operands[index].variable;
          if (variable == nullptr) {
            continue;
          }
          const bool isRare =
              runsOnce(*variable) ||
              (variable->owner == &function && rarity.isRarer(*block, *homes_[variable->id]));
          const bool entersLoop =
              instruction->op == Op::Jump && rarity.isRarer(*block, *instruction->targets[0]);
          noteUse(function, *instruction, index, isRare, entersLoop);
        }
      }
    }
  }

  void connect(unsigned from, unsigned to, bool isRare, bool passesGain) {
    // A gate that has no known fields passes nothing on, whatever has reached it.
    if (passesGain && (candidates_.contains(to) || derived_.contains(to))) {
      forwards_[from].push_back(to);
    }
    if (!isRare) {
      backwards_[to].push_back(from);
    }
  }

  void noteResult(const Function& function, const Instruction& instruction) {
    const Variable* result = instruction.result;
    if (instruction.op == Op::MakeCollection) {
      isMade_[result->id] = !runsOnce(*result);
    } else if (instruction.op == Op::TailCall && instruction.function != nullptr) {
      connect(plan_.nodeOfResult(*instruction.function, 0), plan_.nodeOfResult(function, 0), false,
              true);
    } else if (instruction.op == Op::Call && instruction.function && !result->isBundle()) {
      noteReceipt(*instruction.function, 0, *result);
    } else if (instruction.op == Op::Part) {
      noteReceipt(*instruction.operands[0].variable->definition->function,
                  instruction.operands[1].constant.payload, *result);
    }
    if (instruction.op == Op::TailCall) {
      mayBeOld_[plan_.nodeOfResult(function, 0)] = true;
    }
    for (std::size_t index = 0; instruction.op == Op::Return && index < function.resultCount;
         ++index) {
      if (instruction.operands[index].definedBy(Op::MakeCollection) == nullptr) {
        mayBeOld_[plan_.nodeOfResult(function, index)] = true;
      }
    }
  }

  void noteReceipt(const Function& callee, std::size_t result, const Variable& receiver) {
    derived_.insert(receiver.id);
    connect(plan_.nodeOfResult(callee, result), receiver.id, runsOnce(receiver), true);
  }

  void noteUse(const Function& function, const Instruction& user, std::size_t index, bool isRare,
               bool entersLoop) {
    const Variable& variable = *user.operands[index].variable;
    const std::optional<Aggregate> fields = index == 0 && user.slot() != Slot::ReadsAll
                                                ? Aggregate::ofType(*variable.type)
                                                : std::nullopt;
    if (fields && fields->fieldReadBy(user)) {
      isRead_[variable.id] = true;
    } else if (fields && fields->fieldReplacedBy(user)) {
      derived_.insert(user.result->id);
      isUpdated_[user.result->id] = !runsOnce(*user.result);
      connect(variable.id, user.result->id, isRare, true);
    } else if (user.op == Op::Return) {
      connect(variable.id, plan_.nodeOfResult(function, index), isRare, true);
    } else if (user.receiverOf(index) != nullptr && !user.has(OpFacts::Forwards)) {
      connect(variable.id, user.receiverOf(index)->id, isRare, !entersLoop);
    } else if (!isRare) {
      isNeededWhole_[variable.id] = true;
    }
  }

  void closeUselessGates(const Group& group) {
    std::size_t count = group.nodes.size();
    for (const unsigned node : group.nodes) {
      const auto found = candidates_.find(node);
      const std::size_t fields = found != candidates_.end() ? found->second.size() : 0;
      const bool gains = isMade_[node] || (isUpdated_[node] &&
                                           (!group.isOfFunction || fields <= kMostFieldsOfUpdated));
      if (fields == 0 || !gains || count + fields - 1 > group.limit) {
        isNeededWhole_[node] = true;
        continue;
      }
      count += fields - 1;
      // A small result that is always new costs no more when its caller makes it.
      if (node >= plan_.variableCount_ && !mayBeOld_[node] && isRead_[node] &&
          fields <= kMostFieldsRemade) {
        alwaysOpen_.insert(node);
      }
    }
  }

  const Program& program_;
  Gates gates_;
  FieldPlan& plan_;
  std::size_t nodeCount_;
  std::vector<const Block*> homes_; // that define the variables
  std::vector<Group> groups_;
  std::map<unsigned, Aggregate> candidates_;
  std::unordered_set<unsigned> derived_; // results of updates and calls, which are no gates
  std::unordered_set<unsigned> alwaysOpen_;

  // Along the ways that values take. What is needed whole in rare code does not count.
  Edges forwards_;
  Edges backwards_;
  std::vector<bool> isMade_;    // a literal reaches it
  std::vector<bool> isUpdated_; // an update does
  std::vector<bool> isNeededWhole_;
  std::vector<bool> mayBeOld_; // of a result: it is not always a literal
  std::vector<bool> isRead_;   // it leads to a read of a field
};

FieldPlan::FieldPlan(const Program& program, Gates gates)
    : variableCount_(program.variableCount()) {
  Planner(program, gates, *this).run();
}

const Aggregate* FieldPlan::opened(unsigned node) const {
  const auto found = opened_.find(node);
  return found != opened_.end() ? &found->second : nullptr;
}

} // namespace pavo::flow
