// Small flat collections are compared by plain recursion, to a fixed depth. Everything else goes
// through a Walk, which takes two collections a run of items at a time, skips what they share, and
// waits on a stack in the heap while their items are compared.
#include "runtime/collections/order.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted_leaf.h"
#include "runtime/value/identity.h"
#include "runtime/value/quick_order.h"

#include <optional>
#include <tuple>

namespace pavo {
namespace {

// When only equality matters, any difference will do, and counts can be looked at first.
enum class Goal : std::uint8_t { Order, Equality };

constexpr int kMaxRecursion = 24;

// For two values of one kind that hold no others.
int compareAtoms(Value left, Value right) {
  switch (left.kind()) {
  case Kind::Int:
    return threeWay(left.asInt(), right.asInt());
  case Kind::Float:
    return threeWay(left.asFloat(), right.asFloat());
  case Kind::Keyword:
  case Kind::Identifier:
    return compareNames(left.as<const Name>(), right.as<const Name>());
  case Kind::Symbol:
  case Kind::Char:
    return threeWay(left.payload, right.payload);
  case Kind::Function:
  case Kind::Cell:
  case Kind::Opaque:
    return threeWay(left.serial(), right.serial());
  default:
    return 0;
  }
}

// For two collections of one kind: whether one is the start of the other, in the same memory.
// Constant records of different shapes may share theirs.
bool startAlike(Value left, Value right) {
  return left.payload == right.payload && left.layout() == right.layout() &&
         (!record::is(left) || left.room() == right.room());
}

// The order, or nothing if it is that of the items of `left` and `right`, which are by then two
// collections of one kind.
template <Goal kGoal>
[[gnu::always_inline]] inline std::optional<int> compareOutsides(Value& left, Value& right) {
  while (left.is(Kind::ValueOpaque) && right.is(Kind::ValueOpaque)) {
    if (typeOfOpaque(left) != typeOfOpaque(right)) {
      return threeWay(typeOfOpaque(left)->symbol.payload, typeOfOpaque(right)->symbol.payload);
    }
    left = contentOf(left);
    right = contentOf(right);
  }
  if (left.kind() != right.kind()) {
    return threeWay(left.kind(), right.kind());
  }
  if (!left.isCollection()) {
    return compareAtoms(left, right);
  }
  if (kGoal == Goal::Equality && countOf(left) != countOf(right)) {
    return 1;
  }
  if (startAlike(left, right)) {
    return threeWay(countOf(left), countOf(right));
  }
  if (leaf::isText(left) && !left.isTree() && !right.isTree()) {
    return FlatText(left).compare(FlatText(right));
  }
  return std::nullopt;
}

// A map has two parts for each entry, and any other leaf one for each item.
Int partsPerItem(Value leaf) {
  return leaf.is(Kind::Map) ? 2 : 1;
}

[[gnu::always_inline]] inline Value partOf(Value leaf, Int part) {
  if (leaf.isSequence()) {
    return leaf::get(leaf, part, Access::Peek);
  }
  if (leaf.is(Kind::Set)) {
    return sorted::keyIn(leaf, part);
  }
  return part % 2 == 0 ? sorted::keyIn(leaf, part / 2) : sorted::valuesOf(leaf)[part / 2];
}

// Gives two parts that compare as those of the leaves do, without expanding abbreviated keys.
[[gnu::always_inline]] inline std::pair<Value, Value> partsOf(Value left, Int leftPart, Value right,
                                                              Int rightPart) {
  const Int parts = partsPerItem(left);
  if (!left.isSequence() && left.layout() == sorted::kAbbreviated &&
      right.layout() == sorted::kAbbreviated && leftPart % parts == 0) {
    const auto standIn = [&](Value leaf, Int part) {
      return Value::integer(static_cast<Int>(leaf.as<Word>()[part / parts] >> 1));
    };
    return {standIn(left, leftPart), standIn(right, rightPart)};
  }
  return {partOf(left, leftPart), partOf(right, rightPart)};
}

// Two collections of one kind, equal up to a position.
class Walk {
public:
  Walk(Value left, Value right) : left_{left, {}, 0}, right_{right, {}, 0} {}

