// Chars, `str`, and the conversions between strings and bytes.
#include "runtime/builtins/define.h"
#include "runtime/builtins/joiner.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/text.h"
#include "runtime/value/name.h"
#include "runtime/value/unicode.h"

#include <array>
#include <charconv>

namespace pavo::builtins {
namespace {

// Strings this long, and no shorter ones, could add up to a full one in a single call.
constexpr Int kHugeString = Int{1} << 31;

Int octetsIn(Value piece) {
  return piece.is(Kind::String) ? std::min(text::octetCount(piece), kHugeString) : 1;
}

using ShortText = std::array<char, limits::kSmallOctets + kCopySpill>;

// Keys, labels and messages are mostly a few short pieces, which need none of Joiner's care. Gives
// the length of what it has written, unless the pieces are not of that sort.
std::optional<std::size_t> writeShort(Arguments pieces, ShortText& text) {
  constexpr Int kLongestInt = 20;
  char* const limit = text.data() + limits::kSmallOctets;
  char* end = text.data();
  for (const Value piece : pieces) {
    const Int room = limit - end;
    if (piece.is(Kind::Int) && room >= kLongestInt) {
      end = std::to_chars(end, limit, piece.asInt()).ptr;
    } else if (piece.isFlatAscii() && piece.flatCount() <= room) {
      end = copyAscii(end, piece);
    } else if (piece.is(Kind::Char) && piece.asChar() < 0x80 && room > 0) {
      *end++ = static_cast<char>(piece.asChar());
    } else {
      return std::nullopt;
    }
  }
  return end - text.data();
}

// The first granule is copied whole, which takes no call.
Value makeShort(const ShortText& text, Int count) {
  if (count == 0) {
    return ownedEmpty(Kind::String);
  }
  constexpr Int kStep = kGranule;
  const Value string =
      leaf::make(Kind::String, Layout::Octets, count, (count + kStep - 1) & -kStep);
  std::memcpy(string.as<char>(), text.data(), kStep);
  if (count > kStep) {
    std::copy_n(text.data() + kStep, count - kStep, string.as<char>() + kStep);
  }
  return string;
}

// An owned string that is not the shortest grows in place, if it only gains a little.
bool mayGrow(Value first) {
  constexpr Int kFewestChars = 128;
  return first.is(Kind::String) && first.isOwned() && countOf(first) >= kFewestChars &&
         countOf(first) < kHugeString;
}

Value join(Arguments pieces) {
  const bool grows = !pieces.empty() && mayGrow(pieces[0]);
  ShortText text;
  if (const std::optional<std::size_t> length = writeShort(pieces.subspan(grows ? 1 : 0), text)) {
    if (!grows) {
      return makeShort(text, static_cast<Int>(*length));
    }
    const Value tail = leaf::ofText(Kind::String, text.data(), Int(*length), Int(*length));
    return *length == 0 ? pieces[0] : seq::appendCopy(pieces[0], tail);
  }
  Int total = 0;
  for (const Value piece : pieces) {
    total += octetsIn(piece);
  }
  const bool isGrown =
      grows && total < kHugeString && total - octetsIn(pieces[0]) <= limits::kSmallOctets;
  Joiner joiner(total, isGrown ? pieces[0] : Value::empty(Kind::String));
  for (const Value piece : pieces.subspan(isGrown ? 1 : 0)) {
    // A call that throws must leave its arguments as they were.
    joiner.add(total < kHugeString ? piece : piece.shared());
  }
  return joiner.finish();
}

template <class Visit>
void forEachItem(Value array, Access access, Visit visit) {
  forEachLeaf(array, [&](Value holder) {
    for (Int index = 0; index < holder.flatCount(); ++index) {
      visit(leaf::get(holder, index, access));
    }
  });
}

// The usual join, of a few short strings.
std::optional<Value> joinAscii(Value items, Value delimiter) {
  if (items.layout() != Layout::Values || items.flatCount() == 0 || !delimiter.isFlatAscii()) {
    return std::nullopt;
  }
  const std::span<const Value> pieces(items.as<Value>(), items.flatCount());
  Int total = -delimiter.flatCount();
  for (const Value piece : pieces) {
    total += piece.flatCount() + delimiter.flatCount();
    if (!piece.isFlatAscii() || total > limits::kSmallOctets) {
      return std::nullopt;
    }
  }
  ShortText text;
  char* end = copyAscii(text.data(), pieces.front());
  for (const Value piece : pieces.subspan(1)) {
    end = copyAscii(copyAscii(end, delimiter), piece);
  }
  return makeShort(text, total);
}

Value joinItems(Value items, Value delimiter) {
  if (const std::optional<Value> joined = joinAscii(items, delimiter)) {
    return *joined;
  }
  Int total = 0;
  Int longest = 0;
  forEachItem(items, Access::Peek, [&](Value item) {
    total = std::min(total, kHugeString) + octetsIn(item) + octetsIn(delimiter);
    longest = std::max(longest, octetsIn(item));
  });
  Joiner joiner(total);
  joiner.expect(total, std::max(longest, octetsIn(delimiter)));
  bool isFirst = true;
  forEachItem(items, Access::Share, [&](Value item) {
    if (!std::exchange(isFirst, false)) {
      joiner.add(delimiter.shared());
    }
    joiner.add(item);
  });
  return joiner.finish();
}

Fallible toChar(Int n) {
  if (syntax::isScalar(n)) {
    return static_cast<char32_t>(n);
  }
  return Failure{[](Value got) { return errors::tagged("err-not-unicode-scalar"_kw, got); },
                 Value::integer(n)};
}

Fallible decode(Value bytes) {
  const std::string_view octets = flatten(bytes);
  if (!syntax::isUtf8(octets)) {
    return Failure{[](Value) { return errors::utf8(); }};
  }
  return text::makeString(octets);
}

Fallible octetAt(Value string, Int offset) {
  if (offset < 0 || offset >= text::octetCount(string)) {
    return missing(offset);
  }
  return static_cast<unsigned char>(text::runAt(string, offset).front());
}

Fallible offsetOfIndex(Value string, Int index) {
  if (index < 0 || index > countOf(string)) {
    return missing(index);
  }
  return text::offsetOfChar(string, index);
}

Fallible indexOfOffset(Value string, Int offset) {
  const bool isInside = offset >= 0 && offset <= text::octetCount(string);
  const std::optional<Int> index = isInside ? text::charAtOffset(string, offset) : std::nullopt;
  return index ? Fallible(*index) : missing(offset);
}

} // namespace

PAVO_DEFINE(CharMax, [] { return syntax::kMaxScalar; });
PAVO_DEFINE(CharToInt, [](char32_t c) { return Int{c}; });
PAVO_DEFINE(IntToChar, toChar);
PAVO_DEFINE(CanIntToChar, syntax::isScalar);

PAVO_DEFINE(Str, join);
PAVO_DEFINE(StrJoin, joinItems);
PAVO_DEFINE(StrReverse, text::reversed);
PAVO_DEFINE(StrToBytes, [](Value string) { return text::makeBytes(flatten(string)); });
PAVO_DEFINE(BytesToStr, decode);
PAVO_DEFINE(CanBytesToStr, [](Value bytes) { return syntax::isUtf8(flatten(bytes)); });
PAVO_DEFINE(StrCountUtf8, text::octetCount);
PAVO_DEFINE(StrGetUtf8, octetAt);
PAVO_DEFINE(StrIndexCharToUtf8, offsetOfIndex);
PAVO_DEFINE(StrIndexUtf8ToChar, indexOfOffset);

} // namespace pavo::builtins
