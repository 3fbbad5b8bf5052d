#include "driver/lsp/position.h"

#include "runtime/value/unicode.h"

namespace pavo::editor {
namespace {

// A char counts at its first octet. One of four octets is a pair of surrogates.
std::uint32_t unitsAt(char octet) {
  if (syntax::isContinuation(octet)) {
    return 0;
  }
  return static_cast<unsigned char>(octet) >= 0xf0 ? 2 : 1;
}

} // namespace

std::uint32_t countUnits(std::string_view utf8) {
  std::uint32_t units = 0;
  for (const char octet : utf8) {
    units += unitsAt(octet);
  }
  return units;
}

Position positionOf(const SourceFile& file, std::uint32_t offset) {
  const std::uint32_t line = file.lineOf(offset);
  const std::uint32_t start = file.lineStart(line);
  return {line - 1, countUnits(file.text().substr(start, offset - start))};
}

Location locationOf(Span span) {
  return {span.file->name(),
          {positionOf(*span.file, span.begin), positionOf(*span.file, span.end)}};
}

std::uint32_t offsetOf(std::string_view utf8, Position position) {
  std::size_t offset = 0;
  for (std::uint32_t line = 0; line < position.line; ++line) {
    offset = utf8.find('\n', offset);
    if (offset++ == std::string_view::npos) {
      return utf8.size();
    }
  }
  for (std::uint32_t units = 0; offset < utf8.size() && utf8[offset] != '\n'; ++offset) {
    units += unitsAt(utf8[offset]);
    if (units > position.unit) {
      break;
    }
  }
  return offset;
}

} // namespace pavo::editor
