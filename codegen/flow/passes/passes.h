// The transformations of the flow graph. Each that gives a bool says whether it changed anything.
// Each pass leaves the blocks in order, and `Program::functions` complete.
#pragma once

#include "codegen/flow/graph.h"
#include "codegen/flow/options.h"

namespace pavo::flow {

// Propagates copies and constants, resolves calls, merges blocks, and removes dead code.
void simplify(Program& program);

// Also works out `Program::functions`, with each function after those around it.
void removeDeadCode(Program& program);

// Turns a function's tail calls of itself into jumps. Gives how many there were.
std::size_t makeLoops(Program& program, Function& function);

// Makes an unknown call a call of `function`, if that takes so many arguments. May append the
// instruction that gathers the rest to `before`.
bool resolveCall(Program& program, Function& caller, Instruction& call, Function& function,
                 std::vector<Instruction*>& before);

// Numbers the value types that are made once, and turns their `:hide` and `:unhide` into slots.
bool numberValueTypes(Program& program);

// Tells the cases of a disjunction apart by their counts, where those differ.
bool foldCases(Program& program);

// Sends a throw past the handlers that do not take its tag.
bool bypassHandlers(Program& program);

// Puts mutable variables that no other function mentions into SSA form.
bool promoteVariables(Program& program);

// Gives an instruction the result of an earlier one that does the same.
bool numberValues(Program& program);

// Sets `Operand::narrowing`. Gives whether that tells anything new.
bool narrowOperands(Program& program);

// Takes a way past a branch that its arguments decide.
bool threadJumps(Program& program);

// Keeps apart the ways that choose among collections. The program grows by at most `budget`.
bool splitChoices(Program& program, std::size_t& budget);

enum class Inlining : std::uint8_t {
  Enclosed,  // as Loops, but only into the function around them, so that call stacks stay true
  Loops,     // only local functions with a single call: `loop`, `while`, literal callbacks
  Profitable // also small functions, and those that are handed a known function
};
bool inlineCalls(Program& program, Inlining inlining);

// Inlines small recursive functions into themselves once, which halves their calls.
bool unrollRecursion(Program& program);

// Passes the fields of a tuple or record in its place. Needs types. Nothing can be inlined once
// functions have several results.
enum class Gates : bool { Blocks, BlocksAndFunctions };
bool passFields(Program& program, Gates gates);

// Takes fields straight from a literal, and makes it only where the whole is needed.
bool dissolveLiterals(Program& program);

// Reads the arrays behind a zip in its place, if it is only counted and walked.
bool fuseZips(Program& program);
bool isZip(const Instruction& instruction);

// Turns a union with a literal into inserts, and a difference into removals.
bool expandUnions(Program& program);

// Turns `str-format` of a constant template into `str`.
bool expandTemplates(Program& program);

// Gives each captured variable a global, a box or a parameter of the function that needs it.
void convertClosures(Program& program);

// Cuts the toplevel into functions of modest size, so that its cost is linear in all that follows,
// and so that code which runs once is apart from loops.
// A debugger's `next` stops at a cut, so for it they are rare.
enum class Splitting : bool { AtLoops, Rare };
void splitToplevel(Program& program, Splitting splitting);

// Clears `canThrow` of the calls that cannot, and drops the handlers that nothing then reaches.
bool pruneThrows(Program& program);

// Finds the tail cycles, and which functions can throw to a handler.
void analyseCalls(Program& program);

// Moves a box to the heap if a tail call can give up the frame that it would lie in.
void placeBoxes(Program& program);

} // namespace pavo::flow
