// Constant values as read-only data in the runtime's own layout, so that they cost nothing at
// start-up. Everything is emitted as words or bytes, which gives the target's byte order for free.
#pragma once

#include "codegen/ir/datum.h"
#include "codegen/ir/names.h"
#include "codegen/ir/shapes.h"

#include <llvm/IR/Module.h>

#include <map>

namespace pavo::codegen {

class RuntimeCalls;

class ConstantPool {
public:
  ConstantPool(llvm::Module& module, const flow::Program& program, RuntimeCalls& runtime);

  Datum datum(Value value);
  llvm::Constant* data(llvm::Constant* initializer, const llvm::Twine& name);
  llvm::Constant* words(llvm::ArrayRef<llvm::Constant*> words, const llvm::Twine& name);
  llvm::Constant* word(Word bits) const;
  llvm::Constant* address(llvm::Constant* pointer) const;

  Word firstFreeSerial() const { return firstFreeSerial_; }

  Names names;
  Shapes shapes;

private:
  using Words = std::vector<llvm::Constant*>;

  std::optional<Word> recordTagOf(Value value);
  Word tagOf(Value value);
  llvm::Constant* payloadOf(Value value);
  void append(Words& words, Value value);
  llvm::Constant* builtinClosure(const Builtin& builtin);
  llvm::Constant* branch(Value tree);
  llvm::Constant* leaf(Value flat);
  llvm::Constant* record(Value map);

  llvm::Module& module_;
  RuntimeCalls& runtime_;
  std::map<std::pair<Word, Word>, llvm::Constant*> objects_;
  Word firstFreeSerial_ = kFirstSerial;
};

} // namespace pavo::codegen
