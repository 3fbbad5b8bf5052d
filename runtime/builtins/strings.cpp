// Chars, `str`, and the conversions between strings and bytes.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/name.h"
#include "runtime/value/unicode.h"

#include <charconv>

namespace pavo::builtins {
namespace {

// A longer string is shared with the result of `str` rather than copied into it.
constexpr Int kMostOctetsCopied = 256;

// Strings this long, and no shorter ones, could add up to a full one in a single call.
constexpr Int kHugeString = Int{1} << 31;

bool isLongerThan(Value value, Int octets) {
  return value.is(Kind::String) && text::octetCount(value) > octets;
}

// Joins strings in O(log n) each, gathering short pieces into one leaf first.
class Joiner {
public:
  void add(Value piece) {
    if (isLongerThan(piece, kMostOctetsCopied)) {
      appendGathered();
      append(piece);
    } else {
      syntax::appendDisplayed(gathered_, piece);
    }
  }

  Value finish() {
    appendGathered();
    return isFull_ ? errors::collectionFull() : joined_;
  }

private:
  void appendGathered() {
    if (gathered_.size() > 0) {
      append(text::makeString(gathered_.view()));
      gathered_.truncate(0);
    }
  }

  void append(Value string) {
    if (countOf(joined_) == 0) {
      joined_ = string;
    } else if (hasRoom(joined_, countOf(string))) {
      joined_ = seq::concat(joined_, string);
    } else {
      isFull_ = true;
    }
  }

  Value joined_ = Value::empty(Kind::String);
  Buffer gathered_;
  bool isFull_ = false;
};

// Keys, labels and messages are mostly a few short pieces, which need none of Joiner's care.
std::optional<Value> joinAsciiAndInts(Arguments pieces) {
  constexpr Int kLongestInt = 20;
  char octets[kMostOctetsCopied];
  char* end = octets;
  for (const Value piece : pieces) {
    const Int room = std::end(octets) - end;
    if (piece.is(Kind::Int) && room >= kLongestInt) {
      end = std::to_chars(end, std::end(octets), piece.asInt()).ptr;
    } else if (piece.is(Kind::String) && piece.layout() == Layout::Octets &&
               piece.flatCount() <= room) {
      end = std::copy_n(piece.as<char>(), piece.flatCount(), end);
    } else {
      return std::nullopt;
    }
  }
  return text::makeAscii({octets, end});
}

Value join(Arguments pieces) {
  if (const std::optional<Value> joined = joinAsciiAndInts(pieces)) {
    return *joined;
  }
  // A call that throws must leave its arguments as they were.
  const bool mayThrow =
      std::ranges::any_of(pieces, [](Value piece) { return isLongerThan(piece, kHugeString); });
  Joiner joiner;
  for (const Value piece : pieces) {
    joiner.add(mayThrow ? piece.shared() : piece);
  }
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
PAVO_DEFINE(StrToBytes, [](Value string) { return text::makeBytes(flatten(string)); });
PAVO_DEFINE(BytesToStr, decode);
PAVO_DEFINE(CanBytesToStr, [](Value bytes) { return syntax::isUtf8(flatten(bytes)); });
PAVO_DEFINE(StrCountUtf8, text::octetCount);
PAVO_DEFINE(StrGetUtf8, octetAt);
PAVO_DEFINE(StrIndexCharToUtf8, offsetOfIndex);
PAVO_DEFINE(StrIndexUtf8ToChar, indexOfOffset);

} // namespace pavo::builtins