  // Sets the next two items to compare and gives nothing, or gives the order of the collections.
  std::optional<int> next(Value& leftItem, Value& rightItem) {
    while (partsLeft_ == 0) {
      if (position_ == std::min(countOf(left_.root), countOf(right_.root))) {
        return threeWay(countOf(left_.root), countOf(right_.root));
      }
      if (const int order = startRun(); order != 0) {
        return order;
      }
    }
    --partsLeft_;
    std::tie(leftItem, rightItem) = partsOf(left_.node, left_.index++, right_.node, right_.index++);
    return std::nullopt;
  }

  // Whether the items last given decide everything, so that the walk need not be kept.
  bool isOver() const {
    return partsLeft_ == 0 && position_ == countOf(left_.root) && position_ == countOf(right_.root);
  }

private:
  struct Side {
    Value root;
    Value node;
    Int index; // within the node

    Int rest() const { return countOf(node) - index; }

    std::span<const std::byte> restOfText() const {
      const std::span octets(node.as<const std::byte>(), leaf::byteSize(node));
      return octets.subspan(leaf::offsetOfChar(node, index));
    }
  };

  // Two slices of one buffer may start at different places, and still meet at the same item.
  bool atSameItems() const {
    const Layout layout = left_.node.layout();
    if (left_.node.isSequence() && layout != Layout::Tree && layout != Layout::Utf8) {
      return layout == right_.node.layout() &&
             leaf::addressOf(left_.node, left_.index) == leaf::addressOf(right_.node, right_.index);
    }
    return left_.index == right_.index && startAlike(left_.node, right_.node);
  }

  // Finds the longest run that lies in one node on both sides, and compares it if it is text.
  int startRun() {
    left_ = {left_.root, left_.root, position_};
    right_ = {right_.root, right_.root, position_};
    while (!atSameItems() && (left_.node.isTree() || right_.node.isTree())) {
      Side& higher = heightOf(left_.node) >= heightOf(right_.node) ? left_ : right_;
      higher.node = childAt(higher.node, higher.index);
    }
    const Int length = std::min(left_.rest(), right_.rest());
    position_ += length;
    if (atSameItems()) {
      return 0;
    }
    if (leaf::isText(left_.node)) {
      const std::span<const std::byte> a = left_.restOfText();
      const std::span<const std::byte> b = right_.restOfText();
      return std::memcmp(a.data(), b.data(), std::min(a.size(), b.size()));
    }
    const Int parts = partsPerItem(left_.node);
    left_.index *= parts;
    right_.index *= parts;
    partsLeft_ = length * parts;
    return 0;
  }

