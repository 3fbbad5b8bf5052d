// What each kind of instruction does with its operands. All of it follows from ops.def.
#pragma once

#include "runtime/builtins/builtin.h"

#include <vector>

namespace pavo::flow {

enum class Op : std::uint8_t {
#define PAVO_OP(Name, ...) Name,
#include "codegen/flow/ops.def"
};

// What an instruction may do with an operand, and what that operand is to it.
using Demand = Parameter::Use;
using Role = Parameter::Role;

struct OperandFacts {
  enum class Source : std::uint8_t { Here, Builtin, Callee };

  Demand demand;
  Role role;
  bool isQuoted; // an error may hold it, although it is only borrowed
  Source source = Source::Here;
};

struct OpFacts {
  enum Trait : std::uint8_t {
    None = 0,
    Gives = 1 << 0,    // it has a result
    Pure = 1 << 1,     // and nothing but that result matters
    Forwards = 1 << 2, // the result is its operand
    Throws = 1 << 3,   // unless a pass finds that it cannot
    Ends = 1 << 4,     // it is a terminator: the last instruction of its block
    Repeats = 1 << 5,  // its last operand occurs any number of times, or not at all
    Unique = 1 << 6,   // it is neither copied, nor merged with another like it
  };

  std::string_view spelling;
  unsigned traits;
  Slot slot;
  std::vector<OperandFacts> operands;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

const OpFacts& factsOf(Op op);

} // namespace pavo::flow
