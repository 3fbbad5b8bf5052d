// The two ways to call a compiled function.
//
// A known callee is called directly, with its captures and boxes after its arguments, and with
// bools, ints and floats bare. Its results are bare too, but for the first if that may be a throw.
//
// Everything else has the uniform prototype: as many words as the target can pass in a guaranteed
// tail call, the rest in the argument buffer, and a tagged result. That is the prototype of every
// function on a tail cycle, and of a closure's entry, whose words are the closure, the number of
// arguments, and then their tags and payloads.
#pragma once

#include "codegen/ir/module_emitter.h"

namespace pavo::codegen {

using Results = llvm::SmallVector<Datum, 1>;

struct Arguments {
  llvm::SmallVector<Datum, 6> values;
  llvm::SmallVector<llvm::Value*, 2> boxes;
};

llvm::FunctionType* directType(ModuleEmitter& module, const flow::Function& function);

llvm::CallInst* callDirect(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& callee,
                           const Arguments& arguments);
Arguments receiveDirect(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& function);
// A thrown value comes alone.
void returnDirect(DatumBuilder& ir, const flow::Function& function, llvm::ArrayRef<Datum> results);
Results resultsOfDirect(DatumBuilder& ir, const flow::Function& callee, llvm::Value* returned);

// Calls `entry` if it is known, or else the one that `closure` points at.
llvm::CallInst* callClosure(ModuleEmitter& module, DatumBuilder& ir, llvm::Value* closure,
                            llvm::Value* entry, llvm::ArrayRef<Datum> arguments);

// Returns what `call`, the last instruction, returns, in the frame of the caller's caller.
void returnByTailCall(DatumBuilder& ir, llvm::CallInst* call);

// A closure is its header, and then each part of each capture and each box, as words.
inline constexpr Word kClosureHeaderWords = sizeof(Closure) / sizeof(Word);
Word closureWords(const flow::Function& function);
void fillClosure(DatumBuilder& ir, const flow::Function& function, llvm::Value* closure,
                 const Arguments& captures);

// The entry checks the number of arguments, unpacks the closure and goes on to the function.
void emitEntry(ModuleEmitter& module, const flow::Function& function, llvm::Function& entry);

// `pavo_native_entry` and `pavo_call_compiled`, between this convention and that of C++.
void emitNativeAdaptors(ModuleEmitter& module);

} // namespace pavo::codegen
