#include "codegen/ir/function_emitter.h"

#include "codegen/backend/side_exits.h"
#include "codegen/ir/primitives/opaques.h"
#include "codegen/ir/primitives/primitive.h"
#include "runtime/abi/entry.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

namespace pavo::codegen {

using flow::Op;

namespace {

// Several of LLVM's passes take quadratic time in the size of a function.
bool isTooLargeToOptimise(const flow::Function& function) {
  constexpr std::size_t kMostParts = 10'000; // blocks, instructions and operands
  std::size_t size = function.blocks.size();
  forEachInstruction(function, [&](const flow::Instruction& instruction) {
    size += 1 + instruction.operands.size();
  });
  return size > kMostParts;
}

} // namespace

FunctionEmitter::FunctionEmitter(ModuleEmitter& module, const flow::Function& function)
    : module(module), ir(module.module.getContext()), floatChecks(*this), function_(function),
      skipsOptimiser_(!module.options.optimise || module.heat.isCold(function) ||
                      isTooLargeToOptimise(function)),
      code_(*module.direct(function)) {}

const flow::Type& FunctionEmitter::typeOf(const flow::Operand& operand) const {
  return *module.program.typeOf(operand);
}

llvm::Value* FunctionEmitter::allocate(Word bytes, Contents contents) {
  return module.runtime.allocate(ir, bytes, contents, !isLean());
}

void FunctionEmitter::run() {
  if (skipsOptimiser_) {
    code_.addFnAttr(llvm::Attribute::OptimizeNone);
  }
  if (skipsOptimiser_ || function_.isToplevel) {
    code_.addFnAttr(llvm::Attribute::NoInline);
  }
  ir.SetInsertPoint(llvm::BasicBlock::Create(ir.getContext(), "entry", &code_));
  module.debugInfo.describe(function_, code_, ir, sites_.symbol());
  debugScopes_.enter(code_);
  block_ = &function_.entry();
  const Arguments arguments = receiveDirect(module, ir, function_);
  findSharedVariables();
  for (const auto& [box, pointer] : llvm::zip_equal(function_.boxes, arguments.boxes)) {
    boxes_[box] = pointer;
  }
  for (const auto& [parameter, value] : llvm::zip_equal(function_.parameters(), arguments.values)) {
    define(*parameter, value);
  }
  createBlocks();
  for (const flow::Block* block : function_.blocks) {
    emitBlock(*block);
  }
  if (!skipsOptimiser_) {
    llvm::for_each(slowPaths, [](llvm::BasicBlock* block) { markSlowPath(*block); });
  }
  llvm::EliminateUnreachableBlocks(code_);
  sites_.finish();
}

void FunctionEmitter::createBlocks() {
  blocks_ = {ir.GetInsertBlock()};
  for (const flow::Block* block : std::span(function_.blocks).subspan(1)) {
    blocks_.push_back(
        newLanding("b" + llvm::Twine(block->index), block->code.front()->op == Op::Catch ? 2 : 0));
    ir.SetInsertPoint(blocks_.back());
    llvm::SmallVector<llvm::Type*> types;
    for (const flow::Variable* parameter : block->parameters) {
      ir.appendPartTypes(repOf(*parameter->type), types);
    }
    for (llvm::Type* type : types) {
      ir.CreatePHI(type, 2);
    }
  }
}

void FunctionEmitter::emitBlock(const flow::Block& block) {
  block_ = &block;
  llvm::BasicBlock* start = blocks_[block.index];
  const std::size_t earlierSlowPaths = slowPaths.size();
  ir.SetInsertPoint(start);
  if (block.index != 0) {
    start->moveAfter(&code_.back());
    const auto phis = llvm::to_vector_of<llvm::Value*>(llvm::make_pointer_range(start->phis()));
    llvm::ArrayRef<llvm::Value*> parts = phis;
    for (const flow::Variable* parameter : block.parameters) {
      define(*parameter, DatumBuilder::takeParts(repOf(*parameter->type), parts));
    }
  }
  magnitudes.forget();
  upcoming = block.code;
  for (const flow::Instruction* instruction : block.code) {
    instruction_ = instruction;
    upcoming = upcoming.subspan(1);
    if (!floatChecks.canWaitPast(*instruction, block)) {
      floatChecks.flush();
    }
    debugScopes_.prepareFor(*instruction);
    sites_.locate(ir, *instruction);
    emit(*instruction);
    if (module.options.debugInfo) {
      floatChecks.flush(); // so that a debugger stops on the line that has failed
    }
  }
  if (isLean()) {
    slowPaths.truncate(earlierSlowPaths);
  }
}

void FunctionEmitter::emit(const flow::Instruction& instruction) {
  const flow::Variable* result = instruction.result;
  const std::span<const flow::Operand> operands = instruction.operands;
  switch (instruction.op) {
  case Op::Copy:
    return define(*result, read(operands[0]));
  case Op::Assign:
    return store(placeOf(*result), read(operands[0]));
  case Op::Primitive:
  case Op::Rehearse:
    return emitPrimitive(instruction);
  case Op::Count:
    return emitCount(instruction);
  case Op::CursorItem:
  case Op::CursorValue:
    return define(*result, readThroughCursor(*this, instruction, readAll(operands.first(2))));
  case Op::StartCursor:
    cursors_[result] = newSlot(llvm::ArrayType::get(ir.getInt64Ty(), kCursorWords));
    ir.CreateStore(ir.word(0), cursors_[result]);
    return;
  case Op::GetSlot:
  case Op::SetSlot:
    return emitSlotAccess(instruction);
  case Op::AllSlots:
    return define(*result, allSlots(ir, read(operands[0])));
  case Op::HasKind: {
    const Datum value = read(operands[0]);
    const flow::ValueType* type = instruction.valueType;
    return define(*result, Datum::boolean(type != nullptr ? isOfValueType(ir, value, *type)
                                                          : ir.hasKind(value, instruction.kinds)));
  }
  case Op::Free:
    return emitFree(instruction);
  case Op::Part:
    return define(*result, bundles_[operands[0].variable][operands[1].constant.payload]);
  case Op::MakeFunction:
    return define(*result, makeFunction(*instruction.function));
  case Op::Capture:
    return fillClosure(ir, *instruction.function, ir.pointer(read(operands[0])),
                       withBoxes(readAll(operands.subspan(1)), *instruction.function));
  case Op::MakeCollection:
    return define(*result, makeCollection(instruction));
  case Op::Catch:
    return define(*result, caught());
  case Op::CaughtSite:
    return define(*result, Datum::integer(module.runtime.site(ir)));
  case Op::Call:
  case Op::TailCall:
    return emitCall(instruction);
  case Op::Jump:
    return emitJump(instruction);
  case Op::Branch:
    return emitBranch(instruction);
  case Op::Switch:
    return emitSwitch(instruction);
  case Op::Return:
    return emitReturn(readAll(operands));
  case Op::Throw:
  case Op::ThrowNoMatch:
  case Op::ThrowType:
    return emitThrow(instruction);
  case Op::Unreachable:
    ir.CreateUnreachable();
    return;
  case Op::Describe:
  case Op::DescribeLent:
    return debugScopes_.describe(*instruction.described, read(operands[0]));
  case Op::Boundary:
    return;
  }
}

void FunctionEmitter::emitPrimitive(const flow::Instruction& call) {
  const auto arguments = readAll(call.operands);
  const Datum result = Primitive(*this, call, arguments).emit();
  poisonAfter(call, arguments);
  define(*call.result, result);
}

void FunctionEmitter::emitCount(const flow::Instruction& count) {
  const Datum collection = ir.box(read(count.operands[0]));
  if (typeOf(count.operands[0]).is(Kind::ValueOpaque)) {
    return define(*count.result, Datum::integer(ir.flatCount(collection.tag)));
  }
  const flow::Instruction& last = block_->terminator();
  const bool isForPattern = last.op == Op::Switch && last.mentions(*count.result) != 0;
  define(*count.result,
         Datum::integer(isForPattern ? countForPattern(*this, collection, typeOf(count.operands[0]))
                                     : countItems(ir, collection)));
}

void FunctionEmitter::emitSlotAccess(const flow::Instruction& access) {
  const auto operands = readAll(access.operands);
  const Datum result = access.op == Op::GetSlot ? getSlot(ir, access, operands[0])
                                                : setSlot(*this, access, operands);
  poisonAfter(access, operands);
  define(*access.result, result);
}

void FunctionEmitter::emitJump(const flow::Instruction& jump) {
  const flow::Block& target = *jump.targets[0];
  llvm::SmallVector<llvm::Value*> parts;
  const auto arguments = readAll(jump.operands);
  for (const auto& [parameter, argument] : llvm::zip_equal(target.parameters, arguments)) {
    ir.appendParts(ir.convert(argument, repOf(*parameter->type)), parts);
  }
  for (auto [phi, part] : llvm::zip(blocks_[target.index]->phis(), parts)) {
    phi.addIncoming(part, ir.GetInsertBlock());
  }
  ir.CreateBr(blocks_[target.index]);
}

void FunctionEmitter::emitBranch(const flow::Instruction& branch) {
  llvm::MDBuilder metadata(ir.getContext());
  llvm::MDNode* weights = nullptr;
  if (branch.likelihood != core::Likelihood::Unknown) {
    weights = branch.likelihood == core::Likelihood::Likely
                  ? metadata.createLikelyBranchWeights()
                  : metadata.createUnlikelyBranchWeights();
  }
  ir.CreateCondBr(ir.isTruthy(read(branch.operands[0])), blocks_[branch.targets[0]->index],
                  blocks_[branch.targets[1]->index], weights);
}

// On the kind, and then on the payload.
void FunctionEmitter::emitSwitch(const flow::Instruction& choice) {
  const Datum selector = ir.box(read(choice.operands[0]));
  llvm::BasicBlock* otherwise = blocks_[choice.targets.back()->index];
  llvm::SwitchInst* onKind = ir.CreateSwitch(selector.tag, otherwise);
  std::map<Kind, llvm::SwitchInst*> onPayload;
  for (const auto& [value, target] : llvm::zip(choice.cases, choice.targets)) {
    llvm::SwitchInst*& inner = onPayload[value.kind()];
    const bool isKeyword = value.is(Kind::Keyword);
    if (value.kind() <= Kind::True) { // its tag is all of it
      onKind->addCase(ir.word(value.tag), blocks_[target->index]);
      continue;
    }
    Word key = value.payload;
    llvm::Value* base = ir.word(0);
    if (isKeyword) {
      const Names::Place place = module.constants.names.placeOf(value.as<const Name>());
      key = place.offset;
      base = module.constants.address(place.block);
    }
    if (inner == nullptr) {
      ir.SetInsertPoint(ir.newBlock());
      onKind->addCase(ir.word(tags::shape(value.kind())), ir.GetInsertBlock());
      inner = ir.CreateSwitch(isKeyword ? ir.CreateSub(selector.payload, base) : selector.payload,
                              otherwise);
    }
    inner->addCase(ir.word(key), blocks_[target->index]);
  }
}

void FunctionEmitter::emitReturn(llvm::ArrayRef<Datum> results) {
  if (code_.getReturnType()->isVoidTy()) {
    ir.CreateRetVoid();
  } else {
    returnDirect(ir, function_, results);
  }
}

} // namespace pavo::codegen
