#include "runtime/foreign/entry.h"

#include "runtime/foreign/access.h"
#include "runtime/foreign/block.h"
#include "runtime/foreign/convert.h"

#include <cerrno>

namespace pavo::foreign {

Value pavo_to_c(Word typeTag, Word typePayload, Word tag, Word payload) {
  return toWord(Type({typeTag, typePayload}), {tag, payload});
}

Value pavo_from_c(Word typeTag, Word typePayload, Word word) {
  return fromWord(Type({typeTag, typePayload}), word);
}

Word pavo_make_out(Word size) {
  return allocateBlock(size).start();
}

Value pavo_read_out(Word typeTag, Word typePayload, Word address) {
  return readValue(Type({typeTag, typePayload}), reinterpret_cast<const std::byte*>(address));
}

int* pavo_errno_place() {
  return &errno;
}

} // namespace pavo::foreign
