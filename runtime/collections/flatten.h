// The way from an owned tree back to one buffer, where compiled code reads and writes inline.
//
// Each update, push and pop of an owned tree earns a credit, which is kept in the root's notes.
// Once the credits pay for a copy, a push or pop makes it at once. An update has a worst-case
// bound, so each copies only a few more items. Any other operation starts the count again.
#pragma once

#include "runtime/collections/branch.h"

namespace pavo::seq {

// A string stays a tree: its root has no notes, as it keeps the count of octets in their place.
inline bool earnsCredit(Value sequence) {
  return sequence.isTree() && sequence.isOwned() && !sequence.is(Kind::String);
}

class Flattening {
public:
  // Takes the progress out of the root, which the operation that follows may replace or bury.
  explicit Flattening(Value tree);

  // Whether the credits pay for copying all of `tree`.
  bool isPaidFor(Value tree) const;

  // Each gives the operation's result, with the progress put back or complete.
  Value afterPushOrPop(Value result) const;
  Value afterUpdate(Value result, Int index, Value item) const;

private:
  Notes notes_;
};

} // namespace pavo::seq
