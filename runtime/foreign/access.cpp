#include "runtime/foreign/access.h"

#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/control/errors.h"
#include "runtime/foreign/block.h"
#include "runtime/foreign/convert.h"
#include "runtime/system/ending.h"
#include "runtime/value/identity.h"

#include <cstring>

namespace pavo::foreign {
namespace {

// A scalar that is about to be stored.
struct Piece {
  Type type;
  Word offset;
  Word word;
};

Value readStruct(Type type, const std::byte* address) {
  GcVector<Value> entries;
  for (const Field& field : type.fields()) {
    const Value value = readValue(field.type, address + field.offset);
    if (value.isThrown()) {
      return value;
    }
    entries.insert(entries.end(), {field.name, value});
  }
  return sorted::makeMap(entries);
}

Value readArray(Type type, const std::byte* address) {
  const Type element = type.element();
  GcVector<Value> items(type.count());
  for (Value& item : items) {
    item = readValue(element, address);
    if (item.isThrown()) {
      return item;
    }
    address += element.size();
  }
  return seq::fromItems(Kind::Array, items);
}

// Each of these three gives nil, or a thrown value.
Value takeApart(Type type, Word offset, Value value, GcVector<Piece>& pieces);

Value takeMapApart(Type type, Word offset, Value map, GcVector<Piece>& pieces) {
  if (!map.is(Kind::Map)) {
    return errors::type(Kind::Map, map);
  }
  for (const Field& field : type.fields()) {
    const std::optional<Value> value = sorted::find(map, field.name, Access::Peek);
    const Value outcome = value ? takeApart(field.type, offset + field.offset, *value, pieces)
                                : errors::lookup(field.name);
    if (outcome.isThrown()) {
      return outcome;
    }
  }
  return {};
}

Value takeArrayApart(Type type, Word offset, Value array, GcVector<Piece>& pieces) {
  if (!array.is(Kind::Array)) {
    return errors::type(Kind::Array, array);
  }
  if (Word(countOf(array)) != type.count()) {
    return errors::tagged("err-range"_kw, Value::integer(countOf(array)));
  }
  const Type element = type.element();
  Cursor cursor(array);
  for (Int index = 0; index < countOf(array); ++index, offset += element.size()) {
    const Value outcome = takeApart(element, offset, cursor.item(index, Access::Peek), pieces);
    if (outcome.isThrown()) {
      return outcome;
    }
  }
  return {};
}

Value takeApart(Type type, Word offset, Value value, GcVector<Piece>& pieces) {
  if (type.isAggregate()) {
    return (type.is(Shape::Struct) ? takeMapApart : takeArrayApart)(type, offset, value, pieces);
  }
  const Value word = toWord(type, value);
  if (word.isThrown()) {
    return word;
  }
  pieces.push_back({type, offset, word.payload});
  return {};
}

// The collector does not look outside its heap, so a string that is stored there goes to C.
Word copyForC(Word string) {
  const char* copy = strdup(reinterpret_cast<const char*>(string));
  if (copy == nullptr) {
    outOfMemory();
  }
  return reinterpret_cast<Word>(copy);
}

void writePiece(Piece piece, Word base, Block* block) {
  const Word address = base + piece.offset;
  const bool isAddress = piece.type.is(Shape::String) || piece.type.is(Shape::Pointer);
  if (block == nullptr && piece.type.is(Shape::String) && piece.word != 0) {
    piece.word = copyForC(piece.word);
  } else if (block != nullptr && isAddress && address % sizeof(void*) != 0) {
    const Value strays = block->strays.is(Kind::Map) ? block->strays : Value::empty(Kind::Map);
    block->strays = sorted::insert(strays, Value::integer(Int(address - block->start())),
                                   pointerTo(piece.word));
  }
  writeWord(piece.type, reinterpret_cast<void*>(address), piece.word);
}

} // namespace

Value readValue(Type type, const std::byte* address) {
  if (type.isAggregate()) {
    return type.is(Shape::Struct) ? readStruct(type, address) : readArray(type, address);
  }
  return fromWord(type, readWord(type, address));
}

Value load(Type type, Value pointer, Int offset) {
  if (!staysInBlock(pointer, offset, type.size())) {
    return errors::lookup(Value::integer(offset));
  }
  return readValue(type, reinterpret_cast<const std::byte*>(addressOf(pointer) + offset));
}

Value store(Type type, Value pointer, Int offset, Value value) {
  GcVector<Piece> pieces;
  if (const Value outcome = takeApart(type, offset, value, pieces); outcome.isThrown()) {
    return outcome;
  }
  if (!staysInBlock(pointer, offset, type.size())) {
    return errors::lookup(Value::integer(offset));
  }
  Block* block = blockOf(pointer);
  for (const Piece& piece : pieces) {
    writePiece(piece, addressOf(pointer), block);
  }
  return {};
}

} // namespace pavo::foreign
