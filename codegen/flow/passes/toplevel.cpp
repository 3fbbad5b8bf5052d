// The toplevel becomes a row of calls. A variable that several of the parts use is a local of each,
// so that their loops keep it in registers, and is handed over in between. A box cannot be
// handed over, so all the statements that use one stay in one part.
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {
namespace {

constexpr std::size_t kLargestPart = 300;
constexpr std::size_t kLargestRarePart = 3000;

struct Statement {
  Block* entry = nullptr;
  Block* exit = nullptr; // ends in a jump to the next; null if the program cannot get there
  std::vector<Block*> blocks;
  std::size_t size = 0;
  bool hasLoop = false;
  std::vector<const Variable*> boxes; // that it names, or passes to a function
};

void noteBoxes(Instruction& instruction, Statement& statement) {
  forEachVariable(instruction, [&](const Variable* variable) {
    if (variable->isBoxed()) {
      statement.boxes.push_back(variable);
    }
  });
  if (const Function* function = instruction.function) {
    statement.boxes.insert(statement.boxes.end(), function->boxes.begin(), function->boxes.end());
  }
}

// For each statement, whether it or a later one uses a box that an earlier one has declared.
std::vector<bool> findTies(const std::vector<Statement>& statements) {
  std::unordered_map<const Variable*, std::size_t> lastUser;
  for (std::size_t index = 0; index < statements.size(); ++index) {
    for (const Variable* box : statements[index].boxes) {
      lastUser[box] = index;
    }
  }
  std::vector<bool> isTied;
  for (std::size_t tiedUpTo = 0; const Statement& statement : statements) {
    isTied.push_back(isTied.size() <= tiedUpTo);
    for (const Variable* box : statement.boxes) {
      tiedUpTo = std::max(tiedUpTo, lastUser[box]);
    }
  }
  return isTied;
}

class Splitter {
public:
  Splitter(Program& program, Splitting splitting)
      : program_(program), toplevel_(program.toplevel()), splitting_(splitting) {}

  void run() {
    cutAtBoundaries();
    const std::vector<Statement> parts = gatherParts();
    for (std::size_t index = 0; index < parts.size(); ++index) {
      for (const Block* block : parts[index].blocks) {
        for (Instruction* instruction : block->code) {
          forEachVariable(*instruction, [&](Variable* variable) { lastPart_[variable] = index; });
        }
      }
    }
    toplevel_.blocks.clear();
    toplevel_.runsOnce = true;
    toplevel_.result = program_.types.of(Kind::Nil);
    Block* calls = program_.newBlock(toplevel_);
    for (std::size_t index = 0; index < parts.size(); ++index) {
      calls->code.push_back(program_.newInstruction(Op::Call, 0, program_.newVariable(toplevel_)));
      calls->code.back()->function = &makeFunction(parts[index], index);
    }
    calls->code.push_back(program_.newInstruction(Op::Return, 0, nullptr, {Value::nil()}));
  }

private:
  void cutAtBoundaries() {
    for (Block* block : std::vector(toplevel_.blocks)) {
      for (Instruction* instruction : std::exchange(block->code, {})) {
        if (instruction->op != Op::Boundary) {
          block->code.push_back(instruction);
          continue;
        }
        Block* next = program_.newBlock(toplevel_, block->handler);
        block->code.push_back(program_.newJump(instruction->origin, next));
        statementEntries_.insert(next);
        block = next;
      }
    }
  }

  Statement gatherStatement(Block* entry) const {
    Statement statement;
    statement.entry = entry;
    statement.blocks = {entry};
    std::unordered_set<const Block*> seen = {entry};
    for (std::size_t scanned = 0; scanned < statement.blocks.size(); ++scanned) {
      Block* block = statement.blocks[scanned];
      statement.size += block->code.size();
      statement.hasLoop |= block->repeats;
      for (Instruction* instruction : block->code) {
        noteBoxes(*instruction, statement);
      }
      for (Block* next : successors(*block)) {
        if (statementEntries_.contains(next)) {
          statement.exit = block;
        } else if (seen.insert(next).second) {
          statement.blocks.push_back(next);
        }
      }
    }
    return statement;
  }

  std::vector<Statement> gatherParts() const {
    std::vector<Statement> statements = {gatherStatement(&toplevel_.entry())};
    while (const Block* exit = statements.back().exit) {
      statements.push_back(gatherStatement(exit->terminator().targets[0]));
    }
    const std::vector<bool> isTied = findTies(statements);
    std::vector<Statement> parts = {statements.front()};
    for (std::size_t index = 1; index < statements.size(); ++index) {
      Statement& part = parts.back();
      Statement& next = statements[index];
      const std::size_t size = part.size + next.size;
      const bool wantsCut = splitting_ == Splitting::Rare
                                ? size > kLargestRarePart
                                : next.hasLoop != part.hasLoop || size > kLargestPart;
      if (wantsCut && !isTied[index]) {
        parts.push_back(std::move(next));
        continue;
      }
      part.exit = next.exit;
      part.size = size;
      part.hasLoop |= next.hasLoop;
      part.blocks.insert(part.blocks.end(), next.blocks.begin(), next.blocks.end());
    }
    return parts;
  }

  Function& makeFunction(const Statement& part, std::size_t index) {
    Function& function = *program_.newFunction(&toplevel_);
    program_.functions.push_back(&function);
    function.blocks = part.blocks;
    function.isToplevel = true;
    function.runsOnce = !part.hasLoop;
    function.origin = part.entry->code.front()->origin;
    function.result = program_.types.of(Kind::Nil);

    // By the id of the toplevel's variable, for a fixed order.
    std::map<unsigned, std::pair<Variable*, Variable*>> locals;
    std::vector<Instruction*> receipts;
    const auto localise = [&](Variable*& variable) {
      if (variable->storage != Storage::Local) {
        variable->owner =
            variable->isBoxed() && variable->owner == &toplevel_ ? &function : variable->owner;
        return;
      }
      auto& [original, local] = locals[variable->id];
      if (original == nullptr) {
        original = local = variable;
        if (const auto found = handovers_.find(variable); found != handovers_.end()) {
          local = program_.newVariableLike(*variable, function);
          receipts.push_back(program_.newInstruction(Op::Copy, 0, local, {found->second}));
        }
        local->owner = &function;
      }
      variable = local;
    };
    for (Block* block : part.blocks) {
      std::ranges::for_each(block->parameters, localise);
      for (Instruction* instruction : block->code) {
        forEachVariable(*instruction, localise);
      }
    }
    part.entry->code.insert(part.entry->code.begin(), receipts.begin(), receipts.end());

    if (part.exit != nullptr) {
      part.exit->code.pop_back();
      for (const auto& [id, pair] : locals) {
        if (lastPart_[pair.first] > index) {
          part.exit->code.push_back(handOver(*pair.first, pair.second));
        }
      }
      part.exit->code.push_back(program_.newInstruction(Op::Return, 0, nullptr, {Value::nil()}));
    }
    orderBlocks(function);
    return function;
  }

  Instruction* handOver(const Variable& original, Variable* local) {
    Variable*& handover = handovers_[&original];
    if (handover == nullptr) {
      handover = program_.newVariableLike(original, toplevel_);
      handover->storage = Storage::Handover;
      handover->isMutable = false;
    }
    return program_.newInstruction(Op::Copy, 0, handover, {local});
  }

  Program& program_;
  Function& toplevel_;
  Splitting splitting_;
  std::unordered_set<const Block*> statementEntries_;
  std::unordered_map<const Variable*, std::size_t> lastPart_;
  std::unordered_map<const Variable*, Variable*> handovers_;
};

} // namespace

void splitToplevel(Program& program, Splitting splitting) {
  Splitter(program, splitting).run();
}

} // namespace pavo::flow
