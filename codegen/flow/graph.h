// The flow graph: the whole program as functions of basic blocks. docs/optimiser.md introduces it,
// and verify/ checks the rules that are stated here.
//
// Immutable variables are in SSA form, with block parameters for phis; mutable ones are assigned.
// Until closures are converted a function may name the variables of the functions around it, which
// lets inlining, constant propagation and type inference see through captures at no extra cost.
#pragma once

#include "codegen/flow/inlined_origins.h"
#include "codegen/flow/ops.h"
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

// Where a variable lives.
enum class Storage : std::uint8_t {
  Local,    // in its owner's frame
  Global,   // in static data: the toplevel declares it at most once, and any function may name it
  HeapBox,  // mutable, and held by a closure that may outlive its owner
  StackBox, // mutable, and lent to local functions
  Handover, // carries a value, ownership and all, from one part of the toplevel to a later one
};

struct Variable {
  unsigned id = 0;                   // unique in the program, and below `variableCount()`
  const Name* name = nullptr;        // as in the source; null for a temporary
  OriginId origin = 0;               // where the source binds it
  Function* owner = nullptr;         // the function that defines it
  Instruction* definition = nullptr; // what defines or declares it; null for a parameter
  const Type* type = nullptr;        // holds for every value that it ever has
  Storage storage = Storage::Local;
  bool isMutable = false;  // it can be the result of an Assign
  bool repeats = false;    // it is defined in a loop, as of the last `orderBlocks`
  bool isBorrowed = false; // someone else may own its value, so it can only look
  bool isUpdated = false;  // its value goes on to an update, so it pays to own it
  bool isConsumed = false; // it is taken apart, and it pays to own it for that
  bool isQuoted = false;   // a borrowed parameter, part of which an error may come to hold

  bool isBoxed() const { return storage == Storage::HeapBox || storage == Storage::StackBox; }
  // Whether other functions can read and assign it.
  bool isSharedState() const { return isMutable && storage != Storage::Local; }
  // Whether it stands for the several results of a call, and so is no value.
  bool isBundle() const;
  // Whether it can hold a value with the owned bit. Any function may read an immutable global.
  bool canOwn() const {
    return type->mayBeOwned() && (storage != Storage::Global || isMutable) && !isBundle();
  }
};

// A variable as the source has it, for a debugger. A local also stands for the scope that it opens.
struct DebugVariable {
  const Name* name;
  OriginId origin;              // where the source binds it
  bool isToplevel;              // so that a debugger finds it from anywhere
  const DebugVariable* outer;   // the local that was innermost where this one was bound
  OriginId function = 0;        // of a parameter: the origin of its function
  unsigned parameterNumber = 0; // of a parameter: its position, from 1
};

// What reading a variable does about the owned bit of its value.
enum class Use : std::uint8_t {
  Borrow, // nothing: the reader only looks
  Move,   // hands it over: this is the last use
  Share,  // clears it, in the variable too
};

struct Operand {
  Variable* variable = nullptr; // null for a constant
  Value constant;               // if there is no variable
  Use use = Use::Borrow;        // set by `decide-uses`, where the variable can own
  // What tests have shown of the variable by here, or null. It holds wherever this place dominates.
  const Type* narrowing = nullptr;

  Operand() = default;
  Operand(Variable* variable) : variable(variable) {}
  Operand(Value constant) : constant(constant) {}

  bool isConstant(Kind kind) const { return variable == nullptr && constant.is(kind); }
  // The instruction that has made its value, if that is known for good and is of this kind.
  const Instruction* definedBy(Op op) const;
  // The same variable, or a constant with the same bits.
  bool sameAs(const Operand& other) const;
};

