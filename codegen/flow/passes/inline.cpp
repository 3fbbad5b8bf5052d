// Inlines bottom-up. LLVM inlines as well; what is done here is what types, ownership and closures
// gain from. A `loop` is a function with one call and, by then, no call of itself, so it needs no
// mechanism of its own.
#include "codegen/flow/passes/clone.h"
#include "codegen/flow/passes/fold.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {
namespace {

// In instructions, with those of inner functions.
constexpr std::size_t kSmall = 24;
constexpr std::size_t kSmallForLoop = 64;
constexpr std::size_t kHigherOrder = 120;
constexpr std::size_t kWithCaseChosen = 500;
constexpr std::size_t kCalledOnce = 600;
constexpr std::size_t kLargestCaller = 2000;
constexpr std::size_t kUnrolled = 24;

void noteInlining(Program& program, const Function& caller, OriginId call, const Function& callee) {
  const bool startsLoop = callee.isLoop() && callee.origin != caller.origin;
  std::unordered_map<OriginId, OriginId> renewed;
  forEachInstruction(callee, [&](Instruction& instruction) {
    const auto [entry, isNew] = renewed.try_emplace(instruction.origin);
    if (isNew) {
      entry->second = program.inlinedOrigins.add(
          {instruction.origin, callee.titleInReports(), call, startsLoop});
    }
    instruction.origin = entry->second;
  });
}

// Moves the body of `callee`, which is then gone, into the place of a call.
void splice(Program& program, Function& caller, Block& block, std::size_t position,
            Function& callee) {
  Instruction& call = *block.code[position];
  noteInlining(program, caller, call.origin, callee);
  Block* after = nullptr;
  if (call.op == Op::Call) {
    after = splitBlock(program, caller, block, position + 1);
    after->parameters = {call.result};
    call.result->definition = nullptr;
  }
  block.code.resize(position);
  block.code.push_back(program.newJump(call.origin, &callee.entry(), call.operands));

  for (Block* moved : callee.blocks) {
    caller.blocks.push_back(moved);
    moved->handler = moved->handler != nullptr ? moved->handler : block.handler;
    for (Variable* parameter : moved->parameters) {
      parameter->owner = &caller;
    }
    Instruction& last = moved->terminator();
    if (after != nullptr && last.op == Op::Return) {
      last = *program.newJump(last.origin, after, last.operands);
    } else if (after != nullptr && last.op == Op::TailCall) {
      last.op = Op::Call;
      last.result = program.newVariable(caller);
      last.result->definition = &last;
      moved->code.push_back(program.newJump(last.origin, after, {last.result}));
    }
    for (const Instruction* instruction : moved->code) {
      if (instruction->result != nullptr && instruction->op != Op::Assign) {
        instruction->result->owner = &caller;
      }
    }
  }
  callee.blocks.clear();
  callee.parent = &caller;
}

// Calls `visit(block, position)` for each known call, in an order that survives splicing.
template <class Visit>
void forEachKnownCall(const Function& function, Visit visit) {
  for (Block* block : std::vector(function.blocks)) {
    for (std::size_t position = block->code.size(); position-- > 0;) {
      if (block->code[position]->isCall() && block->code[position]->function != nullptr) {
        visit(*block, position);
      }
    }
  }
}

bool isKnownFunction(const Operand& operand) {
  const Variable* variable = operand.variable;
  return operand.isConstant(Kind::Function) ||
         (variable != nullptr && variable->definition != nullptr &&
          variable->definition->op == Op::MakeFunction);
}

// The parameters by whose count it chooses among three ways or more.
std::vector<const Variable*> findCounted(const Function& function) {
  std::vector<const Variable*> counted;
  for (const Block* block : function.blocks) {
    const Instruction& last = block->terminator();
    const bool chooses = last.op == Op::Switch && last.cases.size() > 1;
    const Instruction* count = chooses ? last.operands[0].definedBy(Op::Count) : nullptr;
    if (count != nullptr &&
        std::ranges::count(function.parameters(), count->operands[0].variable)) {
      counted.push_back(count->operands[0].variable);
    }
  }
  return counted;
}

// Whether one of those gets an array that is written out, so that only one way will be left.
bool choosesCase(const Instruction& call, const std::vector<const Variable*>& counted) {
  for (std::size_t index = 0; index < call.operands.size(); ++index) {
    if (std::ranges::count(counted, call.receiverOf(index)) != 0 &&
        evidentKind(call.operands[index]) == Kind::Array) {
      return true;
    }
  }
  return false;
}

// Functions that have been inlined, and so have no blocks, do not stand between the two.
bool isPartOf(const Function& inner, const Function& outer) {
  const Function* around = inner.parent;
  while (around != nullptr && around->blocks.empty()) {
    around = around->parent;
  }
  return around == &outer;
}

class Inliner {
public:
  Inliner(Program& program, Inlining inlining) : program_(program), inlining_(inlining) {}

  bool run() {
    for (const Function* function : program_.functions) {
      countMentions(*function);
    }
    visit(program_.toplevel());
    return changed_;
  }

private:
  struct Facts {
    std::size_t mentions = 0;
    std::size_t size = 0;
    bool isVisited = false;
    bool isFinished = false;
    bool isRecursive = false;
    bool makesFunctions = false;
    bool hasLoop = false;
    bool zips = false; // the zip may then meet its reader
    std::vector<const Variable*> counted;
  };

