// Remembers which calls the inliner has removed, so that a report can still list them.
//
// Code that is inlined gets new origins, with the same spans as its old ones. Every pass hands
// origins on anyway, so none but the inliner has to know of this.
#pragma once

#include "frontend/source/sources.h"

namespace pavo::flow {

struct InlinedOrigin {
  OriginId inner;          // what the code had in the callee, where it may have been inlined too
  std::string_view callee; // its name in reports
  OriginId call;           // in the caller
  bool startsLoop;         // a report leaves that call out
  unsigned depth = 1;
};

class InlinedOrigins {
public:
  // Without sources to add them to, inlined code keeps its origins.
  void keepIn(Sources* sources) { sources_ = sources; }

  OriginId add(InlinedOrigin inlined);
  // Null for an origin that the frontend has made.
  const InlinedOrigin* find(OriginId origin) const;
  // What it was before any inlining.
  OriginId original(OriginId origin) const;

private:
  Sources* sources_ = nullptr;
  OriginId first_ = 0;
  std::vector<InlinedOrigin> inlined_;
};

} // namespace pavo::flow
