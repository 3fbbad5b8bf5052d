#include "runtime/collections/abbreviation.h"

#include "runtime/collections/leaf.h"
#include "runtime/collections/text.h"
#include "runtime/value/identity.h"

namespace pavo::abbreviation {
namespace {

constexpr Word kContentMask = (Word{1} << kKindShift) - 1;

// As `of`, but it does not look into an opaque, so that nesting cannot make it take long.
Word ofInner(Value value) {
  return value.is(Kind::ValueOpaque) ? ofKind(Kind::ValueOpaque) | kInexact : of(value).word;
}

// Writes an array's tokens from the highest bit down, until there is no room.
class ArrayWriter {
public:
  Result result() const { return {word_, isExact(word_) && !hasOrigin_}; }

  // Tuples of ints and of tuples of ints take no call, so that the writer stays in registers.
  [[gnu::always_inline]] void addItems(Value array) {
    for (Int position = 0, count = countOf(array); position < count && isExact(word_); ++position) {
      const Value item = array.layout() == Layout::Values ? array.as<Value>()[position]
                         : array.layout() == Layout::Ints
                             ? Value::integer(array.as<Int>()[position])
                             : itemAt(array, position);
      if (item.tag == tags::shape(Kind::Int)) {
        addInt(item.asInt());
      } else if (item.hasShape(Kind::Array, Layout::Ints)) {
        add(Word(Token::Open), kTokenBits);
        for (Int index = 0; index < item.flatCount() && isExact(word_); ++index) {
          addInt(item.as<Int>()[index]);
        }
        addEnd();
      } else {
        *this = with(*this, item);
      }
    }
    hasOrigin_ |= array.isTree(); // or else it is too long to be exact
    addEnd();
  }

private:
  [[gnu::noinline]] static Value itemAt(Value array, Int position) {
    const Value leaf = leafAt(array, position);
    return leaf::get(leaf, position, Access::Peek);
  }

  [[gnu::noinline]] static ArrayWriter with(ArrayWriter writer, Value item) {
    if (item.is(Kind::Array)) {
      writer.add(Word(Token::Open), kTokenBits);
      writer.addItems(item);
    } else if (item.is(Kind::Int) && formOf(item.asInt()).length <= kContentBits) {
      writer.hasOrigin_ = true;
      writer.addInt(item.asInt());
    } else {
      const bool isLower = item.kind() < Kind::Int || (item.is(Kind::Int) && item.asInt() < 0);
      const bool isHigher = item.kind() > Kind::Array;
      writer.add(Word(isLower    ? Token::Lower
                      : isHigher ? Token::Higher
                                 : Token::Middle),
                 kTokenBits);
      writer.add(ofInner(item) >> 1, 63); // which never fits
    }
    return writer;
  }

  [[gnu::always_inline]] void addInt(Int n) {
    if (const IntForm form = formOf(n); form.length <= kContentBits) [[likely]] {
      add(Word(n) + form.bias, static_cast<int>(form.length));
    } else {
      *this = with(*this, Value::integer(n));
    }
  }

  [[gnu::always_inline]] void add(Word bits, int length) {
    if (length <= room_) {
      room_ -= length;
      word_ |= bits << (room_ + 1);
    } else {
      word_ |= bits >> (length - std::exchange(room_, 0)) << 1 | kInexact;
    }
  }

  [[gnu::always_inline]] void addEnd() { room_ = std::max(room_ - kTokenBits, 0); }

