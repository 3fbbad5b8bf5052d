// Tells where in the source an evaluated program is, for `pavoc eval` and the REPL.
#pragma once

#include "driver/status.h"
#include "frontend/evaluator/evaluate.h"
#include "frontend/source/sources.h"
#include "runtime/process/program.h"

namespace pavo::driver {

// In the evaluator, a site is an origin.
class SiteLocator final : public Locator {
public:
  explicit SiteLocator(const Sources& sources) : sources_(sources) {}
  std::string place() const override;

private:
  const Sources& sources_;
};

// Prints an uncaught throw as a compiled program would.
Status reportThrow(const Outcome& outcome, const Sources& sources,
                   std::size_t mostBytes = kMostBytesReported);

} // namespace pavo::driver
