// A new string is one copy of its text, and leaves that are slices of it: runs of ASCII as long as
// they come, and short stretches of UTF-8 between them.
#include "runtime/collections/text.h"

#include "runtime/collections/sequence_tree.h"

namespace pavo::text {
namespace {

Int asciiLength(const std::uint8_t* octets, Int size) {
  constexpr Word kHighBits = 0x8080808080808080;
  Int length = 0;
  for (; length + 8 <= size; length += 8) {
    Word word = 0;
    std::memcpy(&word, octets + length, sizeof word);
    if ((word & kHighBits) != 0) {
      break;
    }
  }
  while (length < size && octets[length] < 0x80) {
    ++length;
  }
  return length;
}

// The first leaf of text that is not empty.
Value firstLeaf(const std::uint8_t* octets, Int size) {
  const Int ascii = asciiLength(octets, std::min(size, leaf::kMaxCount));
  if (ascii == size || (size > limits::kUtf8Octets && ascii >= limits::kUtf8Octets / 2)) {
    return leaf::ofText(Kind::String, octets, ascii, ascii);
  }
  Int length = std::min(size, limits::kUtf8Octets);
  while (length < size && !leaf::startsChar(octets[length])) {
    --length;
  }
  return leaf::ofText(Kind::String, octets, leaf::countChars(octets, length), length);
}

template <Kind kKind>
Value firstOctetLeaf(const std::uint8_t* octets, Int size) {
  const Int length = std::min(size, leaf::kMaxCount);
  return leaf::ofText(kKind, octets, length, length);
}

// Takes over an allocation that is not empty.
template <auto kFirstLeaf>
Value overOctets(const std::uint8_t* octets, Int size) {
  const Value first = kFirstLeaf(octets, size);
  if (leaf::byteSize(first) == size) {
    return {first.tag | (first.layout() == Layout::Octets ? tags::kWhole : 0), first.payload};
  }
  GcVector<Value> leaves{first};
  for (Int done = leaf::byteSize(first); done < size; done += leaf::byteSize(leaves.back())) {
    leaves.push_back(kFirstLeaf(octets + done, size - done));
  }
  return seq::Tree::fromNodes(leaves);
}

template <auto kFirstLeaf>
Value makeText(Kind kind, std::string_view text) {
  if (text.empty()) {
    return ownedEmpty(kind);
  }
  auto* octets = static_cast<std::uint8_t*>(allocate(text.size(), Contents::Data));
  std::memcpy(octets, text.data(), text.size());
  return overOctets<kFirstLeaf>(octets, std::ssize(text));
}

std::string_view viewOf(Value leaf) {
  return {leaf.as<const char>(), static_cast<std::size_t>(leaf::byteSize(leaf))};
}

struct Place {
  Value leaf;
  Int offset;      // within the leaf
  Int charsBefore; // the leaf
};

Place placeOf(Value string, Int offset) {
  Int chars = 0;
  while (string.isTree()) {
    Branch* branch = string.as<Branch>();
    Word slot = 0;
    for (; slot + 1 < branch->size && offset >= seq::octetsOf(branch->children()[slot]); ++slot) {
      offset -= seq::octetsOf(branch->children()[slot]);
    }
    chars += slot > 0 ? branch->ends()[slot - 1] : 0;
    string = childOf(string, slot);
  }
  return {string, offset, chars};
}

} // namespace

Value makeString(std::string_view utf8) {
  return makeText<firstLeaf>(Kind::String, utf8);
}

Value takeString(Buffer& utf8) {
  const std::string_view text = utf8.view();
  if (!utf8.isOnHeap() || utf8.room() > text.size() / 2) {
    return makeString(text);
  }
  return overOctets<firstLeaf>(reinterpret_cast<const std::uint8_t*>(text.data()),
                               std::ssize(text));
}

Value makeAscii(std::string_view ascii) {
  return makeText<firstOctetLeaf<Kind::String>>(Kind::String, ascii);
}

Value makeBytes(std::string_view octets) {
  return makeText<firstOctetLeaf<Kind::Bytes>>(Kind::Bytes, octets);
}

Int octetCount(Value stringOrBytes) {
  return stringOrBytes.is(Kind::String) ? seq::octetsOf(stringOrBytes) : countOf(stringOrBytes);
}

std::string_view runAt(Value stringOrBytes, Int offset) {
  if (stringOrBytes.is(Kind::String)) {
    const Place place = placeOf(stringOrBytes, offset);
    return viewOf(place.leaf).substr(static_cast<std::size_t>(place.offset));
  }
  const Value holder = leafAt(stringOrBytes, offset);
  return viewOf(holder).substr(static_cast<std::size_t>(offset));
}

void appendTo(std::string& out, Value stringOrBytes) {
  forEachLeaf(stringOrBytes, [&](Value leaf) { out += viewOf(leaf); });
}

std::string toStdString(Value stringOrBytes) {
  std::string result;
  appendTo(result, stringOrBytes);
  return result;
}

Value reversed(Value string) {
  const Int size = octetCount(string);
  if (size == 0) {
    return ownedEmpty(Kind::String);
  }
  auto* octets = static_cast<std::uint8_t*>(allocate(std::size_t(size), Contents::Data));
  std::uint8_t* end = octets + size;
  forEachLeaf(string, [&](Value leaf) {
    end -= leaf::byteSize(leaf);
    std::ranges::reverse_copy(viewOf(leaf), end);
  });
  // The octets of each char are now backwards too, and end with the one that should start it.
  for (std::uint8_t* next = octets; size != countOf(string) && next != octets + size;) {
    std::uint8_t* after = std::find_if(next, octets + size, leaf::startsChar) + 1;
    std::reverse(std::exchange(next, after), after);
  }
  return overOctets<firstLeaf>(octets, size);
}

Int offsetOfChar(Value string, Int index) {
  Int offset = 0;
  while (string.isTree()) {
    const Word slot = slotAt(string, index);
    for (const Value child : std::span(string.as<Branch>()->children(), slot)) {
      offset = seq::addOctets(offset, seq::octetsOf(child));
    }
    string = childOf(string, slot);
  }
  return seq::addOctets(offset, leaf::offsetOfChar(string, index));
}

std::optional<Int> charAtOffset(Value string, Int offset) {
  const Place place = placeOf(string, offset);
  if (place.offset < leaf::byteSize(place.leaf) &&
      !leaf::startsChar(place.leaf.as<std::uint8_t>()[place.offset])) {
    return std::nullopt;
  }
  return place.charsBefore + leaf::charsBefore(place.leaf, place.offset);
}

} // namespace pavo::text
