#include "runtime/process/abridge.h"

#include "runtime/collections/cursor.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sorted.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/name.h"

namespace pavo {
namespace {

constexpr std::size_t kAbridgedBytes = 2000;
constexpr std::size_t kFewestBytesOfPart = 60;
constexpr Int kMostEntriesShown = 10;

void appendWithin(Buffer& out, Value value, std::size_t bytes);

void appendEntries(Buffer& out, Value map, std::size_t bytes) {
  const Int count = countOf(map);
  const Int shown = std::min(count, kMostEntriesShown);
  const std::size_t share = std::max(kFewestBytesOfPart, bytes / std::max<Int>(shown, 2));
  std::optional<Value> hiddenTag = sorted::find(map, "tag"_kw, Access::Peek);
  const auto appendEntry = [&](Value key, Value value) {
    syntax::appendRepr(out, key, out.size() + kFewestBytesOfPart);
    out.append(' ');
    appendWithin(out, value, share);
  };
  Cursor cursor(map);
  for (Int index = 0; index < shown; ++index) {
    out.append(index == 0 ? '{' : ' ');
    const Value key = cursor.item(index, Access::Peek);
    appendEntry(key, cursor.value(index, Access::Peek));
    if (equal(key, "tag"_kw)) {
      hiddenTag.reset();
    }
  }
  if (shown < count) {
    out.append(" ...");
  }
  if (hiddenTag) {
    out.append(' ');
    appendEntry("tag"_kw, *hiddenTag);
  }
  out.append('}');
}

void appendWithin(Buffer& out, Value value, std::size_t bytes) {
  const std::size_t start = out.size();
  syntax::appendRepr(out, value, start + bytes);
  const bool wasCut = out.view().ends_with("...");
  if (wasCut && value.is(Kind::Map) && bytes > kFewestBytesOfPart) {
    out.truncate(start);
    appendEntries(out, value, bytes);
  }
}

} // namespace

void appendAbridged(Buffer& out, Value value) {
  appendWithin(out, value, kAbridgedBytes);
}

} // namespace pavo
