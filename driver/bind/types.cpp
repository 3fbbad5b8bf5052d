#include "driver/bind/types.h"

#include "runtime/value/name.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

namespace pavo::bind {
namespace {

constexpr std::size_t kLongestName = 255;

constexpr std::pair<CXTypeKind, std::string_view> kKeywords[] = {
    {CXType_Void, "void"},    {CXType_Bool, "bool"},     {CXType_Char_S, "i8"},
    {CXType_SChar, "i8"},     {CXType_Char_U, "u8"},     {CXType_UChar, "u8"},
    {CXType_Short, "i16"},    {CXType_UShort, "u16"},    {CXType_Int, "int"},
    {CXType_UInt, "uint"},    {CXType_Long, "long"},     {CXType_ULong, "ulong"},
    {CXType_LongLong, "i64"}, {CXType_ULongLong, "u64"}, {CXType_Float, "f32"},
    {CXType_Double, "f64"},
};

// These say more than what they stand for on one machine.
constexpr std::pair<std::string_view, std::string_view> kTypedefs[] = {
    {"size_t", "size"}, {"int32_t", "i32"},  {"uint32_t", "u32"},
    {"int64_t", "i64"}, {"uint64_t", "u64"},
};

bool isArray(CXType type) {
  return type.kind == CXType_ConstantArray || type.kind == CXType_IncompleteArray ||
         type.kind == CXType_VariableArray;
}

} // namespace

bool isPavoName(const std::string& name) {
  // The last is the one form of the module that C could name.
  constexpr std::string_view kTaken[] = {"_", "nil", "true", "false", "defconstant"};
  return !name.empty() && name.size() <= kLongestName && !llvm::is_contained(kTaken, name) &&
         llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '_'; });
}

bool Types::isCalled(CXType written, std::string_view name) const {
  for (CXCursor declaration = clang_.getTypeDeclaration(written);
       declaration.kind == CXCursor_TypedefDecl;
       declaration = clang_.getTypeDeclaration(clang_.getTypedefDeclUnderlyingType(declaration))) {
    if (clang_.nameOf(declaration) == name) {
      return true;
    }
  }
  return false;
}

std::string Types::keyOf(CXType record) const {
  return clang_.text(
      clang_.getTypeSpelling(clang_.getCursorType(clang_.getTypeDeclaration(record))));
}

void Types::nameStruct(CXType record, const std::string& name) {
  structNames_.emplace(keyOf(record), name);
}

Types::Spelled Types::pointerTo(CXType pointee) const {
  const CXType type = clang_.getCanonicalType(pointee);
  const bool isText = (type.kind == CXType_Char_S || type.kind == CXType_Char_U) &&
                      clang_.isConstQualifiedType(type) != 0;
  return {isText ? ":string" : ":pointer", *foreign::Type::named("pointer")};
}

llvm::Expected<Types::Spelled> Types::stored(CXType written) const {
  const auto scalar = [](std::string_view name) {
    return Spelled{fmt::format(":{}", name), *foreign::Type::named(name)};
  };
  const CXType type = clang_.getCanonicalType(written);
  for (const auto& [name, keyword] : kTypedefs) {
    if (isCalled(written, name)) {
      return scalar(keyword);
    }
  }
  for (const auto& [kind, keyword] : kKeywords) {
    if (kind == type.kind) {
      return scalar(keyword);
    }
  }
  if (type.kind == CXType_Pointer) {
    return pointerTo(clang_.getPointeeType(type));
  }
  if (type.kind == CXType_Enum) {
    const CXType integer = clang_.getEnumDeclIntegerType(clang_.getTypeDeclaration(type));
    return clang_.Type_getSizeOf(type) == sizeof(int) ? scalar("int") : stored(integer);
  }
  if (type.kind == CXType_ConstantArray && clang_.getArraySize(type) > 0) {
    llvm::Expected<Spelled> element = stored(clang_.getArrayElementType(type));
    if (!element) {
      return element;
    }
    const Word count = clang_.getArraySize(type);
    return Spelled{fmt::format("(:array {} {})", element->text, count),
                   foreign::Type::array(element->type, count)};
  }
  if (isArray(type)) {
    return llvm::createStringError("it has an array without a length");
  }
  if (type.kind != CXType_Record) {
    return llvm::createStringError("there is no type for `" +
                                   clang_.text(clang_.getTypeSpelling(type)) + "`");
  }
  if (clang_.getTypeDeclaration(type).kind == CXCursor_UnionDecl) {
    return llvm::createStringError("it holds a union");
  }
  llvm::Expected<Spelled> inner = fields(type);
  if (inner) {
    const auto name = structNames_.find(keyOf(type));
    inner->text = name != structNames_.end() ? name->second : "(:struct " + inner->text + ")";
  }
  return inner;
}

