#include "runtime/foreign/block.h"

#include "runtime/control/errors.h"
#include "runtime/foreign/convert.h"
#include "runtime/value/identity.h"

#include <utility>

namespace pavo::foreign {

Window pavo_c_windows[kWindowCount];

namespace {

constexpr Word kSmallestPage = 4096;

// It depends on the address, so no copy of a block's bytes can pass for one.
Word sealFor(const Block* block) {
  return reinterpret_cast<Word>(block) ^ 0x9e3779b97f4a7c15;
}

Extent objectAt(Word address) {
  return allocationOf(reinterpret_cast<const void*>(address));
}

Block* asBlock(Extent object) {
  auto* block = reinterpret_cast<Block*>(object.begin);
  return block != nullptr && block->seal == sealFor(block) ? block : nullptr;
}

} // namespace

Block& allocateBlock(Word size) {
  // With a spare byte, so that a pointer to the end is still one into the block.
  auto* block = static_cast<Block*>(allocate(sizeof(Block) + size + 1));
  *block = {sealFor(block), size, {}};
  // A window may lie over what was at these addresses before.
  for (Window& window : pavo_c_windows) {
    window.pointers = 0;
  }
  return *block;
}

Block* blockOf(Value pointer) {
  return asBlock(objectAt(pointer.payload));
}

bool staysInBlock(Value pointer, Int offset, Word size) {
  const Block* block = blockOf(pointer);
  if (block == nullptr) {
    return true;
  }
  const Word position = addressOf(pointer) + offset - block->start();
  return position <= block->size && size <= block->size - position;
}

Value offsetPointer(Value pointer, Int offset) {
  const Word address = addressOf(pointer) + offset;
  if (staysInBlock(pointer, offset, 0)) {
    return pointerTo(address);
  }
  const auto displacement = static_cast<Int>(address - pointer.payload);
  if (!std::in_range<std::int32_t>(displacement)) {
    return errors::lookup(Value::integer(offset));
  }
  return {kPointerTag | Word(displacement) << tags::kCountShift, pointer.payload};
}

void pavo_move_window(Window* window, Word address, Word size) {
  const Extent object = objectAt(address);
  if (const Block* block = asBlock(object)) {
    *window = {-block->start(), block->size + 1, block->size < size ? 0 : block->size - size + 1};
  } else if (object.begin == nullptr) {
    *window = {-(address & -kSmallestPage), kSmallestPage, ~Word{0}};
  }
}

} // namespace pavo::foreign
