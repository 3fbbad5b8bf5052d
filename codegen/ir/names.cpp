#include "codegen/ir/names.h"

#include <llvm/ADT/EquivalenceClasses.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/IR/Constants.h>

namespace pavo::codegen {
namespace {

// Most names then take one step, which keeps the switches on their offsets dense.
constexpr Word kNameStride = 32;

} // namespace

Names::Names(llvm::Module& module, const flow::Program& program) : module_(module) {
  llvm::EquivalenceClasses<const Name*> meetings;
  llvm::SetVector<const Name*> inOrder;
  forEachInstruction(program, [&](const flow::Instruction& instruction) {
    const Name* first = nullptr;
    for (const Value value : instruction.cases) {
      if (value.is(Kind::Keyword)) {
        const Name* name = value.as<const Name>();
        first = first != nullptr ? first : name;
        meetings.unionSets(first, name);
        inOrder.insert(name);
      }
    }
  });
  llvm::MapVector<const Name*, std::vector<const Name*>> blocks;
  for (const Name* name : inOrder) {
    blocks[meetings.getLeaderValue(name)].push_back(name);
  }
  for (const auto& [leader, names] : blocks) {
    addBlock(names);
  }
}

void Names::addBlock(llvm::ArrayRef<const Name*> names) {
  llvm::LLVMContext& context = module_.getContext();
  llvm::Type* word = llvm::Type::getInt64Ty(context);
  std::vector<llvm::Constant*> fields;
  std::vector<Word> offsets = {0};
  for (const Name* name : names) {
    const Word size = llvm::alignTo(sizeof(Name) + name->length, kNameStride);
    std::string text(name->text());
    text.resize(size - sizeof(Name));
    fields.insert(fields.end(), {llvm::ConstantInt::get(word, name->prefix),
                                 llvm::ConstantInt::get(word, name->length),
                                 llvm::ConstantDataArray::getString(context, text, false)});
    offsets.push_back(offsets.back() + size);
  }
  llvm::Constant* contents = llvm::ConstantStruct::getAnon(context, fields);
  auto* block = new llvm::GlobalVariable(module_, contents->getType(), true,
                                         llvm::GlobalValue::PrivateLinkage, contents,
                                         llvm::Twine("name.") + names.front()->text());
  block->setAlignment(llvm::Align(sizeof(Word)));
  for (const auto& [name, offset] : llvm::zip(names, offsets)) {
    places_.insert({name, {block, offset}});
  }
}

Names::Place Names::placeOf(const Name* name) {
  if (!places_.contains(name)) {
    addBlock(name);
  }
  return places_.lookup(name);
}

llvm::Constant* Names::addressOf(const Name* name) {
  llvm::Type* word = llvm::Type::getInt64Ty(module_.getContext());
  const auto [block, offset] = placeOf(name);
  llvm::Constant* pointer = llvm::ConstantExpr::getInBoundsGetElementPtr(
      llvm::Type::getInt8Ty(module_.getContext()), block, llvm::ConstantInt::get(word, offset));
  return llvm::ConstantExpr::getPtrToInt(pointer, word);
}

std::vector<llvm::Constant*> Names::allAddresses() {
  std::vector<llvm::Constant*> addresses;
  for (const auto& [name, place] : places_) {
    addresses.push_back(addressOf(name));
  }
  return addresses;
}

} // namespace pavo::codegen
