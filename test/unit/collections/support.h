// What the tests of collections share: items that are easy to model, seeded chance, and a check of
// every invariant.
#pragma once

#include "runtime/collections/cursor.h"
#include "runtime/collections/limits.h"
#include "runtime/collections/order.h"
#include "runtime/collections/origin.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/memory/heap.h"
#include "runtime/value/name.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace pavo::test {

// In the order of the values that they stand for.
enum class Type : std::uint8_t { Bool, Int, Float, Keyword, Char, String, Boxed };

// Stands for a value without being in the collected heap. Sorts as that value does.
struct Item {
  Type type = Type::Int;
  Int number = 0;

  // Boxed is a new, owned array of the number.
  Value value() const;
  bool matches(Value actual) const;

  auto operator<=>(const Item&) const = default;
};

class Chance {
public:
  explicit Chance(unsigned seed) : engine_(seed) {}

  Int below(Int limit) { return static_cast<Int>(engine_() % static_cast<Word>(limit)); }
  bool oneIn(Int n) { return below(n) == 0; }
  std::size_t pick(std::size_t size) { return engine_() % size; }

private:
  std::mt19937_64 engine_;
};

inline Value array(std::initializer_list<Value> items) {
  return seq::fromItems(Kind::Array, {items.begin(), items.size()});
}

// Clears the owned bit on both sides, as compiled code does when it copies a variable.
inline Value share(Value& variable) {
  variable = variable.shared();
  return variable;
}

std::string toUtf8(std::u32string_view chars);

// Fails the current test if a node is out of shape or two owned leaves overlap.
void checkInvariants(Value collection);

} // namespace pavo::test
