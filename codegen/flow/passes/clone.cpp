#include "codegen/flow/passes/clone.h"

#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {
namespace {

class Cloner {
public:
  Cloner(Program& program, Function& root, Recursion recursion)
      : program_(program), root_(root), recursion_(recursion) {}

  Function& run() {
    for (Function* member : familyOf(root_)) {
      copyBody(*member, *copyOf(member));
    }
    return *copyOf(&root_);
  }

private:
  Function* copyOf(Function* function) {
    if (const auto found = functions_.find(function); found != functions_.end()) {
      return found->second;
    }
    if (!function->isInside(root_)) {
      return functions_[function] = function;
    }
    Function* copy = program_.newFunction(copyOf(function->parent));
    copy->name = function->name;
    copy->origin = function->origin;
    copy->arity = function->arity;
    copy->hasRest = function->hasRest;
    copy->isDefn = function->isDefn;
    copy->loopOwner = function->loopOwner;
    copy->resultCount = function->resultCount;
    return functions_[function] = copy;
  }

  Variable* copyOf(Variable* variable) {
    Function* owner = copyOf(variable->owner);
    if (owner == variable->owner) {
      return variable;
    }
    Variable*& copy = variables_[variable];
    if (copy == nullptr) {
      copy = program_.newVariableLike(*variable, *owner);
    }
    return copy;
  }

  void copyBody(const Function& original, Function& copy) {
    std::unordered_map<const Block*, Block*> blocks = {{nullptr, nullptr}};
    for (const Block* block : original.blocks) {
      blocks[block] = program_.newBlock(copy);
    }
    for (const Block* block : original.blocks) {
      Block& twin = *blocks[block];
      twin.handler = blocks[block->handler];
      twin.repeats = block->repeats;
      for (Variable* parameter : block->parameters) {
        twin.parameters.push_back(copyOf(parameter));
      }
      for (const Instruction* instruction : block->code) {
        twin.code.push_back(copyOf(*instruction));
        for (Block*& target : twin.code.back()->targets) {
          target = blocks[target];
        }
      }
    }
  }

  Instruction* copyOf(const Instruction& original) {
    Instruction* copy = program_.newInstruction(original.op, original.origin);
    *copy = original;
    forEachVariable(*copy, [&](Variable*& variable) { variable = copyOf(variable); });
    if (copy->result != nullptr && copy->op != Op::Assign) {
      copy->result->definition = copy;
    }
    if (copy->function != nullptr && (copy->function != &root_ || recursion_ == Recursion::Copy)) {
      copy->function = copyOf(copy->function);
    }
    return copy;
  }

  Program& program_;
  Function& root_;
  Recursion recursion_;
  std::unordered_map<const Function*, Function*> functions_;
  std::unordered_map<const Variable*, Variable*> variables_;
};

} // namespace

std::vector<Function*> familyOf(Function& root, std::size_t most) {
  std::vector<Function*> family = {&root};
  std::unordered_set<const Function*> seen = {&root};
  for (std::size_t scanned = 0, size = 0; scanned < family.size() && size <= most; ++scanned) {
    size += family[scanned]->size();
    forEachInstruction(*family[scanned], [&](const Instruction& instruction) {
      Function* mentioned = instruction.function;
      if (mentioned != nullptr && seen.insert(mentioned).second && mentioned->isInside(root)) {
        family.push_back(mentioned);
      }
    });
  }
  return family;
}

std::size_t sizeOfFamily(Function& root, std::size_t most) {
  std::size_t size = 0;
  for (const Function* member : familyOf(root, most)) {
    size += member->size();
  }
  return size;
}

Function& clone(Program& program, Function& root, Recursion recursion) {
  return Cloner(program, root, recursion).run();
}

} // namespace pavo::flow
