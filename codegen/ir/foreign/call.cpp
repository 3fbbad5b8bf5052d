// The call has taken over or shared each argument, so nothing updates one in place while C reads
// it. But C may hide its pointers from the collector, so each is used once more at the very end.
#include "codegen/ir/foreign/call.h"

#include "codegen/ir/foreign/symbols.h"
#include "codegen/ir/foreign/thunks.h"
#include "codegen/ir/foreign/words.h"

#include <llvm/IR/InlineAsm.h>

namespace pavo::codegen {
namespace {

using foreign::Shape;

class CallOfC {
public:
  CallOfC(FunctionEmitter& function, foreign::Declaration callee, OriginId origin)
      : function_(function), module_(function.module), ir_(function.ir), callee_(callee),
        origin_(origin) {}

  Datum emit(std::span<const flow::Operand> operands, llvm::ArrayRef<Datum> values) {
    convertArguments(operands, values);
    lendFunctions();
    llvm::Value* error = callee_.givesErrno() ? clearErrno() : nullptr;
    llvm::Value* result = callFunction();
    if (error != nullptr) {
      error = ir_.CreateSExt(ir_.CreateLoad(ir_.getInt32Ty(), error), ir_.getInt64Ty());
    }
    endLoans();
    if (module_.program.hasCallbacks) {
      resumePendingThrow();
    }
    const Datum converted = gatherResults(result, error);
    keepArgumentsAlive();
    return converted;
  }

private:
  struct Argument {
    foreign::Type type;
    Datum value; // nothing for an `:out`
    llvm::Value* word;
    const flow::Function* known = nullptr; // if `value` can be no other function
    llvm::Value* own = nullptr;            // see `pavo_lend_own`
    llvm::Value* ownThunk = nullptr;
  };

  auto raiser() {
    return [this](const Datum& thrown) { function_.raise(thrown, function_.site(origin_)); };
  }

  void convertArguments(std::span<const flow::Operand> operands, llvm::ArrayRef<Datum> values) {
    std::size_t next = 0;
    for (const foreign::Type type : callee_.type().parameters()) {
      if (type.is(Shape::Out)) {
        arguments_.push_back({type, {}, makeOut(type.element())});
      } else {
        const Datum& value = values[next];
        arguments_.push_back({type, value, toWord(module_, ir_, type, value, raiser()),
                              function_.typeOf(operands[next]).function});
        ++next;
      }
    }
  }

  // A scalar is in the frame; an aggregate may be of any size.
  llvm::Value* makeOut(foreign::Type element) {
    if (element.isAggregate()) {
      return module_.runtime.call(ir_, "pavo_make_out", ir_.getInt64Ty(), ir_.word(element.size()));
    }
    llvm::BasicBlock& entry = ir_.GetInsertBlock()->getParent()->getEntryBlock();
    llvm::Value* slot = llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(ir_.getInt64Ty());
    ir_.CreateStore(ir_.word(0), slot);
    return ir_.address(slot);
  }

  Datum readOut(foreign::Type element, llvm::Value* address) {
    if (element.isAggregate()) {
      return callWithType(module_, ir_, "pavo_read_out", element, address, raiser());
    }
    llvm::Value* stored =
        ir_.CreateLoad(storedType(ir_, element), ir_.CreateIntToPtr(address, ir_.getPtrTy()));
    return fromWord(module_, ir_, element, widen(ir_, element, stored), raiser());
  }

  void lendFunctions() {
    for (Argument& argument : arguments_) {
      if (argument.type.is(Shape::Function)) {
        const Datum value = argument.value = ir_.box(argument.value);
        argument.own = newRecord(module_, module_.newSymbol("pavo_loan"));
        argument.ownThunk = emitCallbackThunk(module_, argument.type, argument.known, argument.own);
        llvm::Function* thunk = emitCallbackThunk(module_, argument.type, argument.known);
        argument.word = module_.runtime.call(ir_, "pavo_lend_own", ir_.getInt64Ty(),
                                             {argument.own, argument.ownThunk, value.tag,
                                              value.payload, thunk, function_.site(origin_)});
      }
    }
  }

