// Keeps the collector from freeing an object that compiled code is still going to read or write.
//
// The collector sees an object only through a pointer into it. LLVM does not know that: for
// `xs[i - 100]` in a loop it may compute `xs - 1600` once, and drop `xs`. Why no such *derived*
// pointer can be the last one:
//
// - The collector runs only inside a call.
// - Every inline access, be it to a slot, a key, a field, a cell, a box or a closure, goes through
//   `getelementptr`s from a *base*: a payload, or a pointer that was loaded, passed or allocated.
//   The optimiser keeps to that form. A base points into its object, since it is what a Value
//   holds.
// - The one place that computes a payload, when the front of a sequence moves, hides its input and
//   its output behind assembly statements. So no base is a sum that LLVM could take apart.
// - A constant offset of 0 or more stays inside the object if it is ever accessed. For any other,
//   this pass uses the base after each call from which a use of the derived pointer can be reached.
// - That use is an assembly statement, which the code generator can neither drop nor rewrite. It
//   comes after LLVM's optimiser, which thus loses nothing by it, and most calls are on cold paths.
#pragma once

#include <llvm/IR/Function.h>

namespace pavo::codegen {

void keepObjectsAlive(llvm::Function& function);

} // namespace pavo::codegen
