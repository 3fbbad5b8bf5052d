// Helpers that several groups of builtins share.
#include "runtime/builtins/support.h"

#include "runtime/collections/runs.h"
#include "runtime/memory/buffer.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {

std::string_view flatten(Value stringOrBytes) {
  const auto size = static_cast<std::size_t>(text::octetCount(stringOrBytes));
  const std::string_view first = size == 0 ? "" : text::runAt(stringOrBytes, 0);
  if (first.size() == size) {
    return first;
  }
  auto* copy = static_cast<char*>(allocate(size, Contents::Data));
  char* end = copy;
  for (const std::string_view run : text::Runs(stringOrBytes)) {
    end = std::ranges::copy(run, end).out;
  }
  return {copy, size};
}

Value stringFromSystem(std::string_view octets) {
  Buffer valid;
  while (!octets.empty()) {
    const syntax::Decoded next = syntax::decodeChar(octets);
    valid.append(syntax::Encoded(next.scalar).view());
    octets.remove_prefix(next.length);
  }
  return text::makeString(valid.view());
}

} // namespace pavo::builtins
