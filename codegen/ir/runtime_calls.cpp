#include "codegen/ir/runtime_calls.h"

#include "codegen/backend/long_calls.h"

#include <llvm/Support/FormatVariadic.h>

namespace pavo::codegen {
namespace {

constexpr std::size_t kMostThunkArguments = 4;

// The functions of runtime/abi/entry.h that give a scalar, or part of an argument.
constexpr std::string_view kReadingEntries[] = {
    "pavo_equal",       "pavo_compare",      "pavo_contains",          "pavo_find",
    "pavo_cursor_item", "pavo_cursor_value", "pavo_builtin_ArrGet_try"};

// Selecting instructions takes quadratic time in the length of a block.
constexpr std::size_t kMostStoresInBlock = 64;

llvm::SmallVector<llvm::Type*> typesOf(llvm::ArrayRef<llvm::Value*> values) {
  return llvm::to_vector(llvm::map_range(values, [](llvm::Value* v) { return v->getType(); }));
}

llvm::Value* popObject(DatumBuilder& ir, llvm::Value* list, llvm::BasicBlock* empty) {
  llvm::Value* head = ir.load(ir.getPtrTy(), list, Memory::Runtime);
  ir.expect(ir.CreateIsNotNull(head), empty);
  // The link has no alias tag, as the caller's first store overwrites it.
  ir.store(ir.CreateLoad(ir.getPtrTy(), head), list, Memory::Runtime);
  return head;
}

} // namespace

llvm::Function* RuntimeCalls::newFunction(llvm::FunctionType* type, const llvm::Twine& name) {
  auto* function = llvm::Function::Create(type, llvm::GlobalValue::InternalLinkage, name, module_);
  function->setDoesNotThrow();
  function->setUWTableKind(llvm::UWTableKind::Default);
  function->addFnAttr(llvm::Attribute::NoMerge); // one return address cannot stand for two sites
  return function;
}

llvm::Function* RuntimeCalls::declare(std::string_view symbol, llvm::FunctionType* type) {
  llvm::Function* function = module_.getFunction(symbol);
  if (function == nullptr) {
    function = llvm::Function::Create(type, llvm::GlobalValue::ExternalLinkage, symbol, module_);
    function->setDSOLocal(true);
    function->setDoesNotThrow();
    // Builtins that call back are only ever called through their closures.
    function->addFnAttr(llvm::Attribute::NoCallback);
    function->addFnAttr(llvm::Attribute::NoSync);
    function->addFnAttr(llvm::Attribute::NoMerge);
    if (llvm::is_contained(kReadingEntries, symbol)) {
      markAsReading(*function);
    }
  }
  return function;
}

llvm::Value* RuntimeCalls::variable(llvm::StringRef name) {
  llvm::LLVMContext& context = module_.getContext();
  llvm::Type* unsized = llvm::ArrayType::get(llvm::Type::getInt32Ty(context), 0);
  auto* global = llvm::cast<llvm::GlobalVariable>(module_.getOrInsertGlobal(name, unsized));
  global->setDSOLocal(true);
  return global;
}

llvm::FunctionType* RuntimeCalls::valueFunctionType(llvm::ArrayRef<llvm::Type*> parameters) const {
  DatumBuilder ir(module_.getContext());
  if (!target_.returnsValueInMemory) {
    return llvm::FunctionType::get(ir.pairType(), parameters, false);
  }
  llvm::SmallVector<llvm::Type*> withResult = {ir.getPtrTy()};
  withResult.append(parameters.begin(), parameters.end());
  return llvm::FunctionType::get(ir.getVoidTy(), withResult, false);
}

llvm::FunctionType* RuntimeCalls::uniformType() const {
  DatumBuilder ir(module_.getContext());
  const llvm::SmallVector<llvm::Type*> words(target_.tailCallWords, ir.getInt64Ty());
  return llvm::FunctionType::get(ir.pairType(), words, false);
}

llvm::Function* RuntimeCalls::native(std::string_view symbol) {
  DatumBuilder ir(module_.getContext());
  return declare(symbol, valueFunctionType({ir.getPtrTy(), ir.getInt64Ty(), ir.getInt64Ty()}));
}

llvm::Function* RuntimeCalls::nativeEntry() {
  return llvm::cast<llvm::Function>(
      module_.getOrInsertFunction("pavo_native_entry", uniformType()).getCallee());
}

void RuntimeCalls::setSite(DatumBuilder& ir, llvm::Value* site) {
  ir.store(site, variable("pavo_site"), Memory::Runtime);
}

llvm::Value* RuntimeCalls::site(DatumBuilder& ir) {
  return ir.load(ir.getInt64Ty(), variable("pavo_site"), Memory::Runtime);
}

llvm::Value* RuntimeCalls::quotedLoans(DatumBuilder& ir) {
  return ir.load(ir.getInt64Ty(), variable("pavo_quoted_loans"), Memory::Runtime);
}

llvm::Value* RuntimeCalls::arguments(DatumBuilder& ir, Word count) {
  mostArguments_ = std::max(mostArguments_, count);
  return ir.load(ir.getPtrTy(), variable("pavo_arguments"), Memory::Runtime);
}

void RuntimeCalls::clearArguments(DatumBuilder& ir, Word firstWord, Word endWord) {
  if (firstWord >= endWord) {
    return;
  }
  llvm::Value* buffer = arguments(ir, 0);
  if (endWord - firstWord > 2 * kMostThunkArguments) {
    ir.CreateMemSet(ir.wordAt(buffer, firstWord), ir.getInt8(0),
                    (endWord - firstWord) * sizeof(Word), llvm::Align(sizeof(Word)));
    return;
  }
  for (Word index = firstWord; index < endWord; ++index) {
    ir.store(ir.word(0), ir.wordAt(buffer, index), Memory::Runtime);
  }
}

llvm::CallInst* RuntimeCalls::call(DatumBuilder& ir, std::string_view symbol, llvm::Type* result,
                                   llvm::ArrayRef<llvm::Value*> arguments) {
  auto* type = llvm::FunctionType::get(result, typesOf(arguments), false);
  return ir.CreateCall(declare(symbol, type), arguments);
}

Datum RuntimeCalls::callForValue(DatumBuilder& ir, std::string_view symbol,
                                 llvm::ArrayRef<llvm::Value*> arguments) {
  return callForValue(ir, declare(symbol, valueFunctionType(typesOf(arguments))), arguments);
}

Datum RuntimeCalls::callForValue(DatumBuilder& ir, llvm::Value* function,
                                 llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::FunctionType* type = valueFunctionType(typesOf(arguments));
  if (!target_.returnsValueInMemory) {
    return ir.fromPair(ir.CreateCall(type, function, arguments));
  }
  llvm::BasicBlock& entry = ir.GetInsertBlock()->getParent()->getEntryBlock();
  llvm::Value* result = llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(ir.pairType());
  llvm::SmallVector<llvm::Value*> withResult = {result};
  withResult.append(arguments.begin(), arguments.end());
  ir.CreateLifetimeStart(result);
  ir.CreateCall(type, function, withResult);
  const Datum value = ir.loadValue(result, Memory::Runtime);
  ir.CreateLifetimeEnd(result);
  return value;
}

void RuntimeCalls::reportUncaught(DatumBuilder& ir, const Datum& thrown) {
  callFatal(ir, "pavo_uncaught", {thrown.tag, thrown.payload});
}

void RuntimeCalls::callFatal(DatumBuilder& ir, std::string_view symbol,
                             llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::Function* report = call(ir, symbol, ir.getVoidTy(), arguments)->getCalledFunction();
  report->setDoesNotReturn();
  report->addFnAttr(llvm::Attribute::Cold);
  ir.CreateUnreachable();
}

Datum RuntimeCalls::passInBuffer(DatumBuilder& ir, const NativeCall& call,
                                 llvm::ArrayRef<Datum> arguments, llvm::Value* fatalSite) {
  llvm::Value* buffer = this->arguments(ir, arguments.size());
  for (const auto& [index, argument] : llvm::enumerate(arguments)) {
    ir.storeValue(argument, ir.wordAt(buffer, 2 * index), Memory::Runtime);
    if ((index + 1) % kMostStoresInBlock == 0) {
      llvm::BasicBlock* next = ir.newBlock();
      ir.CreateBr(next);
      ir.SetInsertPoint(next);
    }
  }
  const Datum result = callForValue(ir, native(call.symbol),
                                    {buffer, ir.word(arguments.size()), ir.word(call.extra)});
  clearArguments(ir, 0, 2 * arguments.size());
  if (call.onlyReads) {
    markAsReading(*native(call.symbol));
  }
  if (fatalSite != nullptr) {
    llvm::BasicBlock* thrown = ir.newBlock("thrown");
    ir.expect(ir.hasBits(result.tag, tags::kThrown, 0), thrown);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir);
    ir.SetInsertPoint(thrown);
    setSite(ir, fatalSite);
    reportUncaught(ir, result);
  }
  return result;
}

