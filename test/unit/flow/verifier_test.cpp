// Each test builds a graph that the verifier accepts, and then breaks one rule.
#include "codegen/flow/verify/verify.h"

#include "codegen/flow/print.h"

#include <gtest/gtest.h>

namespace pavo::flow {
namespace {

constexpr Value kZero = Value::integer(0);
constexpr Value kOne = Value::integer(1);

Operand used(Use use, Variable* variable) {
  Operand operand(variable);
  operand.use = use;
  return operand;
}

Operand moved(Variable* variable) {
  return used(Use::Move, variable);
}

Operand shared(Variable* variable) {
  return used(Use::Share, variable);
}

// Starts in the entry of a function of `a` and `b`. Every type is `any`.
class Verifier : public testing::Test {
protected:
  Verifier() {
    toplevel = startFunction(nullptr, 0);
    toplevel->isToplevel = true;
    finish();
    function = startFunction(toplevel, 2);
    a = function->parameters()[0];
    b = function->parameters()[1];
  }

  Function* startFunction(Function* parent, Word arity) {
    Function* made = program.functions.emplace_back(program.newFunction(parent));
    made->arity = arity;
    enter(*made, program.newBlock(*made));
    while (made->parameters().size() < arity) {
      made->parameters().push_back(program.newVariable(*made));
    }
    return made;
  }

  void enter(Function& owner, Block* next) {
    current = &owner;
    block = next;
  }

  // Goes on before the toplevel's return.
  void reopenToplevel() {
    enter(*toplevel, &toplevel->entry());
    block->code.pop_back();
  }

  Block* newBlock() { return program.newBlock(*current); }

  Instruction* add(Op op, std::vector<Operand> operands = {}) {
    Variable* result = factsOf(op).has(OpFacts::Gives) ? program.newVariable(*current) : nullptr;
    return block->code.emplace_back(program.newInstruction(op, 0, result, std::move(operands)));
  }

  Instruction* apply(BuiltinId id, std::vector<Operand> operands, Access access = Access::Share) {
    Instruction* call = add(Op::Primitive, std::move(operands));
    call->builtin = &builtin(id);
    call->access = access;
    return call;
  }

  Instruction* call(Function* callee, std::vector<Operand> operands = {}) {
    Instruction* made = add(Op::Call, std::move(operands));
    made->function = callee;
    return made;
  }

  Instruction* makeValueOf(Function* callee) {
    callee->escapes = true;
    Instruction* made = add(Op::MakeFunction);
    made->function = callee;
    return made;
  }

  Variable* declare(Storage storage) {
    Variable* variable = add(Op::Copy, {kZero})->result;
    variable->isMutable = true;
    variable->storage = storage;
    return variable;
  }

  Instruction* assign(Variable* variable, Operand value) {
    return block->code.emplace_back(program.newInstruction(Op::Assign, 0, variable, {value}));
  }

  Instruction* look(Operand operand) { return apply(BuiltinId::Repr, {operand}); }
  Instruction* finish(Operand result = kZero) { return add(Op::Return, {result}); }

  Instruction* jump(Block* target, std::vector<Operand> arguments = {}) {
    return block->code.emplace_back(program.newJump(0, target, std::move(arguments)));
  }

  // Gives the current block a handler, and goes on in that.
  void startHandler() {
    block = block->handler = newBlock();
    add(Op::Catch);
  }

  // A mutable global, after which the code goes on where it was.
  Variable* declareGlobal() {
    reopenToplevel();
    Variable* global = declare(Storage::Global);
    finish();
    enter(*function, function->blocks.back());
    return global;
  }

  template <class Change>
  void expectFault(std::string_view wanted, Change change) {
    EXPECT_EQ(verify(program, holding).value_or(""), "") << print(program);
    change();
    const std::string fault = verify(program, holding).value_or("no fault");
    EXPECT_NE(fault.find(wanted), std::string::npos) << fault;
  }

