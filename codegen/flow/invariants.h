// What may be true of a program between two passes. A pass needs some of these and gives others,
// and the verifier checks each that is claimed.
#pragma once

namespace pavo::flow {

enum Invariant : unsigned {
  Nested = 1 << 0,    // a function may name the variables of those around it
  Typed = 1 << 1,     // every type is exact for the code as it stands
  Flat = 1 << 2,      // captures are parameters, boxes or globals
  Split = 1 << 3,     // the toplevel only calls its parts
  Calls = 1 << 4,     // tail cycles are known, and which throws can be caught
  Borrowers = 1 << 5, // it is known which variables only look
  Uses = 1 << 6,      // each operand says whether it borrows, moves or shares
};

using Invariants = unsigned;

} // namespace pavo::flow