// Goes on if it declines. A reading also takes its access.
void RuntimeCalls::returnByShortcut(DatumBuilder& ir, const NativeCall& call,
                                    llvm::ArrayRef<Datum> arguments) {
  llvm::SmallVector<llvm::Value*, 6> words;
  for (const Datum& argument : call.onlyReads ? arguments.take_front(2) : arguments) {
    ir.appendParts(argument, words);
  }
  if (call.onlyReads) {
    words.push_back(ir.word(call.extra));
  }
  const Datum result = callForValue(ir, call.shortcut, words);
  llvm::BasicBlock* declined = ir.newBlock("declined");
  ir.expect(ir.hasBits(result.tag, tags::kThrown, 0), declined);
  ir.CreateRet(ir.toPair(result));
  ir.SetInsertPoint(declined);
}

// One instruction a call keeps slow paths small. LLVM inlines the thunks of those that are hot.
llvm::Function* RuntimeCalls::thunk(const NativeCall& call, std::size_t count, bool isFatal) {
  const std::string name =
      llvm::formatv("{0}.{1}.{2}{3}", call.symbol, count, call.extra, isFatal ? ".fatal" : "");
  if (llvm::Function* existing = module_.getFunction(name)) {
    return existing;
  }
  DatumBuilder ir(module_.getContext());
  const llvm::SmallVector<llvm::Type*> words(2 * count + (isFatal ? 1 : 0), ir.getInt64Ty());
  llvm::Function* function =
      newFunction(llvm::FunctionType::get(ir.pairType(), words, false), name);
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", function));
  llvm::SmallVector<Datum> arguments;
  for (unsigned index = 0; index < count; ++index) {
    arguments.push_back(
        Datum::tagged(function->getArg(2 * index), function->getArg(2 * index + 1)));
  }
  if (!call.shortcut.empty()) {
    returnByShortcut(ir, call, arguments);
  }
  llvm::Value* site = isFatal ? function->getArg(2 * count) : nullptr;
  ir.CreateRet(ir.toPair(passInBuffer(ir, call, arguments, site)));
  return function;
}

