#include "codegen/ir/foreign/thunks.h"

#include "codegen/ir/convention.h"
#include "codegen/ir/foreign/words.h"
#include "runtime/foreign/callback.h"

namespace pavo::codegen {
namespace {

void startCode(DatumBuilder& ir, llvm::Function& function) {
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "", &function));
}

// If LLVM inlines a function here, its calls keep their sites only if this is described too.
void describeAsEntry(ModuleEmitter& module, DatumBuilder& ir, const flow::Function* known) {
  if (known != nullptr) {
    module.debugInfo.describe(*known, *ir.GetInsertBlock()->getParent(), ir);
  }
}

llvm::Value* functionSlotOf(DatumBuilder& ir, llvm::Value* record) {
  return ir.wordAt(record, offsetof(foreign::Callback, function) / sizeof(Word));
}

llvm::Value* siteSlotOf(DatumBuilder& ir, llvm::Value* record) {
  return ir.wordAt(record, offsetof(foreign::Callback, site) / sizeof(Word));
}

// A foreign::Body, whose frame has a word for each argument.
llvm::Function* emitBody(ModuleEmitter& module, foreign::Type type, const flow::Function* known) {
  DatumBuilder ir(module.module.getContext());
  llvm::Function* body = module.runtime.newFunction(
      llvm::FunctionType::get(ir.getInt64Ty(), {ir.getPtrTy(), ir.getPtrTy()}, false),
      module.newSymbol("pavo_callback_body"));
  body->addFnAttr(llvm::Attribute::AlwaysInline);
  startCode(ir, *body);
  describeAsEntry(module, ir, known);
  llvm::Value* record = body->getArg(0);
  const auto finishInRuntime = [&](const Datum& outcome) {
    ir.CreateRet(module.runtime.call(
        ir, "pavo_callback_result", ir.getInt64Ty(),
        {record, ir.word(type.result().encoding().payload), outcome.tag, outcome.payload}));
  };

  module.runtime.setSite(ir, ir.load(ir.getInt64Ty(), siteSlotOf(ir, record), Memory::Runtime));
  llvm::SmallVector<Datum> arguments;
  for (const foreign::Type parameter : type.parameters()) {
    llvm::Value* word =
        ir.CreateLoad(ir.getInt64Ty(), ir.wordAt(body->getArg(1), arguments.size()));
    arguments.push_back(fromWord(module, ir, parameter, word, finishInRuntime));
  }
  const Datum function = ir.loadValue(functionSlotOf(ir, record), Memory::Runtime);
  llvm::Value* entry = known != nullptr ? module.entry(*known) : nullptr;
  const Datum outcome =
      ir.fromPair(callClosure(module, ir, ir.pointer(function), entry, arguments));

  if (const auto word = tryToWord(ir, type.result(), outcome)) {
    llvm::BasicBlock* unusual = ir.newBlock("unusual");
    ir.expect(ir.CreateLogicalAnd(ir.hasBits(outcome.tag, tags::kThrown, 0), word->holds), unusual);
    ir.CreateRet(word->result);
    ir.SetInsertPoint(unusual);
  }
  finishInRuntime(outcome);
  return body;
}

// Puts the thunk's arguments in a new frame.
llvm::Value* makeFrame(DatumBuilder& ir, foreign::Type type) {
  llvm::Function& thunk = *ir.GetInsertBlock()->getParent();
  llvm::BasicBlock& entry = thunk.getEntryBlock();
  llvm::Value* frame =
      llvm::IRBuilder<>(&entry, entry.begin())
          .CreateAlloca(llvm::ArrayType::get(ir.getInt64Ty(), thunk.arg_size() + 1));
  for (const auto& [index, parameter] : llvm::enumerate(type.parameters())) {
    ir.CreateStore(arriving(ir, parameter, thunk.getArg(index)), ir.wordAt(frame, index));
  }
  return frame;
}

void returnToC(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type, llvm::Value* word) {
  if (type.result().is(foreign::Shape::Void)) {
    ir.CreateRetVoid();
  } else {
    ir.CreateRet(departing(module.target, ir, type.result(), word));
  }
}

