// Tells where in the source an evaluated program is, for `pavoc eval` and the REPL.
#pragma once

#include "driver/status.h"
#include "frontend/evaluator/activations.h"
#include "runtime/process/program.h"

namespace pavo::driver {

class EvaluatedProgram final : public Locator, public CallStack {
public:
  EvaluatedProgram(const Sources& sources, const evaluator::Activations& activations)
      : sources_(sources), activations_(activations) {}

  CallPlace place() const override;
  void list(CallList& calls) const override { activations_.list(calls, sources_); }

  // Prints an uncaught throw as a compiled program would.
  Status reportThrow(Value thrown) const;

private:
  const Sources& sources_;
  const evaluator::Activations& activations_;
};

} // namespace pavo::driver
