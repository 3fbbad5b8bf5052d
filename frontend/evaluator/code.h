// What the core tree is translated into: C++ closures in the collected heap, which act on a frame.
#pragma once

#include "frontend/evaluator/evaluator.h"

namespace pavo::evaluator {

// One running function. Its slots are on the machine's stack.
struct Frame {
  Value* slots;
  const Value* captures;
  Evaluator& evaluator;

  Value raise(Value thrown, OriginId origin) const {
    evaluator.activations.moveTo(origin);
    return thrown.thrown();
  }
};

// Like std::function, but the collector sees what it captures.
template <class... Arguments>
class Action {
public:
  virtual Value operator()(Frame& frame, Arguments... arguments) const = 0;

  template <class Body>
  static const Action* of(Body body) {
    class Holder final : public Action {
    public:
      explicit Holder(Body&& body) : body_(std::move(body)) {}
      Value operator()(Frame& frame, Arguments... arguments) const override {
        return body_(frame, arguments...);
      }

    private:
      Body body_;
    };
    return new (allocate(sizeof(Holder))) Holder(std::move(body));
  }

protected:
  ~Action() = default;
};

// Gives a value or a thrown value, or in tail position a request for a call.
using Code = Action<>;

// Binds a pattern's variables. Gives a bool, or what a guard threw.
using Matcher = Action<Value>;

inline Value readFrom(Value& variable, bool isLastRead) {
  return isLastRead ? std::exchange(variable, {}) : variable;
}

// Where one read finds a local variable. Closures copy what they capture, so for a mutable
// variable this holds a box.
struct Location {
  bool isCaptured = false;
  std::uint32_t index = 0;
  const bool* isLastRead = nullptr; // of a slot, which the read then empties

  Value in(const Frame& frame) const {
    return isCaptured ? frame.captures[index] : readFrom(frame.slots[index], *isLastRead);
  }
};

} // namespace pavo::evaluator