  void endLoans() {
    for (const Argument& argument : arguments_) {
      if (argument.type.is(Shape::Function)) {
        module_.runtime.call(ir_, "pavo_end_own_loan", ir_.getVoidTy(),
                             {argument.own, argument.ownThunk, argument.value.tag, argument.word});
      }
    }
  }

  // Gives its address.
  llvm::Value* clearErrno() {
    llvm::Value* place = module_.runtime.call(ir_, "pavo_errno_place", ir_.getPtrTy(), {});
    ir_.CreateStore(ir_.getInt32(0), place);
    return place;
  }

  llvm::Value* callFunction() {
    llvm::FunctionType* prototype = prototypeOf(ir_, callee_.type());
    llvm::SmallVector<llvm::Value*> passed;
    for (const Argument& argument : arguments_) {
      llvm::Value* value = departing(module_.target, ir_, argument.type, argument.word);
      const bool isPromoted =
          passed.size() >= prototype->getNumParams() && argument.type.is(Shape::Float);
      passed.push_back(isPromoted ? ir_.CreateFPExt(value, ir_.getDoubleTy()) : value);
    }
    llvm::CallInst* call = ir_.CreateCall(prototype, addressOfExtern(module_, callee_), passed);
    call->addFnAttr(llvm::Attribute::NoBuiltin);
    return arriving(ir_, callee_.type().result(), call);
  }

  void resumePendingThrow() {
    llvm::Value* pending =
        ir_.load(ir_.getPtrTy(), module_.runtime.variable("pavo_pending_throw"), Memory::Runtime);
    llvm::BasicBlock* thrown = ir_.newBlock("callback_threw");
    ir_.expect(ir_.CreateIsNull(pending), thrown);
    const llvm::IRBuilderBase::InsertPointGuard resume(ir_);
    ir_.SetInsertPoint(thrown);
    function_.relay(module_.runtime.callForValue(ir_, "pavo_take_pending_throw", {}));
  }

  Datum gatherResults(llvm::Value* result, llvm::Value* error) {
    llvm::SmallVector<Datum> items = {
        fromWord(module_, ir_, callee_.type().result(), result, raiser())};
    for (const Argument& argument : arguments_) {
      if (argument.type.is(Shape::Out)) {
        items.push_back(readOut(argument.type.element(), argument.word));
      }
    }
    if (error != nullptr) {
      items.push_back(Datum::integer(error));
    }
    return items.size() == 1 ? items[0] : function_.makeSequence(Kind::Array, items);
  }

  // A result may point into an argument, so that includes the time that it takes to convert it.
  void keepArgumentsAlive() {
    auto* type = llvm::FunctionType::get(ir_.getVoidTy(), {ir_.getInt64Ty()}, false);
    for (const Argument& argument : arguments_) {
      const bool isInHeap = argument.type.is(Shape::String) || argument.type.is(Shape::Bytes) ||
                            (argument.type.is(Shape::Out) && argument.type.element().isAggregate());
      if (isInHeap || argument.type.is(Shape::Pointer)) {
        ir_.CreateCall(llvm::InlineAsm::get(type, "", "r", /*hasSideEffects=*/true),
                       isInHeap ? argument.word : ir_.box(argument.value).payload);
      }
    }
  }

  FunctionEmitter& function_;
  ModuleEmitter& module_;
  DatumBuilder& ir_;
  foreign::Declaration callee_;
  OriginId origin_;
  std::vector<Argument> arguments_; // `callee_` keeps their types alive
};

} // namespace

Datum emitCallOfC(FunctionEmitter& function, foreign::Declaration callee,
                  std::span<const flow::Operand> operands, llvm::ArrayRef<Datum> values,
                  OriginId origin) {
  return CallOfC(function, callee, origin).emit(operands, values);
}

} // namespace pavo::codegen
