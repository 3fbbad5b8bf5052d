// What happens to the operands of an instruction for as long as its result is live. That tells
// whether the instruction could run later, and whether that would help.
#pragma once

#include "codegen/flow/ownership/liveness.h"

#include <unordered_set>

namespace pavo::flow {

// The collection that the definition of `result` reads or updates.
inline Variable& holderOf(const Variable& result) {
  return *result.definition->operands[0].variable;
}

class Interference {
public:
  // Of the results that `isCandidate` accepts, each of which has a holder.
  Interference(const Function& function, const SharedState& sharedState,
               bool (*isCandidate)(const Variable&));

  // Whether an operand of its definition may be assigned.
  bool isOutdated(const Variable& result) const { return outdated_.contains(&result); }
  // Whether its holder is used again.
  bool isDisturbed(const Variable& result) const { return disturbed_.contains(&result); }
  bool isLiveAfter(const Block& block, const Variable& variable) const;

  const Liveness liveness;

private:
  void observe(const Instruction& instruction, const Variable& result);

  const SharedState& sharedState_;
  std::unordered_set<const Variable*> outdated_;
  std::unordered_set<const Variable*> disturbed_;
};

// Whether `isCandidate` accepts any result, so that the analysis is worth its time.
bool hasCandidate(const Function& function, bool (*isCandidate)(const Variable&));

} // namespace pavo::flow