  void countMentions(const Function& function) {
    forEachInstruction(function, [&](const Instruction& instruction) {
      if (instruction.function != nullptr) {
        ++facts_[instruction.function].mentions;
      }
    });
  }

  void visit(Function& function) {
    Facts& facts = facts_[&function];
    if (std::exchange(facts.isVisited, true)) {
      facts.isRecursive |= !facts.isFinished;
      return;
    }
    forEachInstruction(function, [&](const Instruction& instruction) {
      facts.makesFunctions |= instruction.op == Op::MakeFunction;
      facts.zips |= isZip(instruction);
      if (instruction.function != nullptr) {
        visit(*instruction.function);
      }
    });
    facts.size = function.size();
    noteRareBlocks(function);
    forEachKnownCall(function, [&](Block& block, std::size_t position) {
      tryToInline(function, block, position);
    });
    facts.mentions -= makeLoops(program_, function);
    facts.hasLoop = std::ranges::any_of(function.blocks, &Block::repeats);
    facts.counted = findCounted(function);
    facts.size = sizeOfFamily(function, kCalledOnce);
    facts.isFinished = true;
  }

  void noteRareBlocks(const Function& function) {
    for (const Block* block : function.blocks) {
      const Instruction& last = block->terminator();
      if (last.op == Op::Branch && last.likelihood != core::Likelihood::Unknown) {
        rare_.insert(last.targets[last.likelihood == core::Likelihood::Likely ? 1 : 0]);
      }
    }
  }

  // A call that the source marks as unlikely stays, so that its caller is small enough to inline.
  // But not if that could put the caller's variables in a closure or a box.
  bool staysOutOfLine(const Block& block, const Instruction& call) const {
    return rare_.contains(&block) && call.function->parent == &program_.toplevel() &&
           std::ranges::none_of(call.operands, isKnownFunction);
  }

  void tryToInline(Function& caller, Block& block, std::size_t position) {
    const Instruction& call = *block.code[position];
    Function* callee = call.function;
    Facts& facts = facts_[callee];
    const bool isOnlyCall = facts.mentions == 1;
    if (!facts.isFinished || (inlining_ == Inlining::Enclosed && !isPartOf(*callee, caller)) ||
        !((isOnlyCall && !callee->isDefn) || isProfitable(caller, block, call, facts))) {
      return;
    }
    --facts.mentions;
    if (!isOnlyCall) {
      callee = &clone(program_, *callee, Recursion::Original);
      for (const Function* member : familyOf(*callee)) {
        countMentions(*member);
      }
    }
    facts_[&caller].size += facts.size;
    splice(program_, caller, block, position, *callee);
    changed_ = true;
  }

  bool isProfitable(const Function& caller, const Block& block, const Instruction& call,
                    const Facts& callee) {
    const bool isToplevel = &caller == &program_.toplevel();
    if (inlining_ != Inlining::Profitable || staysOutOfLine(block, call) ||
        (!isToplevel && facts_[&caller].size > kLargestCaller)) {
      return false;
    }
    const bool isHot = !isToplevel || block.repeats;
    if (callee.mentions == 1 && isHot && callee.size <= kCalledOnce) {
      return true;
    }
    if (isHot && !callee.isRecursive && callee.size <= kWithCaseChosen &&
        choosesCase(call, callee.counted)) {
      return true;
    }
    const bool isHigherOrder =
        callee.makesFunctions || callee.zips || std::ranges::any_of(call.operands, isKnownFunction);
    // A variadic function has a case for each count of arguments, and only one will be left.
    // Beside a loop, a call costs little, and a number that it gives has no fields to keep apart.
    const Type* result = call.function->result;
    const bool loopsForNumber =
        callee.hasLoop && result != nullptr && result->kinds.within(KindSet::numbers() | Kind::Nil);
    const std::size_t limit = isHigherOrder ? kHigherOrder * (call.function->hasRest ? 2 : 1)
                              : block.repeats && !loopsForNumber ? kSmallForLoop
                              : isHot                            ? kSmall
                                                                 : 0;
    return !callee.isRecursive && callee.size <= limit;
  }

  Program& program_;
  Inlining inlining_;
  std::unordered_map<const Function*, Facts> facts_;
  std::unordered_set<const Block*> rare_;
  bool changed_ = false;
};

} // namespace

bool inlineCalls(Program& program, Inlining inlining) {
  const bool changed = Inliner(program, inlining).run();
  removeDeadCode(program);
  return changed;
}

bool unrollRecursion(Program& program) {
  bool changed = false;
  for (Function* function : program.functions) {
    if (function->size() > kUnrolled || familyOf(*function, kUnrolled).size() > 1) {
      continue;
    }
    std::vector<Function*> copies;
    forEachKnownCall(*function, [&](const Block& block, std::size_t position) {
      if (block.code[position]->function == function) {
        copies.push_back(&clone(program, *function, Recursion::Original));
      }
    });
    forEachKnownCall(*function, [&](Block& block, std::size_t position) {
      if (block.code[position]->function == function) {
        splice(program, *function, block, position, *copies.back());
        copies.pop_back();
        changed = true;
      }
    });
  }
  removeDeadCode(program);
  return changed;
}

} // namespace pavo::flow
