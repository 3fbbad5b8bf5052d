// A pattern reads all of a node's children before the branch that picks one to update. As each
// slot lives on along the other's path, neither could be taken. Read after the branch, both can.
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {
namespace {

// How many blocks a read may move. Keeps the pass linear.
constexpr int kFarthest = 16;

bool isLocalValue(const Variable* variable) {
  return variable == nullptr || (!variable->isMutable && variable->storage == Storage::Local);
}

bool isFieldRead(const Instruction& read) {
  return read.isExtraction() && read.isPure() && isLocalValue(read.result) &&
         read.result->canOwn() && read.constantKey() &&
         std::ranges::all_of(read.operands, isLocalValue, &Operand::variable);
}

// Past anything else, the container's longer life might cost it its ownership.
bool onlyLooks(const Instruction* instruction) {
  for (std::size_t index = 0; index < instruction->operands.size(); ++index) {
    const Variable* variable = instruction->operands[index].variable;
    if (variable != nullptr && variable->canOwn() &&
        instruction->demandOn(index) != Demand::Borrow) {
      return false;
    }
  }
  return !instruction->isCall() && instruction->op != Op::Assign;
}

class Sinker {
public:
  explicit Sinker(const Function& function) : function_(function) {
    for (Block* block : function.blocks) {
      for (const Block* target : block->terminator().targets) {
        note(onlySource_[target], block);
      }
      for (const Instruction* instruction : block->code) {
        for (const Operand& operand : instruction->operands) {
          note(onlyUser_[operand.variable], block);
        }
      }
      if (std::ranges::all_of(block->code, onlyLooks)) {
        passable_.insert(block);
      }
    }
  }

  void run() {
    for (Block* block : function_.blocks) {
      std::vector<Instruction*>& code = block->code;
      for (std::size_t position = code.size(); position-- > 0 && onlyLooks(code[position]);) {
        Instruction* read = code[position];
        Block* user = isFieldRead(*read) ? onlyUser_[read->result].value_or(nullptr) : nullptr;
        if (user != nullptr && user != block && leadsStraightTo(*block, *user)) {
          code.erase(code.begin() + static_cast<std::ptrdiff_t>(position));
          user->code.insert(user->code.begin(), read);
          for (const Operand& operand : read->operands) {
            note(onlyUser_[operand.variable], user);
          }
        }
      }
    }
  }

private:
  // Empty if there is no such block, and null if there are several.
  using Only = std::optional<Block*>;

  static void note(Only& only, Block* block) { only = only && *only != block ? nullptr : block; }

  bool leadsStraightTo(const Block& start, const Block& end) {
    const Block* block = onlySource_[&end].value_or(nullptr);
    for (int step = 0; step < kFarthest && block != &start && passable_.contains(block); ++step) {
      block = onlySource_[block].value_or(nullptr);
    }
    return block == &start;
  }

  const Function& function_;
  std::unordered_map<const Block*, Only> onlySource_;
  std::unordered_map<const Variable*, Only> onlyUser_;
  std::unordered_set<const Block*> passable_;
};

} // namespace

void sinkFieldReads(Program& program) {
  for (const Function* function : program.functions) {
    Sinker(*function).run();
  }
}

} // namespace pavo::flow
