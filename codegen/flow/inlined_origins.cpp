#include "codegen/flow/inlined_origins.h"

namespace pavo::flow {

OriginId InlinedOrigins::add(InlinedOrigin inlined) {
  // Thousands of nested functions would otherwise take quadratic memory.
  constexpr unsigned kDeepest = 100;
  if (const InlinedOrigin* inner = find(inlined.inner)) {
    inlined.depth = inner->depth + 1;
  }
  const bool changesNothing = inlined.startsLoop && find(inlined.call) == nullptr;
  if (sources_ == nullptr || inlined.inner == 0 || changesNothing || inlined.depth > kDeepest) {
    return inlined.inner;
  }
  first_ = inlined_.empty() ? sources_->nextOrigin() : first_;
  inlined_.push_back(inlined);
  return sources_->addOrigin(sources_->origin(inlined.inner));
}

const InlinedOrigin* InlinedOrigins::find(OriginId origin) const {
  return origin >= first_ && origin - first_ < inlined_.size() ? &inlined_[origin - first_]
                                                               : nullptr;
}

OriginId InlinedOrigins::original(OriginId origin) const {
  while (const InlinedOrigin* inlined = find(origin)) {
    origin = inlined->inner;
  }
  return origin;
}

} // namespace pavo::flow
