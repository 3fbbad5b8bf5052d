#include "codegen/ir/convention.h"

namespace pavo::codegen {
namespace {

using Parts = llvm::SmallVector<llvm::Value*, 8>;
using Parameters = std::span<flow::Variable* const>;

// Of an entry's words, those before the arguments.
constexpr unsigned kEntryHeaderWords = 2;

// Scheduling the loads of an entry takes quadratic time.
constexpr std::size_t kMostParametersOptimised = 256;

Word argumentsInRegisters(const ModuleEmitter& module) {
  return (module.target.tailCallWords - kEntryHeaderWords) / 2;
}

Parameters capturesOf(const flow::Function& function) {
  return std::span(function.parameters()).last(function.captureCount);
}

llvm::SmallVector<llvm::Type*> partTypes(DatumBuilder& ir, Parameters parameters,
                                         std::size_t boxes) {
  llvm::SmallVector<llvm::Type*> types;
  for (const flow::Variable* parameter : parameters) {
    ir.appendPartTypes(repOf(*parameter->type), types);
  }
  types.append(boxes, ir.getPtrTy());
  return types;
}

Parts partsOf(DatumBuilder& ir, Parameters parameters, const Arguments& arguments) {
  Parts parts;
  for (const auto& [parameter, value] : llvm::zip_equal(parameters, arguments.values)) {
    ir.appendParts(ir.convert(value, repOf(*parameter->type)), parts);
  }
  parts.append(arguments.boxes.begin(), arguments.boxes.end());
  return parts;
}

void appendArguments(Arguments& arguments, Parameters parameters,
                     llvm::ArrayRef<llvm::Value*> parts) {
  for (const flow::Variable* parameter : parameters) {
    arguments.values.push_back(DatumBuilder::takeParts(repOf(*parameter->type), parts));
  }
  arguments.boxes.append(parts.begin(), parts.end());
}

llvm::CallInst* callUniform(ModuleEmitter& module, DatumBuilder& ir, llvm::Value* callee,
                            Parts words) {
  words.resize(module.target.tailCallWords, llvm::PoisonValue::get(ir.getInt64Ty()));
  llvm::CallInst* call = ir.CreateCall(module.runtime.uniformType(), callee, words);
  call->setCannotMerge();
  return call;
}

Datum registerArgument(llvm::Function& entry, Word index) {
  const unsigned first = kEntryHeaderWords + 2 * index;
  return Datum::tagged(entry.getArg(first), entry.getArg(first + 1));
}

// Puts all of an entry's arguments in the buffer, which it gives.
llvm::Value* spillArguments(ModuleEmitter& module, DatumBuilder& ir, llvm::Function& entry) {
  llvm::Value* buffer = module.runtime.arguments(ir, argumentsInRegisters(module));
  for (Word index = 0; index < argumentsInRegisters(module); ++index) {
    // Those that were not passed are poison.
    const Datum argument = registerArgument(entry, index);
    const Datum frozen =
        Datum::tagged(ir.CreateFreeze(argument.tag), ir.CreateFreeze(argument.payload));
    ir.storeValue(frozen, ir.wordAt(buffer, 2 * index), Memory::Runtime);
  }
  return buffer;
}

// Once the `count` arguments that `spillArguments` has gathered have been read.
void clearSpilled(ModuleEmitter& module, DatumBuilder& ir, llvm::Value* count) {
  module.runtime.clearArguments(ir, 0, 2 * argumentsInRegisters(module));
  llvm::BasicBlock* many = ir.newBlock("many_arguments");
  ir.expect(ir.CreateICmpULE(count, ir.word(argumentsInRegisters(module))), many);
  llvm::BasicBlock* after = ir.GetInsertBlock();
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(many);
  ir.CreateMemSet(module.runtime.arguments(ir, 0), ir.getInt8(0),
                  ir.CreateMul(count, ir.word(sizeof(Value))), llvm::Align(sizeof(Word)));
  ir.CreateBr(after);
}

llvm::CallInst* callWithSpilled(ModuleEmitter& module, DatumBuilder& ir, llvm::Value* closure,
                                llvm::Value* count) {
  Parts words = {ir.address(closure), count};
  llvm::Value* buffer = module.runtime.arguments(ir, argumentsInRegisters(module));
  for (Word index = 0; index < argumentsInRegisters(module); ++index) {
    ir.appendParts(ir.loadValue(ir.wordAt(buffer, 2 * index), Memory::Runtime), words);
  }
  module.runtime.clearArguments(ir, 0, 2 * argumentsInRegisters(module));
  return callUniform(module, ir, ir.load(ir.getPtrTy(), closure, Memory::Closures), words);
}

void checkArity(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& function,
                llvm::Value* count) {
  llvm::Value* arity = ir.word(function.arity);
  llvm::BasicBlock* mismatch = ir.newBlock("wrong_count");
  ir.expect(function.hasRest ? ir.CreateICmpUGE(count, arity) : ir.CreateICmpEQ(count, arity),
            mismatch);
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(mismatch);
  ir.CreateRet(ir.toPair(module.runtime.callForValue(ir, "pavo_count_error", {arity, count})));
}

llvm::SmallVector<Rep> resultReps(const flow::Function& function) {
  llvm::SmallVector<Rep> reps;
  for (std::size_t result = 0; result < function.resultCount; ++result) {
    reps.push_back(repOf(function.typeOfResult(result)));
  }
  if (function.returnsThrows || function.tailCycle != 0) {
    reps[0] = Rep::Tagged;
  }
  return reps;
}

// One part alone, or else a struct of them.
llvm::Type* resultType(DatumBuilder& ir, const flow::Function& function) {
  llvm::SmallVector<llvm::Type*> types;
  for (const Rep rep : resultReps(function)) {
    ir.appendPartTypes(rep, types);
  }
  return types.size() == 1 ? types[0] : llvm::StructType::get(ir.getContext(), types);
}

} // namespace

llvm::FunctionType* directType(ModuleEmitter& module, const flow::Function& function) {
  DatumBuilder ir(module.module.getContext());
  if (function.tailCycle != 0) {
    return module.runtime.uniformType();
  }
  llvm::Type* result = function.parent == nullptr ? ir.getVoidTy() : resultType(ir, function);
  return llvm::FunctionType::get(
      result, partTypes(ir, function.parameters(), function.boxes.size()), false);
}

llvm::CallInst* callDirect(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& callee,
                           const Arguments& arguments) {
  Parts parts = partsOf(ir, callee.parameters(), arguments);
  if (callee.tailCycle == 0) {
    return ir.CreateCall(module.direct(callee), parts);
  }
  const Word inRegisters = module.target.tailCallWords;
  for (auto [index, part] : llvm::enumerate(parts)) {
    part = ir.toWord(part);
    if (index >= inRegisters) {
      ir.store(part, ir.wordAt(module.runtime.arguments(ir, index), index), Memory::Runtime);
    }
  }
  return callUniform(module, ir, module.direct(callee), parts);
}

Arguments receiveDirect(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& function) {
  llvm::Function& direct = *module.direct(function);
  Parts parts;
  for (llvm::Type* type : partTypes(ir, function.parameters(), function.boxes.size())) {
    const Word index = parts.size();
    llvm::Value* part =
        index < direct.arg_size()
            ? direct.getArg(index)
            : ir.load(ir.getInt64Ty(), ir.wordAt(module.runtime.arguments(ir, index), index),
                      Memory::Runtime);
    parts.push_back(function.tailCycle != 0 ? ir.fromWord(part, type) : part);
  }
  module.runtime.clearArguments(ir, direct.arg_size(), parts.size());
  Arguments arguments;
  appendArguments(arguments, function.parameters(), parts);
  return arguments;
}

void returnDirect(DatumBuilder& ir, const flow::Function& function, llvm::ArrayRef<Datum> results) {
  Parts parts;
  for (const auto& [result, rep] : llvm::zip(results, resultReps(function))) {
    ir.appendParts(ir.convert(result, rep), parts);
  }
  if (resultType(ir, function)->isStructTy()) {
    ir.CreateAggregateRet(parts.data(), parts.size());
  } else {
    ir.CreateRet(parts[0]);
  }
}

Results resultsOfDirect(DatumBuilder& ir, const flow::Function& callee, llvm::Value* returned) {
  Parts parts;
  if (!returned->getType()->isStructTy()) {
    parts.push_back(returned);
  }
  for (unsigned index = 0; index < returned->getType()->getNumContainedTypes(); ++index) {
    parts.push_back(ir.CreateExtractValue(returned, index));
  }
  Results results;
  llvm::ArrayRef<llvm::Value*> left = parts;
  for (const Rep rep : resultReps(callee)) {
    results.push_back(DatumBuilder::takeParts(rep, left));
  }
  return results;
}

llvm::CallInst* callClosure(ModuleEmitter& module, DatumBuilder& ir, llvm::Value* closure,
                            llvm::Value* entry, llvm::ArrayRef<Datum> arguments) {
  Parts words = {ir.address(closure), ir.word(arguments.size())};
  for (const auto& [index, argument] : llvm::enumerate(arguments)) {
    if (index < argumentsInRegisters(module)) {
      ir.appendParts(ir.box(argument), words);
    } else {
      llvm::Value* buffer = module.runtime.arguments(ir, arguments.size());
      ir.storeValue(argument, ir.wordAt(buffer, 2 * index), Memory::Runtime);
    }
  }
  entry = entry != nullptr ? entry : ir.load(ir.getPtrTy(), closure, Memory::Closures);
  return callUniform(module, ir, entry, words);
}

void returnByTailCall(DatumBuilder& ir, llvm::CallInst* call) {
  call->setTailCallKind(llvm::CallInst::TCK_MustTail);
  ir.CreateRet(call);
}

Word closureWords(const flow::Function& function) {
  Word words = kClosureHeaderWords + function.boxes.size();
  for (const flow::Variable* capture : capturesOf(function)) {
    words += repOf(*capture->type) == Rep::Tagged ? 2 : 1;
  }
  return words;
}

void fillClosure(DatumBuilder& ir, const flow::Function& function, llvm::Value* closure,
                 const Arguments& captures) {
  for (Word index = kClosureHeaderWords;
       llvm::Value * part : partsOf(ir, capturesOf(function), captures)) {
    ir.store(part, ir.wordAt(closure, index++), Memory::Closures);
  }
}

void emitEntry(ModuleEmitter& module, const flow::Function& function, llvm::Function& entry) {
  if (function.parameters().size() > kMostParametersOptimised) {
    entry.addFnAttr(llvm::Attribute::OptimizeNone);
    entry.addFnAttr(llvm::Attribute::NoInline);
  }
  DatumBuilder ir(entry.getContext());
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", &entry));
  module.debugInfo.describe(function, entry, ir);
  llvm::Value* closure = ir.CreateIntToPtr(entry.getArg(0), ir.getPtrTy());
  llvm::Value* count = entry.getArg(1);
  checkArity(module, ir, function, count);

  Arguments arguments;
  for (Word index = 0; index < function.arity; ++index) {
    arguments.values.push_back(
        index < argumentsInRegisters(module)
            ? registerArgument(entry, index)
            : ir.loadValue(ir.wordAt(module.runtime.arguments(ir, 0), 2 * index), Memory::Runtime));
  }
  if (function.hasRest) {
    llvm::Value* rest = ir.wordAt(spillArguments(module, ir, entry), 2 * function.arity);
    arguments.values.push_back(module.runtime.callForValue(
        ir, module.runtime.native("pavo_make_collection"),
        {rest, ir.CreateSub(count, ir.word(function.arity)), ir.word(Word(Kind::Array))}));
    clearSpilled(module, ir, count);
  } else {
    module.runtime.clearArguments(ir, 2 * argumentsInRegisters(module), 2 * function.arity);
  }
  Parts captured;
  for (llvm::Type* type : partTypes(ir, capturesOf(function), function.boxes.size())) {
    llvm::Value* address = ir.wordAt(closure, kClosureHeaderWords + captured.size());
    captured.push_back(ir.load(type, address, Memory::Closures));
  }
  appendArguments(arguments, capturesOf(function), captured);

  llvm::CallInst* call = callDirect(module, ir, function, arguments);
  if (function.tailCycle != 0) {
    returnByTailCall(ir, call);
  } else {
    ir.CreateRet(ir.toPair(resultsOfDirect(ir, function, call)[0]));
  }
}

void emitNativeAdaptors(ModuleEmitter& module) {
  DatumBuilder ir(module.module.getContext());
  llvm::Function& entry = *module.runtime.nativeEntry();
  entry.setDoesNotThrow();
  entry.setUWTableKind(llvm::UWTableKind::Default);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", &entry));
  llvm::Value* closure = ir.CreateIntToPtr(entry.getArg(0), ir.getPtrTy());
  llvm::Value* buffer = spillArguments(module, ir, entry);
  llvm::Value* function =
      ir.load(ir.getPtrTy(), ir.wordAt(closure, kClosureHeaderWords), Memory::Closures);
  const Datum result =
      module.runtime.callForValue(ir, function, {buffer, entry.getArg(1), closure});
  llvm::BasicBlock* tailCall = ir.newBlock("tail_call");
  ir.expect(ir.CreateNot(ir.hasKind(result, Kind::TailCall)), tailCall);
  clearSpilled(module, ir, entry.getArg(1));
  ir.CreateRet(ir.toPair(result));
  ir.SetInsertPoint(tailCall);
  llvm::Value* callee = ir.pointer(result);
  returnByTailCall(ir, callWithSpilled(module, ir, callee, ir.flatCount(result.tag)));

  auto* type = llvm::FunctionType::get(ir.getVoidTy(),
                                       {ir.getPtrTy(), ir.getPtrTy(), ir.getInt64Ty()}, false);
  llvm::Function& caller = *module.runtime.newFunction(type, "pavo_call_compiled");
  caller.setLinkage(llvm::GlobalValue::ExternalLinkage);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", &caller));
  ir.CreateStore(callWithSpilled(module, ir, caller.getArg(1), caller.getArg(2)), caller.getArg(0));
  ir.CreateRetVoid();
}

} // namespace pavo::codegen