  // A fixture lies on the heap, but these graphs have no constant that the collector must find.
  Program program;
  Invariants holding = Flat | Typed;
  Function* toplevel;
  Function* function;
  Variable* a;
  Variable* b;
  Function* current = nullptr;
  Block* block = nullptr;
};

using Structure = Verifier;

TEST_F(Structure, ABlockEndsInATerminator) {
  look(a);
  finish();
  expectFault("has no terminator", [&] { block->code.pop_back(); });
}

TEST_F(Structure, NothingFollowsATerminator) {
  finish();
  expectFault("a terminator is not last", [&] { finish(); });
}

TEST_F(Structure, BlocksKnowTheirPlaces) {
  jump(newBlock());
  block = function->blocks.back();
  finish();
  expectFault("out of order", [&] { block->index = 0; });
}

TEST_F(Structure, EveryBlockIsReached) {
  finish();
  expectFault("no earlier block leads to b1", [&] {
    block = newBlock();
    finish();
  });
}

TEST_F(Structure, ParametersMatchTheArity) {
  finish();
  expectFault("the parameters do not add up", [&] { function->hasRest = true; });
}

TEST_F(Structure, AJumpPassesEachParameter) {
  Block* next = newBlock();
  next->parameters = {program.newVariable(*function)};
  Instruction* leap = jump(next, {a});
  block = next;
  finish();
  expectFault("the number of operands is wrong", [&] { leap->operands.clear(); });
}

TEST_F(Structure, ACallPassesEachParameter) {
  Instruction* again = call(function, {a, b});
  finish();
  expectFault("the number of operands is wrong", [&] { again->operands.pop_back(); });
}

TEST_F(Structure, ABuiltinAcceptsItsArguments) {
  Instruction* read = apply(BuiltinId::ArrGet, {a, b});
  finish();
  expectFault("the number of operands is wrong", [&] { read->operands.pop_back(); });
}

TEST_F(Structure, NothingJumpsToTheEntry) {
  Instruction* leap = jump(newBlock());
  block = leap->targets[0];
  finish();
  expectFault("a target does not fit", [&] { leap->targets = {&function->entry()}; });
}

TEST_F(Structure, OnlyAJumpsTargetHasParameters) {
  Block* next = newBlock();
  add(Op::Branch, {a})->targets = {next, next};
  block = next;
  finish();
  expectFault("a target does not fit",
              [&] { next->parameters = {program.newVariable(*function)}; });
}

TEST_F(Structure, AResultIsThereIfTheRowSaysSo) {
  Instruction* copy = add(Op::Copy, {a});
  finish();
  expectFault("the result does not fit", [&] { copy->result = nullptr; });
}

TEST_F(Structure, AHandlerStartsWithACatch) {
  look(a);
  finish();
  startHandler();
  finish();
  expectFault("its handler is none", [&] { block->code.erase(block->code.begin()); });
}

TEST_F(Structure, ACatchComesFirst) {
  look(a);
  Instruction* second = add(Op::StartCursor);
  finish();
  expectFault("it does not start a handler", [&] { second->op = Op::Catch; });
}

TEST_F(Structure, ATailCallHasNoHandler) {
  add(Op::TailCall, {a});
  expectFault("a tail call has a handler", [&] {
    startHandler();
    finish();
  });
}

TEST_F(Structure, NoBoundaryOutlivesTheSplit) {
  finish();
  reopenToplevel();
  add(Op::Boundary);
  finish();
  expectFault("not between toplevel statements", [&] { holding |= Split; });
}

TEST_F(Structure, ACalleeIsLive) {
  finish();
  reopenToplevel();
  call(function, {kZero, kOne});
  finish();
  expectFault("the function has been removed", [&] { program.functions.pop_back(); });
}

TEST_F(Structure, AFunctionWithAValueEscapes) {
  makeValueOf(function);
  finish();
  expectFault("not marked as escaping", [&] { function->escapes = false; });
}

TEST_F(Structure, AReturnGivesEachResult) {
  finish();
  expectFault("the number of operands is wrong", [&] { function->resultCount = 2; });
}

TEST_F(Structure, SeveralResultsAreNoValue) {
  holding = Flat;
  function->resultCount = 2;
  Variable* results = call(function, {a, b})->result;
  Instruction* last = add(Op::Return, {add(Op::Part, {results, kOne})->result, b});
  expectFault("only `part` takes", [&] { last->operands[1] = results; });
}

TEST_F(Structure, ATailCallHasOneResult) {
  add(Op::TailCall, {a});
  expectFault("a tail call has several results", [&] { function->resultCount = 2; });
}

using Definitions = Verifier;

TEST_F(Definitions, OnlyAMutableVariableIsAssigned) {
  Variable* variable = declare(Storage::Local);
  assign(variable, a);
  finish();
  expectFault("the variable is not mutable", [&] { variable->isMutable = false; });
}

TEST_F(Definitions, AVariableHasOne) {
  Instruction* first = look(a);
  Instruction* second = look(b);
  finish();
  expectFault("does not have one definition", [&] { second->result = first->result; });
}

TEST_F(Definitions, AVariableKnowsItsFunction) {
  finish();
  expectFault("has another owner", [&] { a->owner = toplevel; });
}

TEST_F(Definitions, AGlobalIsDeclaredOnce) {
  declareGlobal();
  finish();
  expectFault("may be declared more than once", [&] { toplevel->entry().repeats = true; });
}

TEST_F(Definitions, AUseFollowsItsDefinition) {
  look(look(a)->result);
  finish();
  expectFault("may have no value", [&] { std::swap(block->code[0], block->code[1]); });
}

TEST_F(Definitions, OneBranchDoesNotDefineForBoth) {
  Block* arm = newBlock();
  Block* join = newBlock();
  add(Op::Branch, {a})->targets = {arm, join};
  block = arm;
  Variable* partial = look(a)->result;
  jump(join);
  block = join;
  Instruction* last = finish(b);
  expectFault("may have no value", [&] { last->operands = {partial}; });
}

TEST_F(Definitions, AHandlerSeesOnlyWhatPrecedesTheFirstThrow) {
  Instruction* first = look(a);
  first->canThrow = false;
  look(b);
  finish();
  startHandler();
  finish(first->result);
  expectFault("may have no value", [&] { first->canThrow = true; });
}

TEST_F(Definitions, ACallUsesTheCapturesOfItsCallee) {
  holding = Nested;
  Variable* captured = look(a)->result;
  Function* inner = startFunction(function, 0);
  finish(captured);
  enter(*function, &function->entry());
  call(inner);
  finish();
  expectFault("may have no value", [&] { std::swap(block->code[0], block->code[1]); });
}

TEST_F(Definitions, AFlatFunctionNamesOnlyTheBoxesThatItIsHanded) {
  Variable* box = declare(Storage::StackBox);
  finish();
  Function* inner = startFunction(function, 0);
  inner->boxes = {box};
  finish(box);
  expectFault("may have no value", [&] { inner->boxes.clear(); });
}

TEST_F(Definitions, AHandoverGoesToALaterPart) {
  Variable* handover = add(Op::Copy, {kZero})->result;
  handover->storage = Storage::Handover;
  finish();
  startFunction(toplevel, 0);
  finish(handover);
  expectFault("may have no value", [&] { toplevel->entry().terminator().operands = {handover}; });
}

using Types = Verifier;

TEST_F(Types, AResultAdmitsWhatItsInstructionGives) {
  Variable* count = add(Op::Count, {a})->result;
  count->type = program.types.of(Kind::Int);
  finish();
  expectFault("int does not fit float", [&] { count->type = program.types.of(Kind::Float); });
}

TEST_F(Types, AFunctionAdmitsWhatItReturns) {
  finish(kOne);
  expectFault("int does not fit nil", [&] { function->result = program.types.of(Kind::Nil); });
}

TEST_F(Types, AParameterAdmitsEachArgument) {
  call(function, {kZero, b});
  finish();
  expectFault("int does not fit float", [&] { a->type = program.types.of(Kind::Float); });
}

TEST_F(Types, AFunctionWithAValueTakesAnything) {
  makeValueOf(function);
  finish();
  expectFault("any does not fit int", [&] { a->type = program.types.of(Kind::Int); });
}

TEST_F(Types, ASlotAdmitsWhatIsStoredInIt) {
  ValueType& type = program.valueTypes.emplace_back();
  type.slots = {program.types.any()};
  add(Op::SetSlot, {a, kZero, kOne})->valueType = &type;
  finish();
  expectFault("int does not fit nil", [&] { type.slots = {program.types.of(Kind::Nil)}; });
}

TEST_F(Types, NoPartOfOneNamesARemovedFunction) {
  a->type = program.types.tuple(Kind::Array, {program.types.ofFunction(program.newFunction({}))});
  Instruction* last = finish();
  expectFault("names a function that has no value", [&] { last->operands = {a}; });
}

class Ownership : public Verifier {
protected:
  Ownership() { holding |= Calls | Borrowers | Uses; }