  Side left_;
  Side right_;
  Int position_ = 0; // where the current run ends
  Int partsLeft_ = 0;
};

template <Goal kGoal>
[[gnu::noinline]] int compareByWalking(Value left, Value right) {
  GcVector<Walk> waiting;
  Walk walk(left, right);
  while (true) {
    if (const std::optional<int> order = walk.next(left, right)) {
      if (*order != 0 || waiting.empty()) {
        return *order;
      }
      walk = waiting.back();
      waiting.pop_back();
    } else if (const std::optional<int> itemOrder = compareOutsides<kGoal>(left, right)) {
      if (*itemOrder != 0) {
        return *itemOrder;
      }
    } else {
      if (!walk.isOver()) {
        waiting.push_back(walk);
      }
      walk = Walk(left, right);
    }
  }
}

template <class Number>
int compareNumbers(Value left, Value right) {
  for (Int i = 0, count = std::min(left.flatCount(), right.flatCount()); i < count; ++i) {
    if (left.as<Number>()[i] != right.as<Number>()[i]) {
      return threeWay(left.as<Number>()[i], right.as<Number>()[i]);
    }
  }
  return threeWay(left.flatCount(), right.flatCount());
}

template <Goal kGoal>
int compareValues(Value left, Value right, int depth);

template <Goal kGoal>
[[gnu::always_inline]] inline int compareParts(Value left, Value right, int depth) {
  if (left.is(Kind::Int) && right.is(Kind::Int)) {
    return threeWay(left.asInt(), right.asInt());
  }
  const bool isSame = left.payload == right.payload && left.shared().tag == right.shared().tag;
  if (isSame) {
    return 0;
  }
  return left.is(Kind::Keyword) && right.is(Kind::Keyword)
             ? compareNames(left.as<const Name>(), right.as<const Name>())
             : compareValues<kGoal>(left, right, depth);
}

template <Goal kGoal>
[[gnu::noinline]] int compareTuples(Value left, Value right, int depth) {
  for (Int i = 0, count = std::min(left.flatCount(), right.flatCount()); i < count; ++i) {
    const int order = compareParts<kGoal>(left.as<Value>()[i], right.as<Value>()[i], depth + 1);
    if (order != 0) {
      return order;
    }
  }
  return threeWay(left.flatCount(), right.flatCount());
}

template <Goal kGoal>
[[gnu::noinline]] int compareAny(Value left, Value right, int depth) {
  if (const std::optional<int> order = compareOutsides<kGoal>(left, right)) {
    return *order;
  }
  if (left.isTree() || right.isTree() || depth == kMaxRecursion) {
    return compareByWalking<kGoal>(left, right);
  }
  const Int parts = std::min(left.flatCount(), right.flatCount()) * partsPerItem(left);
  for (Int i = 0; i < parts; ++i) {
    const auto [a, b] = partsOf(left, i, right, i);
    if (const int order = compareParts<kGoal>(a, b, depth + 1); order != 0) {
      return order;
    }
  }
  return threeWay(left.flatCount(), right.flatCount());
}

[[gnu::noinline]] int compareAscii(Value left, Value right) {
  return FlatText(left).compare(FlatText(right));
}

// The layout of the rows of items that decide between two values, or Tree if they are not such:
// flat strings or arrays of one layout, records of one shape, or flat opaques of one type.
[[gnu::always_inline]] inline Layout layoutOfRows(Value left, Value right) {
  if (((left.tag ^ right.tag) & tags::kShapeMask) != 0) {
    return Layout::Tree;
  }
  if (left.is(Kind::Array) || left.is(Kind::String)) {
    return left.layout();
  }
  if (left.room() != right.room()) {
    return Layout::Tree;
  }
  const bool isFlatOpaque = left.is(Kind::ValueOpaque) && left.room() != 0 && left.flatCount() != 0;
  return isFlatOpaque ? left.layout() : record::is(left) ? Layout::Values : Layout::Tree;
}

// Such rows skip the general checks.
template <Goal kGoal>
int compareValues(Value left, Value right, int depth) {
  const Layout layout = layoutOfRows(left, right);
  if (layout == Layout::Tree || depth == kMaxRecursion) {
    return compareAny<kGoal>(left, right, depth);
  }
  if (left.payload == right.payload ||
      (kGoal == Goal::Equality && left.flatCount() != right.flatCount())) {
    return threeWay(left.flatCount(), right.flatCount());
  }
  return layout == Layout::Octets   ? compareAscii(left, right)
         : layout == Layout::Values ? compareTuples<kGoal>(left, right, depth)
         : layout == Layout::Ints   ? compareNumbers<Int>(left, right)
         : layout == Layout::Floats ? compareNumbers<double>(left, right)
                                    : compareAny<kGoal>(left, right, depth);
}

} // namespace

[[gnu::noinline]] int compare(Value left, Value right) {
  return compareValues<Goal::Order>(left, right, 0);
}

bool equal(Value left, Value right) {
  return compareValues<Goal::Equality>(left, right, 0) == 0;
}

} // namespace pavo
