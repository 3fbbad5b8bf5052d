// `enter-library` is read only by the report of a throw in the library's code. Once that code is
// inlined and its checks are gone, most of these notes can reach no such throw.
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <ranges>
#include <unordered_set>

namespace pavo::flow {
namespace {

class NoteLiveness {
public:
  NoteLiveness(const Function& function, const OriginFilter& isInLibrary)
      : isInLibrary_(isInLibrary), isReadFrom_(function.blocks.size()) {
    for (bool grew = true; std::exchange(grew, false);) {
      for (const Block* block : std::views::reverse(function.blocks)) {
        if (!isReadFrom_[block->index] && scan(*block, [](Instruction*) {})) {
          isReadFrom_[block->index] = grew = true;
        }
      }
    }
  }

  // Shows `drop` each note that is not read. Gives whether one from before the block may be.
  template <class Drop>
  bool scan(const Block& block, Drop drop) const {
    const Instruction& last = block.terminator();
    // The caller may be in the library.
    bool isRead = last.op == Op::Return || last.op == Op::TailCall ||
                  std::ranges::any_of(last.targets,
                                      [&](const Block* next) { return isReadFrom_[next->index]; });
    for (Instruction* instruction : std::views::reverse(block.code)) {
      if (instruction->op == Op::EnterLibrary && !std::exchange(isRead, false)) {
        drop(instruction);
      } else if (instruction->canThrow) {
        isRead = isRead || instruction->isCall() || isInLibrary_(instruction->origin) ||
                 (block.handler != nullptr && isReadFrom_[block.handler->index]);
      }
    }
    return isRead;
  }

private:
  const OriginFilter& isInLibrary_;
  std::vector<bool> isReadFrom_; // by block
};

} // namespace

void dropLibraryNotes(Program& program, const OriginFilter& isInLibrary) {
  for (const Function* function : program.functions) {
    const NoteLiveness liveness(*function, isInLibrary);
    for (Block* block : function->blocks) {
      std::unordered_set<const Instruction*> unread;
      liveness.scan(*block, [&](const Instruction* note) { unread.insert(note); });
      std::erase_if(block->code, [&](const Instruction* each) { return unread.contains(each); });
    }
  }
}

} // namespace pavo::flow
