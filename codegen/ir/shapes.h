// The shapes of a program's records (runtime/collections/record.h), and the tables made from them.
//
// Literals, constants and types all ask here, and the answer for a list of keys never changes. As
// the runtime keeps a shape when it replaces a value, a map whose type has fields has their shape.
#pragma once

#include "runtime/collections/record.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/IR/Module.h>

#include <map>
#include <optional>

namespace pavo::codegen {

class ConstantPool;

class Shapes {
public:
  // In a table of positions, for a shape that lacks the key.
  static constexpr std::uint8_t kAbsent = 0xff;

  Shapes(llvm::Module& module, ConstantPool& constants);

  // The tag of a shared record with these keys, which ascend. Nothing if such a map is to be an
  // ordinary one: it has no keys or too many, or the numbers have run out.
  std::optional<Word> tagFor(const std::vector<const Name*>& keys);

  // Both are indexed by shape: the address of its keys, and a byte that says where it has `key`.
  llvm::Constant* keyLists() const { return keyLists_; }
  llvm::Constant* positionsOf(const Name* key);

  // Fills in those tables. There can be no new shapes afterwards.
  void finish();

private:
  llvm::GlobalVariable* newPlaceholder() const;

  llvm::Module& module_;
  ConstantPool& constants_;
  std::map<std::vector<const Name*>, Word> numbers_;
  std::vector<llvm::ArrayRef<const Name*>> shapes_; // by number; empty where that is unused
  llvm::Constant* keyLists_;
  llvm::MapVector<const Name*, llvm::Constant*> positions_;
};

} // namespace pavo::codegen
