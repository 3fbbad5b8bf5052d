// `--remarks`: the updates in loops that may copy, each with the use of the value that causes it.
#pragma once

#include "frontend/flow/graph.h"

namespace pavo::flow {

struct Remark {
  enum class Cause : std::uint8_t {
    UsedLater,   // the old value is still needed afterwards
    KeptEarlier, // something else holds on to it
    InContainer, // it is an item that its collection still holds
    InCell,
    Captured, // a closure or a toplevel definition holds it for good
  };

  OriginId update;
  Cause cause;
  OriginId causeOrigin; // 0 if it is a caller that needs the value
  const Name* name;     // of the variable, if it has one
};

// In the order of the source, and at most one for each update.
std::vector<Remark> findCopies(const Program& program);

} // namespace pavo::flow
