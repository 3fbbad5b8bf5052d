// The key of a slot that has been read, and what later instructions have to do with that slot.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

// Whether both are extractions at constant keys, and those differ.
bool readDifferentFields(const Instruction& one, const Instruction& other);

class SlotKey {
public:
  explicit SlotKey(const Operand& key);

  bool isConstant() const { return key_.variable == nullptr; }

  // Whether the key is computed from that variable. Once it gets a new value, the same expression
  // may name another slot, and `isReplacedBy` no longer holds.
  bool dependsOn(const Variable* variable) const;

  // These are about an instruction that mentions `container`.
  // Whether it consumes the container, and drops what is in the slot.
  bool isReplacedBy(const Instruction& instruction, const Variable& container) const;
  // Whether it consumes the container, and its result has the slot as it was, at the same key.
  bool isHandedOnBy(const Instruction& instruction, const Variable& container) const;
  // Whether it only looks, and not at the slot.
  bool isIgnoredBy(const Instruction& instruction, const Variable& container) const;

private:
  void watch(const Operand& part, int depth);
  bool differsFromKeyOf(const Instruction& instruction) const;

  Operand key_;
  std::vector<const Variable*> parts_;
};

} // namespace pavo::flow
