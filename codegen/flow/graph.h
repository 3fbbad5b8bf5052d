// The flow graph: the whole program as functions of basic blocks, where the analyses do their work.
//
// Immutable variables are in SSA form, with block parameters for phis; mutable ones are assigned.
// Until closures are converted a function may name the variables of the functions around it, which
// lets inlining, constant propagation and type inference see through captures at no extra cost.
#pragma once

#include "codegen/flow/types/type.h"
#include "frontend/core/tree.h"
#include "runtime/collections/branch.h"

#include <deque>
#include <optional>
#include <vector>

namespace pavo::flow {

struct Block;
struct Function;
struct Instruction;

enum class Storage : std::uint8_t {
  Local,
  Global,
  HeapBox,  // mutable, and held by a closure that may outlive its owner
  StackBox, // mutable, and lent to local functions
  Handover, // carries a value, ownership and all, from one part of the toplevel to a later one
};

struct Variable {
  unsigned id = 0;
  const Name* name = nullptr; // null for a temporary
  OriginId origin = 0;
  Function* owner = nullptr;
  Instruction* definition = nullptr; // null for a parameter
  const Type* type = nullptr;
  Storage storage = Storage::Local;
  bool isMutable = false;
  bool repeats = false;    // it is defined in a loop
  bool isBorrowed = false; // someone else may own its value, so it can only look
  bool isUpdated = false;  // its value goes on to an update, so it pays to own it

  bool isBoxed() const { return storage == Storage::HeapBox || storage == Storage::StackBox; }
  // Whether other functions can read and assign it.
  bool isSharedState() const { return isMutable && storage != Storage::Local; }
};

// A variable as the source has it, for a debugger. A local also stands for the scope that it opens.
struct DebugVariable {
  const Name* name;
  OriginId origin;
  bool isToplevel;
  const DebugVariable* outer;
  OriginId function = 0; // of a parameter
  unsigned parameterNumber = 0;
};

// What reading a variable does about the owned bit of its value.
enum class Use : std::uint8_t {
  Borrow, // nothing: the reader only looks
  Move,   // hands it over: this is the last use
  Share,  // clears it, in the variable too
};

struct Operand {
  Variable* variable = nullptr; // null for a constant
  Value constant;
  Use use = Use::Borrow;

  Operand() = default;
  Operand(Variable* variable) : variable(variable) {}
  Operand(Value constant) : constant(constant) {}

  bool isConstant(Kind kind) const { return variable == nullptr && constant.is(kind); }
  bool sameAs(const Operand& other) const;
};

enum class Op : std::uint8_t {
#define PAVO_OP(Name, spelling) Name,
#include "codegen/flow/ops.def"
};

struct Instruction {
  Op op = Op::Unreachable;
  OriginId origin = 0;
  Variable* result = nullptr;
  std::vector<Operand> operands;
  std::vector<Block*> targets;
  std::vector<Value> cases;
  const Builtin* builtin = nullptr;
  Function* function = nullptr;
  const Instruction* recycledBy = nullptr; // of a literal: the update that frees memory for it
  const DebugVariable* described = nullptr;
  const DebugVariable* scope = nullptr; // only under `-g`
  KindSet kinds;
  core::Likelihood likelihood = core::Likelihood::Unknown;
  Access access = Access::Share;
  bool canThrow = false;

  bool isCall() const { return op == Op::Call || op == Op::TailCall; }
  bool isUnknownCall() const { return isCall() && function == nullptr; }
  bool is(BuiltinId id) const { return op == Op::Primitive && builtin->id == id; }
  // Whether it reads a slot of operand 0, at the index or key that is operand 1.
  bool isExtraction() const;
  // Whether only its result matters.
  bool isPure() const;
  void becomeCopyOf(Operand source);
};

struct Block {
  unsigned index = 0; // in its function's `blocks`
  std::vector<Variable*> parameters;
  std::vector<Instruction*> code; // the last is the terminator
  Block* handler = nullptr;       // where a throw goes; null to leave the function
  bool repeats = false;           // it is on a cycle