Datum RuntimeCalls::callNative(DatumBuilder& ir, const NativeCall& call,
                               llvm::ArrayRef<Datum> arguments, llvm::Value* fatalSite,
                               bool isCold) {
  if (arguments.size() > kMostThunkArguments) {
    return passInBuffer(ir, call, arguments, fatalSite);
  }
  llvm::SmallVector<llvm::Value*> words;
  for (const Datum& argument : arguments) {
    ir.appendParts(ir.box(argument), words);
  }
  if (fatalSite != nullptr) {
    words.push_back(fatalSite);
  }
  llvm::CallInst* result =
      ir.CreateCall(thunk(call, arguments.size(), fatalSite != nullptr), words);
  if (isCold) {
    result->setIsNoInline();
    result->addFnAttr(llvm::Attribute::Cold);
  }
  return ir.fromPair(result);
}

llvm::Value* RuntimeCalls::numberedTypes(DatumBuilder& ir) {
  return ir.load(ir.getPtrTy(), variable("pavo_numbered_types"), Memory::Closures);
}

llvm::Value* RuntimeCalls::freeList(DatumBuilder& ir, llvm::Value* granules, Contents contents,
                                    llvm::StringRef lists) {
  llvm::Value* index = ir.CreateAdd(granules, ir.word(Word(contents) * (kMaxSmallGranules + 1)));
  return ir.CreateGEP(ir.getPtrTy(), variable(lists), index);
}

// The link has no alias tag, so it is stored after all reads of the object, whatever theirs are.
void RuntimeCalls::free(DatumBuilder& ir, llvm::Value* object, llvm::Value* granules,
                        Contents contents) {
  llvm::Value* list = freeList(ir, granules, contents);
  ir.CreateStore(ir.load(ir.getPtrTy(), list, Memory::Runtime), object);
  ir.store(object, list, Memory::Runtime);
}

llvm::Value* RuntimeCalls::takeFresh(DatumBuilder& ir, llvm::Value* granules, Contents contents,
                                     llvm::BasicBlock* otherwise) {
  return popObject(ir, freeList(ir, granules, contents, "pavo_fresh_lists"), otherwise);
}

llvm::Value* RuntimeCalls::allocate(DatumBuilder& ir, Word bytes, Contents contents,
                                    bool inlinesFastPath) {
  const auto refill = [&] {
    llvm::CallInst* object =
        call(ir, "pavo_allocate", ir.getPtrTy(), {ir.word(bytes), ir.word(Word(contents))});
    // The collector moves nothing.
    object->setMetadata(llvm::LLVMContext::MD_tbaa, ir.aliasTag(Memory::Runtime));
    return object;
  };
  const Word granules = llvm::divideCeil(bytes, kGranule);
  if (!inlinesFastPath || granules > kMaxSmallGranules) {
    return refill();
  }
  llvm::BasicBlock* empty = ir.newBlock("refill");
  llvm::Value* head = popObject(ir, freeList(ir, ir.word(granules), contents), empty);
  Join object(ir, Rep::Int);
  object.add(Datum::integer(ir.address(head)));
  ir.SetInsertPoint(empty);
  object.add(Datum::integer(ir.address(refill())));
  return ir.pointer(object.finish());
}

} // namespace pavo::codegen
