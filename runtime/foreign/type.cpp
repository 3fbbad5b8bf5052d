// A scalar is encoded as its row in the table. Any other type is an array of its shape, its size,
// its alignment and its parts.
#include "runtime/foreign/type.h"

#include "runtime/collections/sequence.h"
#include "runtime/collections/text.h"

#include <algorithm>

namespace pavo::foreign {
namespace {

constexpr Word kPointerSize = 8;

constexpr Scalar kScalars[] = {
    {"void", Shape::Void, 0, "void"},
    {"bool", Shape::Bool, 1, "bool"},
    {"i8", Shape::Signed, 1, "int8_t"},
    {"i16", Shape::Signed, 2, "int16_t"},
    {"i32", Shape::Signed, 4, "int32_t"},
    {"i64", Shape::Signed, 8, "int64_t"},
    {"u8", Shape::Unsigned, 1, "uint8_t"},
    {"u16", Shape::Unsigned, 2, "uint16_t"},
    {"u32", Shape::Unsigned, 4, "uint32_t"},
    {"u64", Shape::Unsigned, 8, "uint64_t"},
    {"int", Shape::Signed, 4, "int"},
    {"uint", Shape::Unsigned, 4, "unsigned"},
    {"long", Shape::Signed, 8, "long"},
    {"ulong", Shape::Unsigned, 8, "unsigned long"},
    {"size", Shape::Unsigned, 8, "size_t"},
    {"f32", Shape::Float, 4, "float"},
    {"f64", Shape::Float, 8, "double"},
    {"string", Shape::String, kPointerSize, "const char*"},
    {"bytes", Shape::Bytes, kPointerSize, "const void*"},
    {"pointer", Shape::Pointer, kPointerSize, "void*"},
};

enum TypeSlot : Int { ShapeSlot, SizeSlot, AlignmentSlot, FirstPartSlot };
enum DeclarationSlot : Int { SymbolSlot, FunctionSlot, ErrnoSlot, OriginSlot };
constexpr Int kPartsPerField = 3;

Value encodeWord(Word word) {
  return Value::integer(static_cast<Int>(word));
}

Type compound(Shape shape, Word size, Word alignment, GcVector<Value> parts) {
  parts.insert(parts.begin(), {encodeWord(Word(shape)), encodeWord(size), encodeWord(alignment)});
  return Type(seq::fromItems(Kind::Array, parts).shared());
}

Word roundUp(Word size, Word alignment) {
  return (size + alignment - 1) / alignment * alignment;
}

} // namespace

std::span<const Scalar> allScalars() {
  return kScalars;
}

std::optional<Type> Type::named(std::string_view name) {
  const Scalar* found = std::ranges::find(kScalars, name, &Scalar::name);
  if (found == std::end(kScalars)) {
    return std::nullopt;
  }
  return Type(Value::integer(found - kScalars));
}

Type Type::function(Type result, std::span<const Type> parameters,
                    std::optional<Word> firstVariadic) {
  GcVector<Value> parts = {result.encoding_, firstVariadic ? encodeWord(*firstVariadic) : Value{}};
  for (const Type parameter : parameters) {
    parts.push_back(parameter.encoding_);
  }
  return compound(Shape::Function, kPointerSize, kPointerSize, std::move(parts));
}

Type Type::out(Type element) {
  return compound(Shape::Out, kPointerSize, kPointerSize, {element.encoding_});
}

Type Type::array(Type element, Word count) {
  return compound(Shape::Array, element.size() * count, element.alignment(),
                  {element.encoding_, encodeWord(count)});
}

Type Type::structure(std::span<const Field> fields) {
  GcVector<Value> parts;
  Word end = 0;
  Word alignment = 1;
  for (const Field& field : fields) {
    const Word offset = roundUp(end, field.type.alignment());
    parts.insert(parts.end(), {field.name, field.type.encoding_, encodeWord(offset)});
    end = offset + field.type.size();
    alignment = std::max(alignment, field.type.alignment());
  }
  return compound(Shape::Struct, roundUp(end, alignment), alignment, std::move(parts));
}

Value Type::part(Int index) const {
  return seq::get(encoding_, FirstPartSlot + index);
}

Shape Type::shape() const {
  return encoding_.is(Kind::Int) ? scalar().shape : Shape(seq::get(encoding_, ShapeSlot).payload);
}

Word Type::size() const {
  return encoding_.is(Kind::Int) ? scalar().size : seq::get(encoding_, SizeSlot).payload;
}

Word Type::alignment() const {
  return encoding_.is(Kind::Int) ? scalar().size : seq::get(encoding_, AlignmentSlot).payload;
}

Type Type::element() const {
  return Type(part(0));
}

Word Type::count() const {
  return part(1).payload;
}

GcVector<Field> Type::fields() const {
  GcVector<Field> all;
  all.reserve((countOf(encoding_) - FirstPartSlot) / kPartsPerField);
  for (Int first = 0; FirstPartSlot + first < countOf(encoding_); first += kPartsPerField) {
    all.push_back({part(first), Type(part(first + 1)), part(first + 2).payload});
  }
  return all;
}

Type Type::result() const {
  return Type(part(0));
}

GcVector<Type> Type::parameters() const {
  GcVector<Type> all;
  for (Int index = 2; FirstPartSlot + index < countOf(encoding_); ++index) {
    all.emplace_back(part(index));
  }
  return all;
}

std::optional<Word> Type::firstVariadic() const {
  return part(1).is(Kind::Int) ? std::optional(part(1).payload) : std::nullopt;
}

Declaration::Declaration(std::string_view symbol, Type function, bool givesErrno, OriginId origin) {
  const Value slots[] = {text::makeString(symbol).shared(), function.encoding(),
                         Value::boolean(givesErrno), encodeWord(origin)};
  encoding_ = seq::fromItems(Kind::Array, slots).shared();
}

std::string Declaration::symbol() const {
  return text::toStdString(seq::get(encoding_, SymbolSlot));
}

Type Declaration::type() const {
  return Type(seq::get(encoding_, FunctionSlot));
}

bool Declaration::givesErrno() const {
  return seq::get(encoding_, ErrnoSlot).isTruthy();
}

OriginId Declaration::origin() const {
  return static_cast<OriginId>(seq::get(encoding_, OriginSlot).payload);
}

bool Declaration::givesArray() const {
  const auto isOut = [](Type parameter) { return parameter.is(Shape::Out); };
  return givesErrno() || std::ranges::any_of(type().parameters(), isOut);
}

} // namespace pavo::foreign