  Instruction* push(Operand array) { return apply(BuiltinId::ArrPush, {array, kZero}); }
  Instruction* read(Variable* array, Operand index, Access access) {
    return apply(BuiltinId::ArrGet, {array, index}, access);
  }
  Instruction* update(Variable* array, Operand index) {
    return apply(BuiltinId::ArrUpdate, {moved(array), index, kZero});
  }
};

TEST_F(Ownership, WhatIsKeptIsNotBorrowed) {
  Instruction* last = finish(moved(a));
  expectFault("cannot be borrowed", [&] { last->operands = {a}; });
}

TEST_F(Ownership, ABorrowedVariableIsNotKept) {
  finish(shared(a));
  expectFault("is borrowed, so it cannot be kept", [&] { a->isBorrowed = true; });
}

TEST_F(Ownership, NothingIsLentToACalleeThatMayAssignIt) {
  Variable* global = declareGlobal();
  Function* callee = startFunction(toplevel, 1);
  callee->parameters()[0]->isBorrowed = true;
  assign(global, kOne);
  finish();
  enter(*function, &function->entry());
  Instruction* loan = call(callee, {shared(global)});
  finish();
  expectFault("cannot be borrowed", [&] { loan->operands = {global}; });
}

TEST_F(Ownership, AMovedVariableIsNoOtherOperand) {
  Instruction* both = apply(BuiltinId::ArrPush, {shared(a), shared(a)});
  finish();
  expectFault("cannot be moved", [&] { both->operands[0] = moved(a); });
}

TEST_F(Ownership, NoReadFollowsAMove) {
  Instruction* first = push(shared(a));
  look(a);
  finish();
  expectFault("may be read after its move", [&] { first->operands[0] = moved(a); });
}

TEST_F(Ownership, NorDoesTheNextRoundOfALoop) {
  Block* body = newBlock();
  jump(body);
  block = body;
  Instruction* each = push(shared(a));
  jump(body);
  expectFault("may be read after its move", [&] { each->operands[0] = moved(a); });
}

TEST_F(Ownership, AHandlerMayReadOnlyWhatABuiltinFailedToUpdate) {
  Instruction* consumer = push(moved(a));
  finish();
  startHandler();
  finish(moved(a));
  expectFault("may be read after its move", [&] { consumer->operands = {kZero, moved(a)}; });
}

TEST_F(Ownership, AMovedGlobalIsAssignedBeforeAnyoneCanLook) {
  Variable* global = declareGlobal();
  assign(global, moved(push(moved(global))->result));
  finish();
  expectFault("may be read after its move", [&] {
    block->code[1]->operands = {kZero};
    std::swap(block->code[0], block->code[1]);
  });
}

TEST_F(Ownership, AGlobalThatIsNeverAssignedIsNeverMoved) {
  Instruction* first = push(shared(declareGlobal()));
  add(Op::Unreachable);
  expectFault("cannot be moved", [&] { first->operands[0].use = Use::Move; });
}

TEST_F(Ownership, APeekIsOnlyLookedAt) {
  Instruction* item = read(a, kZero, Access::Share);
  finish(shared(item->result));
  expectFault("is only peeked at", [&] { item->access = Access::Peek; });
}

TEST_F(Ownership, NoContainerIsUpdatedUnderAPeek) {
  Variable* row = read(a, kZero, Access::Peek)->result;
  look(read(row, kZero, Access::Peek)->result);
  update(a, kZero);
  finish();
  expectFault("after an update of its container",
              [&] { std::swap(block->code[2], block->code[3]); });
}

TEST_F(Ownership, NoCallComesUnderAPeekAtACell) {
  look(apply(BuiltinId::CellGet, {a}, Access::Peek)->result);
  add(Op::Call, {b});
  finish();
  expectFault("after an update of its container",
              [&] { std::swap(block->code[1], block->code[2]); });
}

TEST_F(Ownership, AnItemOutlivesItsFreedContainerButNoReadDoes) {
  Variable* item = read(a, kZero, Access::Peek)->result;
  add(Op::Free, {moved(a)});
  Instruction* late = look(item);
  finish();
  expectFault("may be read after its move", [&] { late->operands = {a}; });
}

TEST_F(Ownership, NothingIsTakenFromALoan) {
  read(a, kZero, Access::Take);
  finish();
  expectFault("nothing can be taken", [&] { a->isBorrowed = true; });
}

TEST_F(Ownership, NorFromAGlobalThatACallerMayHaveLent) {
  Instruction* item = read(declareGlobal(), kZero, Access::Share);
  add(Op::Unreachable);
  expectFault("a caller may be looking", [&] { item->access = Access::Take; });
}

TEST_F(Ownership, ATakenSlotIsNotRead) {
  read(a, kZero, Access::Take);
  Instruction* other = read(a, kOne, Access::Share);
  finish();
  expectFault("may read the slot", [&] { other->operands[1] = kZero; });
}

TEST_F(Ownership, NorIsItsContainerAKey) {
  read(a, kZero, Access::Take);
  Instruction* test = apply(BuiltinId::MapContains, {a, b});
  finish();
  expectFault("may read the slot", [&] { test->operands = {b, a}; });
}

TEST_F(Ownership, ATakenSlotIsFollowedThroughUpdatesOfOthers) {
  read(a, kZero, Access::Take);
  Instruction* last = update(update(a, kOne)->result, kZero);
  finish(moved(last->result));
  expectFault("may read the slot", [&] { last->operands[1] = kOne; });
}

TEST_F(Ownership, AKeyThatHasChangedNamesAnotherSlot) {
  Variable* index = declare(Storage::Local);
  Variable* other = declare(Storage::Local);
  read(a, index, Access::Take);
  Instruction* change = assign(other, kOne);
  update(a, index);
  finish();
  expectFault("may read the slot", [&] { change->result = index; });
}

TEST_F(Ownership, WhatIsTakenFromACellIsPutBack) {
  Variable* longer = push(moved(apply(BuiltinId::CellGet, {a}, Access::Take)->result))->result;
  Instruction* store = apply(BuiltinId::CellSet, {a, moved(longer)});
  finish();
  expectFault("it is not put back at once", [&] { store->operands[0] = b; });
}

TEST_F(Verifier, AFingerprintShowsTheCodeButNotWhatAnalysesRecord) {
  Instruction* last = finish(a);
  const std::size_t before = fingerprint(program);
  a->isBorrowed = function->runsUnderTry = true;
  EXPECT_EQ(fingerprint(program), before);
  last->operands = {b};
  EXPECT_NE(fingerprint(program), before);
}

} // namespace
} // namespace pavo::flow