  Instruction& terminator() const { return *code.back(); }
};

struct Function {
  unsigned id = 0;
  const Name* name = nullptr;
  OriginId origin = 0;
  Function* parent = nullptr; // what is around it in the source, or what it was inlined into
  std::vector<Block*> blocks; // the entry, which nothing jumps to, is first
  Word arity = 0;             // the parameters before the rest and the captures
  bool hasRest = false;       // callers that know the function make the array
  bool isDefn = false;
  bool isToplevel = false; // the toplevel, or a part of it
  bool escapes = false;    // it is used as a value

  // What closure conversion finds. The last `captureCount` parameters are its captures.
  std::size_t captureCount = 0;
  std::vector<Variable*> boxes;

  // What the analyses find.
  const Type* result = nullptr;
  bool runsUnderTry = false;  // if not, a throw that leaves it ends the program there and then
  bool returnsThrows = false; // it can throw, and someone may catch that
  bool runsOnce = false;      // toplevel code without a loop
  unsigned tailCycle = 0;     // equal and not 0 in functions that can tail-call one another

  Block& entry() const { return *blocks.front(); }
  std::vector<Variable*>& parameters() const { return entry().parameters; }
  std::string_view title() const;
  std::size_t size() const;
  bool isInside(const Function& outer) const;
};

// Lives on the stack, where the collector finds `constants`.
class Program {
public:
  std::vector<Function*> functions; // those that can run; the toplevel is first
  unsigned unknownTailCycle = 0;    // the tail cycle that calls of unknown functions are part of
  bool hasCatchingBuiltin = false;  // it mentions one, so any unknown call may be guarded
  GcVector<Value> constants;
  TypeTable types;
  std::deque<DebugVariable> debugVariables;

  Function& toplevel() const { return *functions.front(); }
  std::size_t variableCount() const { return variables_.size(); }
  std::size_t functionCount() const { return allFunctions_.size(); }
  const Type* typeOf(const Operand& operand) const;

  // It joins `functions` when dead code is next removed, if anything refers to it by then.
  Function* newFunction(Function* parent);
  Block* newBlock(Function& function, Block* handler = nullptr);
  Variable* newVariable(Function& owner);
  // With the name, type and mutability of `model`.
  Variable* newVariableLike(const Variable& model, Function& owner);
  Instruction* newInstruction(Op op, OriginId origin, Variable* result = nullptr,
                              std::vector<Operand> operands = {});
  Instruction* newJump(OriginId origin, Block* target, std::vector<Operand> arguments = {});

private:
  std::deque<Function> allFunctions_;
  std::deque<Block> blocks_;
  std::deque<Variable> variables_;
  std::deque<Instruction> instructions_;
};

template <class Visit>
void forEachInstruction(const Function& function, Visit visit) {
  for (Block* block : function.blocks) {
    for (Instruction* instruction : block->code) {
      visit(*instruction);
    }
  }
}

template <class Visit>
void forEachInstruction(const Program& program, Visit visit) {
  for (Function* function : program.functions) {
    forEachInstruction(*function, visit);
  }
}

// Every variable that it reads or writes, as a reference that `visit` may replace.
template <class Visit>
void forEachVariable(Instruction& instruction, Visit visit) {
  for (Operand& operand : instruction.operands) {
    if (operand.variable != nullptr) {
      visit(operand.variable);
    }
  }
  if (instruction.result != nullptr) {
    visit(instruction.result);
  }
}

// The targets, and the handler if anything in the block can throw.
std::vector<Block*> successors(const Block& block);

// Drops unreachable blocks, puts the rest in reverse postorder, and sets `index` and `repeats`.
void orderBlocks(Function& function);

// The jumps to each block, by the block's index.
std::vector<std::vector<Instruction*>> incomingJumps(const Function& function);

} // namespace pavo::flow
