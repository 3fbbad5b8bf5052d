// Turns what would end a program into a return to the prompt: Ctrl-C, a stack that is nearly spent,
// and `diverge`. Each unwinds the evaluator like a throw that nothing can catch, so the runtime is
// never left halfway through an operation.
#pragma once

#include "frontend/evaluator/evaluator.h"

#include <atomic>

namespace pavo::repl {

enum class Halt : std::uint8_t { None, Interrupted, StackOverflow, Diverged };

class Watchdog final : public evaluator::Supervisor {
public:
  explicit Watchdog(const std::atomic<bool>& isInterrupted);

  // Ctrl-C may also have made a builtin fail, with no step since.
  Halt halt() const { return isInterrupted_ ? Halt::Interrupted : halt_; }
  Value divergence() const { return divergence_; } // the argument of `diverge`
  void reset() { halt_ = Halt::None; }

private:
  struct StandIn;

  bool isAtCompileTime() const override { return false; }
  bool step() override;
  bool hasFailed() const override { return halt_ != Halt::None; }
  bool allows(const Builtin&, std::span<const Value>) override { return true; }
  bool replaces(const Builtin& builtin) const override;
  Value valueOf(const Builtin& builtin) override;
  bool define(const core::Variable&) override { return false; }
  void noteEqualKeys(Kind, std::span<const Value>) override {}

  Value callBuiltin(const Builtin& builtin, std::span<const Value> arguments);

  const std::atomic<bool>& isInterrupted_;
  std::size_t stackFloor_;
  Halt halt_ = Halt::None;
  Value divergence_;
};

} // namespace pavo::repl