// ops.def says which of the fields after `operands` each kind of instruction has.
struct Instruction {
  Op op = Op::Unreachable;
  OriginId origin = 0;        // the place that its throw is reported at
  Variable* result = nullptr; // has no new value if the instruction throws
  std::vector<Operand> operands;
  std::vector<Block*> targets;      // of a terminator: where it may go
  std::vector<Value> cases;         // of a Switch: one for each target but the last
  const Builtin* builtin = nullptr; // that it calls or rehearses
  Function* function = nullptr;     // that it calls, makes a value of, or stores the captures of
  const ValueType* valueType = nullptr;     // that it makes, opens, tests for, or expected
  const DebugVariable* described = nullptr; // whose value it tells a debugger
  const DebugVariable* scope = nullptr;     // the innermost local here; only under `-g`
  KindSet kinds;                            // that it makes, tests for, or expected
  core::Likelihood likelihood = core::Likelihood::Unknown; // of a Branch: that its test holds
  Access access = Access::Share; // of an extraction or a `cell-get`: what it does about the bit
  bool canThrow = false;         // to its block's handler
  // The owners of what it borrows and an error may quote. They lose their owned bits if one does.
  std::vector<Variable*> lenders;

  bool has(OpFacts::Trait trait) const { return factsOf(op).has(trait); }
  bool is(BuiltinId id) const { return op == Op::Primitive && builtin->id == id; }
  bool isCall() const { return op == Op::Call || op == Op::TailCall; }
  bool isUnknownCall() const { return isCall() && function == nullptr; }
  // Whether it throws on what a handler has caught.
  bool isRethrow() const { return op == Op::Throw && operands.size() > 1; }
  // Whether it is `(fun-apply f array)`, with those as operands 1 and 2.
  bool isApplication() const;
  // What it calls, if it is `(~c-call declaration argument…)`.
  std::optional<foreign::Declaration> calleeInC() const;
  // Whether only its result matters.
  bool isPure() const;
  // Whether it is no call, and changes operand 0 in place if that is owned.
  bool isUpdate() const;

  // For a known call, they depend on what `analyse-borrowers` has found of the parameter.
  OperandFacts factsOfOperand(std::size_t index) const;
  Demand demandOn(std::size_t index) const { return factsOfOperand(index).demand; }
  // The variable that goes on to hold the operand's value, or null.
  const Variable* receiverOf(std::size_t index) const;
  // How many of the operands are that variable.
  std::size_t mentions(const Variable& variable) const;

  // What it does with the slots of operand 0. An *extraction* gives what is in one of them.
  Slot slot() const;
  bool isExtraction() const { return slot() == Slot::Reads; }
  // The index or key of that slot, if it has one.
  const Operand* key() const;
  std::optional<Value> constantKey() const;

  void becomeCopyOf(Operand source);
};

struct Block {
  unsigned index = 0;                // in its function's `blocks`, as of the last `orderBlocks`
  std::vector<Variable*> parameters; // only an entry or the target of jumps has any
  std::vector<Instruction*> code;    // the last is the terminator
  Block* handler = nullptr;          // where a throw goes; null to leave the function
  bool repeats = false;              // it is on a cycle

  Instruction& terminator() const { return *code.back(); }
  bool onlyThrows() const { return terminator().has(OpFacts::Throws) && !terminator().isCall(); }
};

struct Function {
  unsigned id = 0;            // unique in the program, and below `functionCount()`
  const Name* name = nullptr; // as in the source; null if it has none
  OriginId origin = 0;        // where the source defines it
  Function* parent = nullptr; // what is around it in the source, or what it was inlined into
  std::vector<Block*> blocks; // the entry, which nothing jumps to, is first
  Word arity = 0;             // the parameters before the rest and the captures
  bool hasRest = false;       // callers that know the function make the array
  bool isDefn = false;        // not a `loop` or `fn`, so having one call is no reason to inline it
  bool isToplevel = false;    // the toplevel, or a part of it
  bool escapes = false;       // it is used as a value
  std::string_view loopOwner; // of a `loop`: the title of the function around it in the source

  // Set by `convert-closures`.
  std::size_t captureCount = 0; // so many of the last parameters are its captures
  std::vector<Variable*> boxes; // the mutable variables of other functions that it is handed

  const Type* result = nullptr; // of every value that it returns; a tuple if there are several
  std::size_t resultCount = 1;  // only `pass-fields` makes more
  bool runsUnderTry = false;    // if not, a throw that leaves it ends the program there and then
  bool returnsThrows = false;   // it can throw, and someone may catch that
  bool runsOnce = false;        // toplevel code without a loop
  unsigned tailCycle = 0;       // equal and not 0 in functions that can tail-call one another

