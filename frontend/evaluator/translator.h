// Translates the code of one function. Its methods are spread over three files by subject:
// expressions, functions and calls, and patterns with the forms that use them.
#pragma once

#include "frontend/evaluator/code.h"
#include "frontend/evaluator/last_reads.h"
#include "runtime/system/start.h"

#include <unordered_map>

namespace pavo::evaluator {

enum class Position : bool { Inner, Tail };

struct Procedure;

class Translator {
public:
  explicit Translator(Evaluator& evaluator, Translator* enclosing = nullptr)
      : evaluator_(evaluator), enclosing_(enclosing) {}

  const Code* translate(const core::Expr& expression, Position position);

  // For the outermost translator of a whole program, which sees every read of a toplevel variable.
  void emptyDeadToplevelVariables() { seesWholeProgram_ = true; }

  // After a toplevel statement: gives the number of slots that it needs, and starts afresh.
  std::uint32_t releaseSlots() {
    nextSlot_ = 0;
    return std::exchange(slotCount_, 0);
  }

private:
  struct Arm {
    const Matcher* pattern;
    const Code* body;
  };

  // translate_expressions.cpp
  GcVector<const Code*> translateAll(const GcVector<core::Expr*>& expressions);
  const Code* translateBuiltin(const Builtin& builtin, OriginId origin);
  const Code* translateRead(const core::Variable& variable);
  const bool* noteToplevelRead(const core::Variable& variable);
  const Code* translateAssign(const core::Assign& assign);
  const Code* translateCollection(const core::Collection& collection);
  const Code* translateIf(const core::If& branch, Position position);
  const Code* translateBlock(const core::Block& block, Position position);
  const Code* translateThrow(const core::Throw& node);

  // translate_functions.cpp
  const Procedure* translateProcedure(const core::Lambda& lambda);
  const Code* translateLambda(const core::Lambda& lambda);
  const Code* translateFunctions(const core::DefineFunctions& definition);
  const Code* translateCall(const core::Call& call, Position position);
  const Code* translateBuiltinCall(const core::Call& call, const Builtin& callee);
  Location locate(const core::Variable& variable);
  std::uint32_t newSlot(const core::Variable* variable);

  // translate_patterns.cpp
  const Matcher* translateBinding(const core::Variable& variable);
  const Matcher* translatePattern(const core::Pattern& pattern);
  const Matcher* translateBinder(const core::BinderPattern& binder);
  const Matcher* translateSequence(const core::SequencePattern& sequence);
  const Matcher* translateMap(const core::MapPattern& map);
  const Matcher* translateDestructuring(const core::Pattern& pattern, OriginId origin);
  GcVector<Arm> translateArms(const GcVector<core::Arm>& arms, Position position);
  static const Code* chooseArm(const GcVector<Arm>& arms, Frame& frame, Value subject,
                               Value& failure);
  const Code* translateDefine(const core::Define& define);
  const Code* translateCase(const core::Case& choice, Position position);
  const Code* translateTry(const core::Try& attempt, Position position);
  const Code* translateFor(const core::For& loop);

  Evaluator& evaluator_;
  Translator* enclosing_;
  std::string_view title_ = kToplevelRoutine.title;
  std::unordered_map<const core::Variable*, Location> locations_; // the tree keeps the keys alive
  GcVector<Location> captures_;                                   // in the enclosing function
  LastReads lastReads_;
  bool seesWholeProgram_ = false;
  std::uint32_t nextSlot_ = 0;
  std::uint32_t slotCount_ = 0;
};

// Evaluates `codes` into `values`. Gives nil, or the first thrown value.
inline Value runAll(const GcVector<const Code*>& codes, Frame& frame, Value* values) {
  for (const Code* code : codes) {
    const Value value = (*code)(frame);
    if (value.isThrown()) {
      return value;
    }
    *values++ = value;
  }
  return Value::nil();
}

// A frame of any size must not step over the guard below the stack.
inline std::size_t bytesThatFitOnStack(std::size_t valueCount) {
  constexpr std::size_t kSmallestGuard = 4096;
  const std::size_t bytes = valueCount * sizeof(Value);
  if (bytes >= kSmallestGuard && bytes > stackLeft()) [[unlikely]] {
    stackOverflow();
  }
  return bytes;
}

} // namespace pavo::evaluator

// Room for `count` values, until the calling function returns.
#define PAVO_STACK_VALUES(count) static_cast<Value*>(__builtin_alloca(bytesThatFitOnStack(count)))
