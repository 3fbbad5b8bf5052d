// An *aggregate* is a value whose fields are known: a tuple, a map with known keywords, or an
// opaque of a numbered type. This lets a pass treat the three alike.
#pragma once

#include "codegen/flow/graph.h"

namespace pavo::flow {

class Aggregate {
public:
  // Nothing unless every value of the type has the same fields, and at least one.
  static std::optional<Aggregate> ofType(const Type& type);
  static std::optional<Aggregate> ofLiteral(const Program& program, const Instruction& literal);

  std::size_t size() const { return keys_.size(); }
  const Type* typeOfField(std::size_t field) const { return types_[field]; }
  const Operand& fieldOfLiteral(const Instruction& literal, std::size_t field) const;

  // For an instruction whose operand 0 is such a value: the field that it gives, or replaces with
  // its operand 2. Neither can fail.
  std::optional<std::size_t> fieldReadBy(const Instruction& instruction) const;
  std::optional<std::size_t> fieldReplacedBy(const Instruction& instruction) const;

  Instruction* newRead(Program& program, Function& owner, OriginId origin, const Operand& whole,
                       std::size_t field) const;
  Instruction* newLiteral(Program& program, OriginId origin, Variable* result,
                          std::span<const Operand> fields) const;

private:
  std::optional<std::size_t> fieldNamedBy(const Instruction& instruction) const;

  Kind kind_ = Kind::Array;
  const ValueType* valueType_ = nullptr;
  std::vector<Value> keys_;
  std::vector<const Type*> types_;
};

// Tells where an aggregate may be made again at little cost, as control seldom gets there.
class Rarity {
public:
  explicit Rarity(const Function& function) : depths_(loopDepths(function)) {}

  // Whether `block` only throws, or lies outside a loop that `than` is in.
  bool isRarer(const Block& block, const Block& than) const;

private:
  std::vector<unsigned> depths_;
};

} // namespace pavo::flow