  Block& entry() const { return *blocks.front(); }
  std::vector<Variable*>& parameters() const { return entry().parameters; }
  const Type& typeOfResult(std::size_t position) const {
    return resultCount > 1 && result->hasFields ? *result->fields[position] : *result;
  }
  std::string_view title() const;
  bool isLoop() const { return !loopOwner.empty(); }
  std::string_view titleInReports() const { return isLoop() ? loopOwner : title(); }
  // In instructions.
  std::size_t size() const;
  // Whether `outer` is this function, or one of those around it.
  bool isInside(const Function& outer) const;
};

// Lives on the stack, where the collector finds `constants`.
class Program {
public:
  std::vector<Function*> functions; // those that can run; the toplevel is first
  unsigned unknownTailCycle = 0;    // the tail cycle that calls of unknown functions are part of
  bool hasCatchingBuiltin = false;  // it mentions one, so any unknown call may be guarded
  bool hasCallbacks = false;        // C may call it, even after the toplevel has ended
  core::Linkage linkage;
  GcVector<Value> constants; // keeps those of the operands alive
  TypeTable types;
  std::deque<ValueType> valueTypes;         // by number, less one
  std::deque<DebugVariable> debugVariables; // empty without `-g`
  InlinedOrigins inlinedOrigins;

  Function& toplevel() const { return *functions.front(); }
  // These count the dead ones too.
  std::size_t variableCount() const { return variables_.size(); }
  std::size_t functionCount() const { return allFunctions_.size(); }
  const Type* typeOf(const Operand& operand) const;
  // Makes the operand `source`, which has the same value, and keeps what is known of either.
  void replace(Operand& operand, const Operand& source) const;

  // It joins `functions` when dead code is next removed, if anything refers to it by then.
  Function* newFunction(Function* parent);
  Block* newBlock(Function& function, Block* handler = nullptr);
  Variable* newVariable(Function& owner);
  // With the name, type and mutability of `model`.
  Variable* newVariableLike(const Variable& model, Function& owner);
  Instruction* newInstruction(Op op, OriginId origin, Variable* result = nullptr,
                              std::vector<Operand> operands = {});
  // The same in all but its result.
  Instruction* newInstructionLike(const Instruction& model, Variable* result);
  // With a new variable of `owner` as its result.
  Instruction* newPrimitive(BuiltinId id, OriginId origin, Function& owner,
                            std::vector<Operand> operands);
  Instruction* newJump(OriginId origin, Block* target, std::vector<Operand> arguments = {});
  Instruction* newBranch(OriginId origin, Operand test, Block* then, Block* otherwise);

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

// Moves the code from that position on into a new block. The caller then ends the old one.
Block* splitBlock(Program& program, Function& function, Block& block, std::size_t position);

// Makes the tail call that ends the block an ordinary one, whose result is then returned.
void returnAfterCall(Program& program, Function& function, Block& block);

// The targets, and the handler if anything in the block can throw.
class Successors {
public:
  explicit Successors(const Block& block);
  Successors(const Successors&) = delete;

  Block* const* begin() const { return blocks_.data(); }
  Block* const* end() const { return begin() + blocks_.size(); }

private:
  std::vector<Block*> withHandler_; // made only if needed, as every pass asks for every block's
  std::span<Block* const> blocks_;
};

inline Successors successors(const Block& block) {
  return Successors(block);
}

// Drops unreachable blocks, puts the rest in reverse postorder, and sets `index` and `repeats`.
void orderBlocks(Function& function);

// By the block's index. A block is listed once for each edge.
std::vector<std::vector<Block*>> predecessors(const Function& function);

// Among a block's predecessors, the one whose jump or branch is the only way into it, or null.
Block* onlySourceOf(const Block& block, const std::vector<std::vector<Block*>>& predecessors);

// Whether a later block leads back to it.
bool isLoopHead(const Block& block, const std::vector<std::vector<Block*>>& predecessors);

// In how many loops each block lies, by its index.
std::vector<unsigned> loopDepths(const Function& function);

// The jumps to each block, by the block's index.
std::vector<std::vector<Instruction*>> incomingJumps(const Function& function);

} // namespace pavo::flow
