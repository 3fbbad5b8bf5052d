// Scalars of C in registers, as the *words* of runtime/foreign/convert.h. As with a builtin, the
// common case is inline, and the runtime has the others and makes the errors.
#pragma once

#include "codegen/ir/module_emitter.h"
#include "runtime/foreign/type.h"

namespace pavo::codegen {

// A conversion that is right if `holds` is true.
template <class Result>
struct Guarded {
  llvm::Value* holds;
  Result result;
};

// Nothing if only the runtime converts that type.
std::optional<Guarded<llvm::Value*>> tryToWord(DatumBuilder& ir, foreign::Type type,
                                               const Datum& value);
std::optional<Guarded<Datum>> tryFromWord(DatumBuilder& ir, foreign::Type type, llvm::Value* word);

// Ends the current block with a thrown value.
using Raise = llvm::function_ref<void(const Datum& thrown)>;

// The same in every case.
llvm::Value* toWord(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type, const Datum& value,
                    Raise raise);
Datum fromWord(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type, llvm::Value* word,
               Raise raise);

// Calls a function of runtime/foreign/entry.h that takes a type and these words.
Datum callWithType(ModuleEmitter& module, DatumBuilder& ir, std::string_view symbol,
                   foreign::Type type, llvm::ArrayRef<llvm::Value*> words, Raise raise);

Datum pointerFromWord(DatumBuilder& ir, llvm::Value* address);

// How a scalar lies in memory; and its word from that, and back.
llvm::Type* storedType(DatumBuilder& ir, foreign::Type type);
llvm::Value* widen(DatumBuilder& ir, foreign::Type type, llvm::Value* stored);
llvm::Value* narrow(DatumBuilder& ir, foreign::Type type, llvm::Value* word);

// How a scalar travels to and from a C function. Every target gives an integer a whole register or
// stack slot, so each is an i64 here. It leaves extended as the strictest reader expects, and of
// one that arrives only its own bits are believed.
llvm::FunctionType* prototypeOf(DatumBuilder& ir, foreign::Type function);
llvm::Value* departing(const Target& target, DatumBuilder& ir, foreign::Type type,
                       llvm::Value* word);
llvm::Value* arriving(DatumBuilder& ir, foreign::Type type, llvm::Value* passed);

} // namespace pavo::codegen
