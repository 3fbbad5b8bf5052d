// The transformations of the flow graph. Each that gives a bool says whether it changed anything.
// Each pass leaves the blocks in order, and `Program::functions` complete.
#pragma once

#include "codegen/flow/graph.h"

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

// Turns each call that is certain to be of a value type's `:hide` or `:unhide` into a primitive.
void resolveAccessors(Program& program);

enum class Inlining : std::uint8_t {
  Enclosed,  // as Loops, but only into the function around them, so that call stacks stay true
  Loops,     // only local functions with a single call: `loop`, `while`, literal callbacks
  Profitable // also small functions, and those that are handed a known function
};
bool inlineCalls(Program& program, Inlining inlining);

// Inlines small recursive functions into themselves once, which halves their calls.
bool unrollRecursion(Program& program);

// Passes the fields of a tuple or record to a block in its place, if nothing else of it is used.
// Needs types.
bool unpackParameters(Program& program);

// Takes fields straight from a record's literal, if nothing else needs the record.
bool dissolveRecords(Program& program);

// Reads the arrays behind a zip in its place, if it is only counted and walked.
bool fuseZips(Program& program);
bool isZip(const Instruction& instruction);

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
void pruneThrows(Program& program);

// Finds the tail cycles, and which functions can throw to a handler.
void analyseCalls(Program& program);

// Moves a box to the heap if a tail call can give up the frame that it would lie in.
void placeBoxes(Program& program);

} // namespace pavo::flow
