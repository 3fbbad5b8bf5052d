#include "codegen/ir/constants.h"

#include "codegen/ir/runtime_calls.h"
#include "runtime/collections/cursor.h"
#include "runtime/collections/radix.h"
#include "runtime/collections/sorted_leaf.h"

namespace pavo::codegen {

ConstantPool::ConstantPool(llvm::Module& module, const flow::Program& program,
                           RuntimeCalls& runtime)
    : names(module, program), shapes(module, *this), module_(module), runtime_(runtime) {}

llvm::Constant* ConstantPool::word(Word bits) const {
  return llvm::ConstantInt::get(llvm::Type::getInt64Ty(module_.getContext()), bits);
}

llvm::Constant* ConstantPool::address(llvm::Constant* pointer) const {
  return llvm::ConstantExpr::getPtrToInt(pointer, word(0)->getType());
}

llvm::Constant* ConstantPool::data(llvm::Constant* initializer, const llvm::Twine& name) {
  auto* global = new llvm::GlobalVariable(module_, initializer->getType(), true,
                                          llvm::GlobalValue::PrivateLinkage, initializer, name);
  global->setAlignment(llvm::Align(sizeof(Word)));
  global->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::Global);
  return global;
}

llvm::Constant* ConstantPool::words(llvm::ArrayRef<llvm::Constant*> words,
                                    const llvm::Twine& name) {
  llvm::ArrayType* type = llvm::ArrayType::get(word(0)->getType(), words.size());
  return data(llvm::ConstantArray::get(type, words), name);
}

Datum ConstantPool::datum(Value value) {
  llvm::LLVMContext& context = module_.getContext();
  switch (value.kind()) {
  case Kind::False:
  case Kind::True:
    return Datum::boolean(llvm::ConstantInt::getBool(context, value.isTruthy()));
  case Kind::Int:
    return Datum::integer(word(value.payload));
  case Kind::Float:
    return Datum::real(llvm::ConstantFP::get(context, llvm::APFloat(value.asFloat())), false);
  default:
    return Datum::tagged(word(tagOf(value)), payloadOf(value));
  }
}

// A map whose keys are keywords becomes a record, even as the leaf of a tree.
std::optional<Word> ConstantPool::recordTagOf(Value value) {
  if (!value.is(Kind::Map) || countOf(value) > Int{flow::TypeTable::kMostFields}) {
    return std::nullopt;
  }
  std::vector<const Name*> keys;
  Cursor cursor(value);
  for (Int position = 0; position < countOf(value); ++position) {
    const Value key = cursor.item(position);
    if (!key.is(Kind::Keyword)) {
      return std::nullopt;
    }
    keys.push_back(key.as<const Name>());
  }
  return shapes.tagFor(keys);
}

Word ConstantPool::tagOf(Value value) {
  if (const std::optional<Word> tag = recordTagOf(value)) {
    return *tag;
  }
  if (value.is(Kind::Function)) {
    return value.tag;
  }
  if (!value.isCollection() || value.isTree()) {
    return value.tag & tags::kShapeMask;
  }
  const Int room = value.layout() == Layout::Utf8 ? value.room() : 0;
  return tags::flat(value.kind(), value.layout(), value.flatCount(), room);
}

llvm::Constant* ConstantPool::payloadOf(Value value) {
  if (value.is(Kind::Keyword) || value.is(Kind::Identifier)) {
    return names.addressOf(value.as<const Name>());
  }
  if (value.is(Kind::Symbol)) {
    firstFreeSerial_ = std::max(firstFreeSerial_, value.payload + 1);
  }
  if (!value.isCollection() && !value.is(Kind::Function)) {
    return word(value.payload);
  }
  if (value.isCollection() && !value.isTree() && value.flatCount() == 0) {
    return word(0);
  }
  const Word tag = tagOf(value);
  llvm::Constant*& object = objects_[{tag, value.payload}];
  if (object == nullptr) {
    object = value.is(Kind::Function) ? builtinClosure(*asBuiltin(value))
             : record::is({tag})      ? record(value)
             : value.isTree()         ? branch(value)
                                      : leaf(value);
  }
  return address(object);
}

void ConstantPool::append(Words& words, Value value) {
  words.push_back(word(tagOf(value)));
  words.push_back(payloadOf(value));
}

llvm::Constant* ConstantPool::builtinClosure(const Builtin& builtin) {
  return words({address(runtime_.nativeEntry()), word(builtin.fewestArguments),
                address(runtime_.native(builtin.symbol))},
               llvm::Twine("closure.") + builtin.name);
}

llvm::Constant* ConstantPool::branch(Value tree) {
  Branch& node = *tree.as<Branch>();
  const bool isBigEndian = module_.getDataLayout().isBigEndian();
  const Word size = node.size;
  const Word height = node.height;
  const Word layout = Word(node.leafLayout);
  const Word indexWidth = node.indexWidth;
  const Word dimensions = isBigEndian ? size << 32 | height << 24 | layout << 16 | indexWidth
                                      : indexWidth << 48 | layout << 40 | height << 32 | size;
  Words parts = {word(node.count), word(dimensions), word(tree.is(Kind::String) ? node.octets : 0),
                 word(Word(Notes::Shortcut::ReadOnly))};
  static_assert(sizeof(Branch) == 4 * sizeof(Word));
  if (radix::is(tree)) {
    for (Word slot = 0; slot < size; ++slot) {
      const Word flags = radix::linksOf(tree.payload)[slot] & radix::kSpanLink;
      parts.push_back(
          llvm::ConstantExpr::getAdd(payloadOf(radix::childOf(tree, slot)), word(flags)));
    }
    return words(parts, "radix");
  }
  for (const Value child : std::span(node.children(), node.size)) {
    append(parts, child);
  }
  for (Word index = 0; index < node.size; ++index) {
    parts.push_back(word(tree.isSequence() ? node.ends()[index] : node.abbreviations()[index]));
  }
  if (!tree.isSequence() && node.hasLeastKeys()) {
    for (const Value key : std::span(node.leastKeys(), node.size)) {
      append(parts, key);
    }
  }
  return words(parts, "branch");
}

llvm::Constant* ConstantPool::leaf(Value flat) {
  const Layout layout = flat.layout();
  const Word count = flat.flatCount();
  if (flat.isSequence() && widthOf(layout) == 1) {
    const llvm::StringRef octets(flat.as<char>(), layout == Layout::Utf8 ? flat.room() : count);
    return data(llvm::ConstantDataArray::getString(module_.getContext(), octets, false), "octets");
  }
  Words parts;
  for (Word index = 0; index < count; ++index) {
    if (layout == Layout::Values) {
      append(parts, flat.as<Value>()[index]);
    } else if (layout == Layout::Keywords) {
      parts.push_back(names.addressOf(flat.as<const Name*>()[index]));
    } else {
      parts.push_back(word(flat.as<Word>()[index]));
    }
  }
  if (!flat.isSequence() && layout == Layout::Values) {
    for (const Word abbreviation : std::span(sorted::wordsOf(flat), count)) {
      parts.push_back(word(abbreviation));
    }
  }
  if (flat.is(Kind::Map)) {
    for (const Value value : std::span(sorted::valuesOf(flat), count)) {
      append(parts, value);
    }
  }
  return words(parts, "leaf");
}

llvm::Constant* ConstantPool::record(Value map) {
  Words parts;
  Cursor cursor(map);
  for (Int position = 0; position < countOf(map); ++position) {
    append(parts, cursor.value(position));
  }
  return words(parts, "record");
}

} // namespace pavo::codegen