  Word word_ = ofKind(Kind::Array);
  int room_ = kContentBits;
  bool hasOrigin_ = false;
};

[[gnu::noinline, gnu::flatten]] Result ofArray(Value array) {
  ArrayWriter writer;
  writer.addItems(array);
  return writer.result();
}

Word ofText(Value text) {
  if (!text.isTree()) {
    return ofOctets(text.kind(), FlatText(text).prefix(), leaf::byteSize(text));
  }
  const Int size = text::octetCount(text);
  Word prefix = 0;
  for (Int offset = 0; offset < std::min(size, kMostOctets);) {
    for (const char octet : text::runAt(text, offset).substr(0, kMostOctets - offset)) {
      prefix |= Word{static_cast<std::uint8_t>(octet)} << (56 - 8 * offset++);
    }
  }
  return ofOctets(text.kind(), prefix, std::min(size, kMostOctets + 1));
}

Word ofFloat(Word bits) {
  const Word ordered = bits ^ (static_cast<Word>(static_cast<Int>(bits) >> 63) | Word{1} << 63);
  return ofKind(Kind::Float) | ordered >> (64 - kKindShift) | kInexact;
}

// The serial number of its type and, if that fits, the start of its content.
Word ofValueOpaque(Value opaque) {
  constexpr int kSerialBits = 16;
  constexpr Word kLastSerial = (Word{1} << kSerialBits) - 1;
  const Word serial = std::min(typeOfOpaque(opaque)->symbol.payload, kLastSerial);
  const Word content = serial < kLastSerial ? ofInner(contentOf(opaque)) : 0;
  return ofKind(Kind::ValueOpaque) | serial << (kKindShift - kSerialBits) |
         content >> (64 - kKindShift + kSerialBits) | kInexact;
}

Word takeBits(Word& bits, int length) {
  return std::exchange(bits, bits << length) >> (64 - length);
}

Int takeInt(Word& bits, Word token) {
  const Int sign = token < Word(Token::Int4) ? Int{1} << kIntBits[token] : 0;
  return static_cast<Int>(takeBits(bits, kIntBits[token])) - sign;
}

// Takes the items off the top of `bits`, and the End after them.
Value expandArray(Word& bits) {
  Word tagsAndPayloads[2 * kMostItems];
  Int count = 0;
  bool isNested = false;
  for (Word token = 0; (token = takeBits(bits, kTokenBits)) != Word(Token::End); ++count) {
    Value item;
    if (token == Word(Token::Open)) {
      item = expandArray(bits);
      isNested = true;
    } else {
      item = Value::integer(takeInt(bits, token));
    }
    tagsAndPayloads[2 * count] = item.tag;
    tagsAndPayloads[2 * count + 1] = item.payload;
  }
  if (count == 0) {
    return Value::empty(Kind::Array);
  }
  const Value array =
      leaf::make(Kind::Array, isNested ? Layout::Values : Layout::Ints, count, count);
  for (Int i = 0; i < count; ++i) {
    leaf::store(array, i, {tagsAndPayloads[2 * i], tagsAndPayloads[2 * i + 1]});
  }
  return array.shared();
}

// Pairs of ints are the commonest by far.
Value expandPairOrArray(Word bits) {
  Word rest = bits;
  Int pair[2];
  for (Int& item : pair) {
    const Word token = takeBits(rest, kTokenBits);
    if (token == Word(Token::End) || token == Word(Token::Open)) {
      return expandArray(bits);
    }
    item = takeInt(rest, token);
  }
  if (rest != 0) {
    return expandArray(bits);
  }
  const Value array = leaf::make(Kind::Array, Layout::Ints, 2, 2);
  std::ranges::copy(pair, array.as<Int>());
  return array.shared();
}

Value expandString(Word content) {
  const auto size = static_cast<Int>(content >> 1 & kMostOctets);
  if (size == 0) {
    return Value::empty(Kind::String);
  }
  const Word prefix = content >> 4 << 8;
  const Word inOrder = std::endian::native == std::endian::big ? prefix : __builtin_bswap64(prefix);
  auto* octets = static_cast<std::uint8_t*>(allocate(sizeof inOrder, Contents::Data));
  std::memcpy(octets, &inOrder, sizeof inOrder);
  constexpr Word kHighBits = 0x8080808080808080;
  const Int chars = (prefix & kHighBits) == 0 ? size : leaf::countChars(octets, size);
  return leaf::ofText(Kind::String, octets, chars, size).shared();
}

} // namespace

Result of(Value value) {
  const Kind kind = value.kind();
  switch (kind) {
  case Kind::Nil:
  case Kind::False:
  case Kind::True:
    return {Word(kind) << 1, false};
  case Kind::Int:
    return {ofInt(value.asInt()), false};
  case Kind::Float:
    return {ofFloat(value.payload), false};
  case Kind::Keyword:
  case Kind::Identifier:
    return {ofName(value), false};
  case Kind::Symbol:
  case Kind::Char:
    return {ofNumbered(value), value.tag == tags::shape(Kind::Char)};
  case Kind::String:
  case Kind::Bytes: {
    const Word word = ofText(value);
    return {word, isExact(word) && kind == Kind::String && !value.isTree()};
  }
  case Kind::Array:
    return ofArray(value);
  case Kind::ValueOpaque:
    return {ofValueOpaque(value), false};
  default:
    return {ofKind(kind) | kInexact, false};
  }
}

Value expand(Word expandable) {
  const Word content = expandable & kContentMask;
  if (expandable >= ofKind(Kind::Array)) {
    return expandPairOrArray(content << (64 - kKindShift));
  }
  return expandable >= ofKind(Kind::String) ? expandString(content)
                                            : Value::character(static_cast<char32_t>(content >> 1));
}

} // namespace pavo::abbreviation
