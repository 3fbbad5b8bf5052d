#include "codegen/ir/shapes.h"

#include "codegen/ir/constants.h"
#include "runtime/collections/limits.h"
#include <llvm/Support/xxhash.h>

namespace pavo::codegen {
namespace {

// Each table of positions has a byte for each shape.
constexpr Word kMostShapes = 4096;
static_assert(kMostShapes <= tags::kMaxRoom);
static_assert(flow::TypeTable::kMostFields <= limits::kSortedLeaf);

// The first shapes get their numbers from a hash of their keys, so that a new shape seldom changes
// the number of another, and with it the compiled parts that use that one.
constexpr Word kHashedNumbers = 128;

Word hashOf(llvm::ArrayRef<const Name*> keys) {
  Word hash = 0;
  for (const Name* key : keys) {
    hash = hash * 31 + llvm::xxh3_64bits(llvm::StringRef(key->text()));
  }
  return hash;
}

void fillIn(llvm::Constant*& placeholder, llvm::Constant* table) {
  placeholder->replaceAllUsesWith(table);
  llvm::cast<llvm::GlobalVariable>(std::exchange(placeholder, table))->eraseFromParent();
}

} // namespace

Shapes::Shapes(llvm::Module& module, ConstantPool& constants)
    : module_(module), constants_(constants), keyLists_(newPlaceholder()) {}

llvm::GlobalVariable* Shapes::newPlaceholder() const {
  return new llvm::GlobalVariable(module_, llvm::Type::getInt8Ty(module_.getContext()), true,
                                  llvm::GlobalValue::ExternalLinkage, nullptr);
}

std::optional<Word> Shapes::tagFor(const std::vector<const Name*>& keys) {
  if (keys.empty() || keys.size() > flow::TypeTable::kMostFields ||
      (shapes_.size() == kMostShapes && !numbers_.contains(keys))) {
    return std::nullopt;
  }
  const auto [shape, isNew] = numbers_.try_emplace(keys);
  if (isNew) {
    Word number =
        numbers_.size() <= kHashedNumbers ? hashOf(keys) % kHashedNumbers : shapes_.size();
    shapes_.resize(std::max(kHashedNumbers, Word{numbers_.size()}));
    while (!shapes_[number].empty()) {
      number = (number + 1) % kHashedNumbers;
    }
    shape->second = number;
    shapes_[number] = shape->first;
  }
  return record::tagFor(shape->second, keys.size());
}

llvm::Constant* Shapes::positionsOf(const Name* key) {
  llvm::Constant*& table = positions_[key];
  return table = table != nullptr ? table : newPlaceholder();
}

void Shapes::finish() {
  std::vector<llvm::Constant*> lists;
  for (const llvm::ArrayRef<const Name*> keys : shapes_) {
    std::vector<llvm::Constant*> names;
    for (const Name* key : keys) {
      names.push_back(constants_.names.addressOf(key));
    }
    lists.push_back(keys.empty() ? constants_.word(0)
                                 : constants_.address(constants_.words(names, "shape")));
  }
  fillIn(keyLists_, constants_.words(lists, "shapes"));

  for (auto& [key, table] : positions_) {
    std::vector<std::uint8_t> positions;
    for (const llvm::ArrayRef<const Name*> keys : shapes_) {
      const auto found = llvm::find(keys, key);
      positions.push_back(found == keys.end() ? kAbsent : found - keys.begin());
    }
    fillIn(table, constants_.data(llvm::ConstantDataArray::get(module_.getContext(), positions),
                                  llvm::Twine("positions.") + key->text()));
  }
}

} // namespace pavo::codegen
