#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

constexpr KindSet kUnallocated = KindSet::numbers() | KindSet::bools() | Kind::Nil | Kind::Char;

} // namespace

Primitive::Primitive(FunctionEmitter& function, const flow::Instruction& call,
                     llvm::SmallVector<Datum, 6> arguments)
    : function(function), ir(function.ir), call(call), arguments(std::move(arguments)),
      result_(ir, repOf(*call.result->type)) {}

Datum Primitive::emit() {
  // The cold paths branch off before any check that this call adds.
  FloatChecks earlierChecks = function.floatChecks;
  const bool isInline =
      !call.result->type->isNothing() &&
      (emitRehearsal(*this) || emitArithmetic(*this) || emitIntPrimitive(*this) ||
       emitFloatPrimitive(*this) || emitComparison(*this) || emitScalarPrimitive(*this) ||
       emitOpaquePrimitive(*this) || emitRecordPrimitive(*this) || emitStringKeyPrimitive(*this) ||
       emitSetPrimitive(*this) || emitCollectionPrimitive(*this) || emitForeignPrimitive(*this));
  if (!isInline) {
    function.floatChecks.flush();
    give(callRuntime(false));
  }
  if (slowPath_ != nullptr) {
    function.slowPaths.push_back(slowPath_);
    ir.SetInsertPoint(slowPath_);
    earlierChecks.checkOnColdPath();
    give(callRuntime(true));
  }
  if (errorPath_ != nullptr) {
    ir.SetInsertPoint(errorPath_);
    if (call.canThrow) {
      earlierChecks.checkOnColdPath();
      callRuntime(true);
    }
    ir.CreateUnreachable();
  }
  return result_.finish();
}

llvm::BasicBlock* Primitive::slowPath() {
  return slowPath_ = slowPath_ != nullptr ? slowPath_ : ir.newBlock("slow");
}

llvm::BasicBlock* Primitive::errorPath() {
  return errorPath_ = errorPath_ != nullptr ? errorPath_ : ir.newBlock("error");
}

void Primitive::guardAgainstOverflow(llvm::Value* fits) {
  if (hasDefault()) {
    guard(fits);
  } else {
    function.expectNoOverflow(fits, site());
  }
}

llvm::BasicBlock* Primitive::callRuntimeUnless(llvm::Value* condition) {
  function.floatChecks.flush();
  llvm::BasicBlock* inlined = ir.newBlock();
  llvm::BasicBlock* called = ir.newBlock();
  ir.CreateCondBr(condition, inlined, called);
  ir.SetInsertPoint(called);
  give(callRuntime(false));
  ir.SetInsertPoint(inlined);
  return called;
}

Datum Primitive::argumentAs(std::size_t index, Kind kind) {
  if (call.canThrow && !typeOf(index).is(kind)) {
    ir.expect(ir.hasKind(arguments[index], kind), errorPath());
  }
  return ir.convert(arguments[index], repOf(*function.module.program.types.of(kind)));
}

void Primitive::unlessOwned(const Datum& collection, llvm::function_ref<void()> emit) {
  llvm::BasicBlock* shared = ir.newBlock("shared");
  ir.expect(ir.hasBits(collection.tag, tags::kOwned, tags::kOwned), shared);
  function.slowPaths.push_back(shared);
  const llvm::IRBuilderBase::InsertPointGuard comeBack(ir);
  ir.SetInsertPoint(shared);
  emit();
}

// An item that is taken to be updated is fast only if its container is owned. Once that is certain
// it keeps its tag as it is, and LLVM can see that putting it back changes nothing.
bool Primitive::giveSlot(const Datum& collection, llvm::function_ref<Datum(Access)> load) {
  if (call.access != Access::Take || !call.result->isUpdated) {
    return give(load(call.access));
  }
  unlessOwned(collection, [&] { give(load(Access::Take)); });
  return give(load(Access::Peek));
}

bool Primitive::give(const Datum& result) {
  result_.add(result);
  return true;
}

llvm::BasicBlock* Primitive::blockGiving(const Datum& result) {
  const llvm::IRBuilderBase::InsertPointGuard comeBack(ir);
  llvm::BasicBlock* block = ir.newBlock();
  ir.SetInsertPoint(block);
  give(result);
  return block;
}

Datum Primitive::callRuntime(bool isCold) {
  if (!isCold && !function.isLean() && !call.result->type->isNothing()) {
    if (const std::optional<Datum> result = callSearch(*this)) {
      return *result;
    }
  }
  RuntimeCalls& runtime = function.module.runtime;
  NativeCall native{call.builtin->symbol};
  if (call.access != Access::Share && call.result->type->mayBeOwned()) {
    if (call.is(BuiltinId::ArrGet) || call.is(BuiltinId::MapGet)) {
      native = {call.is(BuiltinId::ArrGet) ? "pavo_array_get" : "pavo_map_get", Word(call.access)};
    }
  }
  native.onlyReads =
      call.builtin->slot == Slot::Reads ||
      (call.builtin->dependsOnlyOnArguments() && call.builtin->result.within(kUnallocated));
  if (call.builtin->calling == Calling::Shortcut) {
    native.shortcut = std::string(call.builtin->symbol) + "_try";
  }
  if (call.builtin->has(Builtin::NeedsSite)) {
    runtime.setSite(ir, site());
  }
  const bool isFatal = call.canThrow && function.leavesReportToHelpers();
  const Datum result =
      runtime.callNative(ir, native, arguments, isFatal ? site() : nullptr, isCold);
  if (call.canThrow && !isFatal) {
    function.raiseIfThrown(result, site());
  }
  return result;
}

} // namespace pavo::codegen
