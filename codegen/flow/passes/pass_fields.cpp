// Passes an aggregate as its fields, through the gates that field_plan.h opens. The sender reads
// the fields, and the receiver makes a literal of them, so the program means the same whichever
// gates those are. `dissolve` then removes the literals on both sides. This keeps the state of a
// loop, and a tuple or record that a function takes or returns, in registers.
#include "codegen/flow/passes/field_plan.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

// What becomes of the parameters of a block, or the results of a function. Null stays as it is.
using Openings = std::vector<const Aggregate*>;

bool opensAny(const Openings& openings) {
  return std::ranges::any_of(openings, [](const Aggregate* fields) { return fields != nullptr; });
}

class FieldPasser {
public:
  FieldPasser(Program& program, Gates gates) : program_(program), plan_(program, gates) {}

  bool run() {
    for (const Function* function : program_.functions) {
      findOpenings(*function);
    }
    if (parameters_.empty() && results_.empty()) {
      return false;
    }
    forEachInstruction(program_, [&](Instruction& instruction) {
      if (instruction.op == Op::Part) {
        parts_[{instruction.operands[0].variable, instruction.operands[1].constant.payload}] =
            instruction.result;
      }
    });
    for (Function* function : program_.functions) {
      function_ = function;
      for (Block* block : function->blocks) {
        rewrite(*block);
      }
    }
    for (Function* function : program_.functions) {
      changeSignature(*function);
    }
    return true;
  }

private:
  void findOpenings(const Function& function) {
    Openings results;
    for (std::size_t result = 0; result < function.resultCount; ++result) {
      results.push_back(plan_.ofResult(function, result));
    }
    if (opensAny(results)) {
      results_[&function] = std::move(results);
    }
    for (const Block* block : function.blocks) {
      Openings parameters;
      for (const Variable* parameter : block->parameters) {
        parameters.push_back(plan_.ofParameter(*parameter));
      }
      if (opensAny(parameters)) {
        parameters_[block] = std::move(parameters);
      }
    }
  }

  void rewrite(Block& block) {
    if (const Instruction& last = block.terminator();
        last.op == Op::TailCall &&
        (results_.contains(function_) || results_.contains(last.function))) {
      returnAfterCall(program_, *function_, block);
    }
    const std::vector<Instruction*> old = std::exchange(block.code, {});
    code_ = &block.code;
    origin_ = old.front()->origin;
    if (const auto found = parameters_.find(&block); found != parameters_.end()) {
      block.parameters = receive(block.parameters, found->second);
    }
    for (Instruction* instruction : old) {
      origin_ = instruction->origin;
      rewrite(*instruction);
    }
  }

  void rewrite(Instruction& instruction) {
    const Function* callee = instruction.isCall() ? instruction.function : nullptr;
    const Block* receiver = instruction.op == Op::Jump ? instruction.targets[0]
                            : callee != nullptr        ? &callee->entry()
                                                       : nullptr;
    if (const auto found = parameters_.find(receiver); found != parameters_.end()) {
      send(instruction.operands, found->second);
    } else if (instruction.op == Op::Return && results_.contains(function_)) {
      send(instruction.operands, results_[function_]);
    }
    if (instruction.op == Op::Part &&
        results_.contains(instruction.operands[0].variable->definition->function)) {
      return; // its call has made it anew
    }
    code_->push_back(&instruction);
    if (const auto found = results_.find(callee); found != results_.end()) {
      receiveResults(instruction, found->second);
    }
  }

  void send(std::vector<Operand>& operands, const Openings& openings) {
    for (std::size_t index = 0; const Operand& operand : std::exchange(operands, {})) {
      const Aggregate* fields = openings[index++];
      if (fields == nullptr) {
        operands.push_back(operand);
      }
      for (std::size_t field = 0; fields != nullptr && field < fields->size(); ++field) {
        code_->push_back(fields->newRead(program_, *function_, origin_, operand, field));
        operands.emplace_back(code_->back()->result);
      }
    }
  }

  // Gives the variables that take the place of `wholes`, and makes those from them.
  std::vector<Variable*> receive(const std::vector<Variable*>& wholes, const Openings& openings) {
    std::vector<Variable*> received;
    for (std::size_t index = 0; index < wholes.size(); ++index) {
      const Aggregate* fields = openings[index];
      if (fields == nullptr) {
        received.push_back(wholes[index]);
        continue;
      }
      std::vector<Operand> operands;
      for (std::size_t field = 0; field < fields->size(); ++field) {
        received.push_back(program_.newVariable(*function_));
        received.back()->type = fields->typeOfField(field);
        operands.emplace_back(received.back());
      }
      code_->push_back(fields->newLiteral(program_, origin_, wholes[index], operands));
    }
    return received;
  }

  void receiveResults(Instruction& call, const Openings& openings) {
    std::vector<Variable*> wholes = {call.result};
    if (openings.size() > 1) {
      wholes.clear();
      for (Word result = 0; result < openings.size(); ++result) {
        Variable* part = parts_[{call.result, result}];
        wholes.push_back(part != nullptr ? part : program_.newVariable(*function_));
      }
    }
    const std::ptrdiff_t afterCall = std::ssize(*code_);
    const std::vector<Variable*> received = receive(wholes, openings);
    call.result = received.size() == 1 ? received[0] : program_.newVariable(*function_);
    call.result->definition = &call;
    for (Int part = 0; received.size() > 1 && part < std::ssize(received); ++part) {
      code_->insert(code_->begin() + afterCall + part,
                    program_.newInstruction(Op::Part, origin_, received[part],
                                            {call.result, Value::integer(part)}));
    }
  }

  void changeSignature(Function& function) {
    if (parameters_.contains(&function.entry())) {
      function.arity = function.parameters().size();
      function.hasRest = false;
    }
    if (const auto found = results_.find(&function); found != results_.end()) {
      function.result = program_.types.any();
      for (const Aggregate* fields : found->second) {
        function.resultCount += fields != nullptr ? fields->size() - 1 : 0;
      }
    }
  }

  Program& program_;
  FieldPlan plan_;
  std::unordered_map<const Block*, Openings> parameters_;
  std::unordered_map<const Function*, Openings> results_;
  std::map<std::pair<const Variable*, Word>, Variable*> parts_; // by bundle and position

  Function* function_ = nullptr;
  std::vector<Instruction*>* code_ = nullptr;
  OriginId origin_ = 0;
};

} // namespace

bool passFields(Program& program, Gates gates) {
  const bool changed = FieldPasser(program, gates).run();
  if (changed) {
    simplify(program);
  }
  return changed;
}

} // namespace pavo::flow