llvm::Expected<Types::Spelled> Types::passed(CXType written) const {
  const CXType type = clang_.getCanonicalType(written);
  if (isCalled(written, "__builtin_va_list")) {
    return llvm::createStringError("it takes a `va_list`");
  }
  if (type.kind == CXType_Record) {
    const bool isUnion = clang_.getTypeDeclaration(type).kind == CXCursor_UnionDecl;
    return llvm::createStringError(isUnion ? "it passes a union by value"
                                           : "it passes a struct by value");
  }
  if (isArray(type)) {
    // The `const` of the items has moved to a canonical array.
    const CXType item = clang_.getArrayElementType(type);
    const bool isText = (item.kind == CXType_Char_S || item.kind == CXType_Char_U) &&
                        clang_.isConstQualifiedType(type) != 0;
    return Spelled{isText ? ":string" : ":pointer", *foreign::Type::named("pointer")};
  }
  const bool isFunction = type.kind == CXType_FunctionProto || type.kind == CXType_FunctionNoProto;
  return isFunction ? pointerTo(type) : stored(written);
}

// Whatever has moved a field from its natural place shows in the comparison at the end.
llvm::Expected<Types::Spelled> Types::fields(CXType record) const {
  const std::vector<CXCursor> members = clang_.fieldsOf(record);
  GcVector<foreign::Field> ours;
  std::vector<std::string> texts;
  for (const CXCursor& member : members) {
    const std::string name = clang_.nameOf(member);
    if (clang_.Cursor_isBitField(member) != 0) {
      return llvm::createStringError("it has a bit-field");
    }
    llvm::Expected<Spelled> type = stored(clang_.getCursorType(member));
    if (!type) {
      return type;
    }
    if (!isPavoName(name)) {
      return llvm::createStringError("a field has no name that Pavo can read");
    }
    ours.push_back({keyword(name), type->type});
    texts.push_back(fmt::format("({} {})", name, type->text));
  }
  if (members.empty()) {
    return llvm::createStringError("it has no fields");
  }
  const foreign::Type type = foreign::Type::structure(ours);
  const auto isInPlace = [&](const foreign::Field& field, const CXCursor& member) {
    return Int(8 * field.offset) == clang_.Cursor_getOffsetOfField(member);
  };
  if (!std::ranges::equal(type.fields(), members, isInPlace) ||
      Int(type.size()) != clang_.Type_getSizeOf(record) ||
      Int(type.alignment()) != clang_.Type_getAlignOf(record)) {
    return llvm::createStringError("it is packed, or specially aligned");
  }
  return Spelled{llvm::join(texts, "\n"), type};
}

llvm::Expected<std::string> Types::spellFields(CXType record) const {
  llvm::Expected<Spelled> spelled = fields(record);
  if (!spelled) {
    return spelled.takeError();
  }
  return spelled->text;
}

llvm::Expected<std::string> Types::spellFunction(CXType function) const {
  if (clang_.getCanonicalType(function).kind != CXType_FunctionProto) {
    return llvm::createStringError("it is declared without its parameters");
  }
  if (clang_.isFunctionTypeVariadic(function) != 0) {
    return llvm::createStringError("it is variadic");
  }
  std::vector<std::string> texts;
  for (int index = -1; index < clang_.getNumArgTypes(function); ++index) {
    llvm::Expected<Spelled> type =
        passed(index < 0 ? clang_.getResultType(function) : clang_.getArgType(function, index));
    if (!type) {
      return type.takeError();
    }
    texts.push_back(type->text);
  }
  return fmt::format("{} [{}]", texts[0], llvm::join(llvm::drop_begin(texts), " "));
}

} // namespace pavo::bind
