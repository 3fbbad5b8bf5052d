// How generated code reaches the runtime: the declarations of runtime/abi, and builtins.
#pragma once

#include "codegen/ir/datum.h"
#include "codegen/target/target.h"
#include "runtime/collections/branch.h"
#include "runtime/memory/heap.h"

#include <llvm/IR/Module.h>

namespace pavo::codegen {

// A function of the runtime that takes an array of Values, their count, and one more word.
struct NativeCall {
  std::string_view symbol;
  Word extra = 0;
  bool onlyReads = false; // see `markAsReading`
  // An entry to try first. It takes the arguments in registers, and declines by throwing.
  std::string shortcut{};
};

class RuntimeCalls {
public:
  RuntimeCalls(llvm::Module& module, const Target& target) : module_(module), target_(target) {}

  llvm::Function* native(std::string_view symbol);
  llvm::Function* nativeEntry();
  llvm::FunctionType* uniformType() const;

  llvm::Value* variable(llvm::StringRef name);
  llvm::Value* nextSerial() { return variable("pavo_next_serial"); }
  llvm::Value* latestRead() { return variable("pavo_latest_read"); }
  void setSite(DatumBuilder& ir, llvm::Value* site);
  llvm::Value* site(DatumBuilder& ir);
  llvm::Value* quotedLoans(DatumBuilder& ir);
  llvm::Value* numberedTypes(DatumBuilder& ir);

  // The argument buffer, which will hold at least `count` values.
  llvm::Value* arguments(DatumBuilder& ir, Word count);
  // For words of that buffer that have been read, so that it keeps nothing alive.
  void clearArguments(DatumBuilder& ir, Word firstWord, Word endWord);
  Word mostArguments() const { return mostArguments_; }

  // Calls the function of runtime/abi/entry.h that has this name and takes words.
  llvm::CallInst* call(DatumBuilder& ir, std::string_view symbol, llvm::Type* result,
                       llvm::ArrayRef<llvm::Value*> arguments);
  // The same for one that gives a Value, in the way of the target's C++.
  Datum callForValue(DatumBuilder& ir, std::string_view symbol,
                     llvm::ArrayRef<llvm::Value*> arguments);
  Datum callForValue(DatumBuilder& ir, llvm::Value* function,
                     llvm::ArrayRef<llvm::Value*> arguments);

  // With a `fatalSite`, a throw ends the program and is reported there; otherwise it is returned.
  Datum callNative(DatumBuilder& ir, const NativeCall& call, llvm::ArrayRef<Datum> arguments,
                   llvm::Value* fatalSite, bool isCold);

  // Both end the current block.
  void callFatal(DatumBuilder& ir, std::string_view symbol, llvm::ArrayRef<llvm::Value*> arguments);
  void reportUncaught(DatumBuilder& ir, const Datum& thrown);

  llvm::Value* allocate(DatumBuilder& ir, Word bytes, Contents contents, bool inlinesFastPath);
  // A whole small allocation, if one is at hand. A scanned one is zeroed after its first word.
  llvm::Value* takeFresh(DatumBuilder& ir, llvm::Value* granules, Contents contents,
                         llvm::BasicBlock* otherwise);
  void free(DatumBuilder& ir, llvm::Value* object, llvm::Value* granules, Contents contents);

  llvm::Function* newFunction(llvm::FunctionType* type, const llvm::Twine& name);

private:
  llvm::Value* freeList(DatumBuilder& ir, llvm::Value* granules, Contents contents,
                        llvm::StringRef lists = "pavo_free_lists");
  llvm::Function* declare(std::string_view symbol, llvm::FunctionType* type);
  llvm::FunctionType* valueFunctionType(llvm::ArrayRef<llvm::Type*> parameters) const;
  Datum passInBuffer(DatumBuilder& ir, const NativeCall& call, llvm::ArrayRef<Datum> arguments,
                     llvm::Value* fatalSite);
  void returnByShortcut(DatumBuilder& ir, const NativeCall& call, llvm::ArrayRef<Datum> arguments);
  llvm::Function* thunk(const NativeCall& call, std::size_t count, bool isFatal);

  llvm::Module& module_;
  const Target& target_;
  Word mostArguments_ = 0;
};

} // namespace pavo::codegen
