// Copies each owned node with its slots as they are, and lists those slots to be copied in turn, so
// that no depth of nesting takes stack.
#include "runtime/collections/cursor.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/sorted_leaf.h"

namespace pavo {
namespace {

bool isOwnedCollection(Value value) {
  return value.isCollection() && value.isOwned();
}

Value copyNode(Value node) {
  if (node.isTree()) {
    const Branch* branch = node.as<Branch>();
    const std::size_t indexWidth = node.isSequence() ? sizeof(Int) : sizeof(Value);
    Branch* copy = makeBranch(node.kind(), branch->size, branch->height, indexWidth).as<Branch>();
    std::memcpy(copy, branch, sizeof(Branch) + branch->size * (sizeof(Value) + indexWidth));
    copy->extra = node.is(Kind::String) ? branch->extra : 0;
    return Value::object(node.tag, copy);
  }
  if (node.flatCount() == 0) {
    return Value::empty(node.kind());
  }
  if (!node.isSequence()) {
    return sorted::copyLeaf(node);
  }
  return leaf::isText(node) ? leaf::gather(node.kind(), {node}) : leaf::copy(node);
}

// The slots whose owned bits count.
std::span<Value> slotsOf(Value node) {
  if (node.isTree()) {
    return {node.as<Branch>()->children(), node.as<Branch>()->size};
  }
  const auto count = static_cast<std::size_t>(node.flatCount());
  if (node.is(Kind::Map)) {
    return {sorted::valuesOf(node), count};
  }
  return {node.as<Value>(), node.isSequence() && node.layout() == Layout::Values ? count : 0};
}

} // namespace

Value snapshot(Value borrowed) {
  if (!isOwnedCollection(borrowed)) {
    return borrowed;
  }
  GcVector<Value*> pending{&borrowed};
  while (!pending.empty()) {
    Value& slot = *pending.back();
    pending.pop_back();
    slot = copyNode(slot).shared();
    for (Value& inner : slotsOf(slot)) {
      if (isOwnedCollection(inner)) {
        pending.push_back(&inner);
      }
    }
  }
  return borrowed;
}

} // namespace pavo