void callThroughRuntime(ModuleEmitter& module, DatumBuilder& ir, foreign::Type type,
                        llvm::Value* record, llvm::Function* body, llvm::Value* frame) {
  llvm::CallInst* word =
      module.runtime.call(ir, "pavo_call_back", ir.getInt64Ty(), {record, body, frame});
  word->getCalledFunction()->removeFnAttr(llvm::Attribute::NoCallback);
  word->getCalledFunction()->removeFnAttr(llvm::Attribute::NoSync);
  returnToC(module, ir, type, word);
}

llvm::Value* enteredCallback(ModuleEmitter& module, DatumBuilder& ir) {
  auto* variable = llvm::cast<llvm::GlobalVariable>(
      module.module.getOrInsertGlobal("pavo_entered_callback", ir.getPtrTy()));
  variable->setThreadLocalMode(llvm::GlobalValue::LocalExecTLSModel);
  variable->setDSOLocal(true);
  return ir.CreateLoad(ir.getPtrTy(), ir.CreateThreadLocalAddress(variable));
}

llvm::Value* isGateOpen(ModuleEmitter& module, DatumBuilder& ir) {
  llvm::Value* gate = module.runtime.variable("pavo_callback_gate");
  const auto field = [&](Word offset) {
    return ir.load(ir.getInt64Ty(), ir.wordAt(gate, offset / sizeof(Word)), Memory::Runtime);
  };
  llvm::Value* here = ir.address(ir.CreateAlloca(ir.getInt64Ty()));
  llvm::Value* height = ir.CreateSub(here, field(offsetof(foreign::Gate, low)));
  return ir.CreateICmpULT(height, field(offsetof(foreign::Gate, size)));
}

llvm::Value* isLent(DatumBuilder& ir, llvm::Value* record) {
  llvm::Value* slot = ir.wordAt(record, offsetof(foreign::Callback, use) / sizeof(Word));
  return ir.CreateICmpEQ(ir.load(ir.getInt64Ty(), slot, Memory::Runtime),
                         ir.word(Word(foreign::Callback::Use::Lent)));
}

} // namespace

llvm::GlobalVariable* newRecord(ModuleEmitter& module, const std::string& name) {
  auto* type = llvm::ArrayType::get(llvm::Type::getInt64Ty(module.module.getContext()),
                                    sizeof(foreign::Callback) / sizeof(Word));
  return new llvm::GlobalVariable(module.module, type, false, llvm::GlobalValue::InternalLinkage,
                                  llvm::Constant::getNullValue(type), name);
}

llvm::Function* emitCallbackThunk(ModuleEmitter& module, foreign::Type type,
                                  const flow::Function* known, llvm::Value* own) {
  DatumBuilder ir(module.module.getContext());
  llvm::Function* body = emitBody(module, type, known);
  llvm::Function* thunk =
      module.runtime.newFunction(prototypeOf(ir, type), module.newSymbol("pavo_callback"));
  startCode(ir, *thunk);
  describeAsEntry(module, ir, known);
  llvm::Value* record = own != nullptr ? own : enteredCallback(module, ir);
  llvm::BasicBlock* closed = ir.newBlock("closed");
  ir.expect(isGateOpen(module, ir), closed);
  if (own != nullptr) {
    ir.expect(isLent(ir, own), closed);
  }
  // Each way has its own frame, so that this one can stay in registers.
  returnToC(module, ir, type, ir.CreateCall(body, {record, makeFrame(ir, type)}));
  ir.SetInsertPoint(closed);
  callThroughRuntime(module, ir, type, record, body, makeFrame(ir, type));
  return thunk;
}

void emitExportThunk(ModuleEmitter& module, foreign::Declaration function, llvm::Function& thunk,
                     llvm::Value* record) {
  DatumBuilder ir(module.module.getContext());
  const foreign::Type type = function.type();
  llvm::Function* body = emitBody(module, type, nullptr);
  thunk.setDSOLocal(true);
  thunk.setUWTableKind(llvm::UWTableKind::Default);
  startCode(ir, thunk);
  callThroughRuntime(module, ir, type, record, body, makeFrame(ir, type));
}

void fillRecord(DatumBuilder& ir, llvm::Value* record, const Datum& function, llvm::Value* site) {
  ir.storeValue(function, functionSlotOf(ir, record), Memory::Runtime);
  ir.store(site, siteSlotOf(ir, record), Memory::Runtime);
}

} // namespace pavo::codegen
