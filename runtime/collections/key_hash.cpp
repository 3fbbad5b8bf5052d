#include "runtime/collections/key_hash.h"

#include "runtime/collections/cursor.h"
#include "runtime/collections/leaf.h"
#include "runtime/collections/text.h"
#include "runtime/value/identity.h"

namespace pavo::sorted {
namespace {

constexpr Int kMostParts = 64;
constexpr Int kMostOctets = 256;

class Hasher {
public:
  Word hash() const { return hash_; }

  [[gnu::always_inline]] void add(Value value) {
    --partsLeft_;
    if (value.kind() >= Kind::Int && value.kind() <= Kind::Char) {
      addWord(value.payload);
    } else if (value.is(Kind::String) && !value.isTree()) {
      addHeading(value);
      addOctets(value.as<void>(), std::min(leaf::byteSize(value), kMostOctets));
    } else {
      addOther(value);
    }
  }

private:
  void addWord(Word word) { hash_ = mix(hash_ + word); }

  [[gnu::always_inline]] void addHeading(Value value) {
    addWord(Word(value.kind()) + (value.isCollection() ? Word(countOf(value)) << 8 : 0));
  }

  void addOther(Value value) {
    addHeading(value);
    if (value.is(Kind::String) || value.is(Kind::Bytes)) {
      addText(value);
    } else if (value.hasShape(Kind::Array, Layout::Values)) {
      for (Int i = 0; i < value.flatCount() && partsLeft_ > 0; ++i) {
        add(value.as<Value>()[i]);
      }
    } else if (value.isSequence() && !value.isTree()) {
      for (Int i = 0; i < value.flatCount() && partsLeft_ > 0; ++i) {
        add(leaf::get(value, i, Access::Peek));
      }
    } else if (value.isCollection()) {
      addItems(value);
    } else if (value.is(Kind::ValueOpaque)) {
      if (partsLeft_ > 0) {
        add(contentOf(value));
      }
    } else if (value.kind() >= Kind::Function) {
      addWord(value.serial());
    }
  }

  [[gnu::noinline]] void addItems(Value collection) {
    Cursor cursor(collection);
    for (Int position = 0; position < countOf(collection) && partsLeft_ > 0; ++position) {
      add(cursor.item(position, Access::Peek));
      if (collection.is(Kind::Map)) {
        add(cursor.value(position, Access::Peek));
      }
    }
  }

  [[gnu::always_inline]] void addOctets(const void* octets, Int size) {
    FlatText(leaf::ofText(Kind::Bytes, octets, size, size)).forEachWord([&](Word word) {
      addWord(word);
    });
  }

  void addText(Value text) {
    if (text.isTree()) {
      addTreeOfText(text);
    } else {
      addOctets(text.as<void>(), std::min(leaf::byteSize(text), kMostOctets));
    }
  }

  [[gnu::noinline]] void addTreeOfText(Value text) {
    char octets[kMostOctets];
    const Int size = std::min(text::octetCount(text), kMostOctets);
    for (Int offset = 0; offset < size;) {
      offset += static_cast<Int>(text::runAt(text, offset).copy(octets + offset, size - offset));
    }
    addOctets(octets, size);
  }

  Word hash_ = 0;
  Int partsLeft_ = kMostParts;
};

} // namespace

Word hashOfContent(Value value) {
  Hasher hasher;
  hasher.add(value);
  return hasher.hash();
}

} // namespace pavo::sorted
