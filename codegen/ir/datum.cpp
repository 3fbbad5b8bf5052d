#include "codegen/ir/datum.h"

#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/MDBuilder.h>

namespace pavo::codegen {

Rep repOf(const flow::Type& type) {
  if (type.is(Kind::Int)) {
    return Rep::Int;
  }
  if (type.is(Kind::Float)) {
    return Rep::Float;
  }
  return !type.isNothing() && type.kinds.within(KindSet::bools()) ? Rep::Bool : Rep::Tagged;
}

llvm::Type* DatumBuilder::payloadType(Rep rep) {
  if (rep == Rep::Float) {
    return getDoubleTy();
  }
  return rep == Rep::Bool ? getInt1Ty() : getInt64Ty();
}

Datum DatumBuilder::convert(const Datum& datum, Rep rep) {
  if (datum.rep == rep) {
    return datum;
  }
  if (rep == Rep::Tagged) {
    if (datum.rep == Rep::Bool) {
      llvm::Value* tag = CreateAdd(toWord(datum.payload), word(tags::shape(Kind::False)));
      return Datum::tagged(tag, word(0));
    }
    if (datum.rep == Rep::Int) {
      return Datum::tagged(word(tags::shape(Kind::Int)), datum.payload);
    }
    return Datum::tagged(word(tags::shape(Kind::Float)), toWord(withoutNegativeZero(datum)));
  }
  const Datum boxed = box(datum);
  if (rep == Rep::Bool) {
    return Datum::boolean(CreateICmpEQ(boxed.tag, word(tags::shape(Kind::True))));
  }
  return {rep, nullptr, fromWord(boxed.payload, payloadType(rep))};
}

llvm::Value* DatumBuilder::withoutNegativeZero(const Datum& number) {
  return number.mayBeNegativeZero
             ? CreateFAdd(number.payload, llvm::ConstantFP::get(getDoubleTy(), 0.0))
             : number.payload;
}

llvm::Value* DatumBuilder::toPair(const Datum& datum) {
  const Datum boxed = box(datum);
  llvm::Value* pair = CreateInsertValue(llvm::PoisonValue::get(pairType()), boxed.tag, 0);
  return CreateInsertValue(pair, boxed.payload, 1);
}

Datum DatumBuilder::fromPair(llvm::Value* pair) {
  llvm::Value* tag = CreateExtractValue(pair, 0);
  return Datum::tagged(tag, CreateExtractValue(pair, 1));
}

void DatumBuilder::appendParts(const Datum& datum, llvm::SmallVectorImpl<llvm::Value*>& parts) {
  if (datum.rep == Rep::Tagged) {
    parts.push_back(datum.tag);
  }
  parts.push_back(datum.payload);
}

void DatumBuilder::appendPartTypes(Rep rep, llvm::SmallVectorImpl<llvm::Type*>& types) {
  types.append(rep == Rep::Tagged ? 2 : 1, payloadType(rep));
}

Datum DatumBuilder::takeParts(Rep rep, llvm::ArrayRef<llvm::Value*>& parts) {
  const Datum datum = rep == Rep::Tagged ? Datum::tagged(parts[0], parts[1])
                                         : Datum{rep, nullptr, parts[0], rep == Rep::Float};
  parts = parts.drop_front(rep == Rep::Tagged ? 2 : 1);
  return datum;
}

llvm::Value* DatumBuilder::toWord(llvm::Value* part) {
  return part->getType()->isIntegerTy() ? CreateZExt(part, getInt64Ty())
                                        : CreateBitOrPointerCast(part, getInt64Ty());
}

llvm::Value* DatumBuilder::fromWord(llvm::Value* word, llvm::Type* type) {
  return type->isIntegerTy() ? CreateTrunc(word, type) : CreateBitOrPointerCast(word, type);
}

llvm::Value* DatumBuilder::isTruthy(const Datum& datum) {
  if (datum.rep == Rep::Tagged) {
    return CreateICmpUGT(datum.tag, word(tags::shape(Kind::False)));
  }
  return datum.rep == Rep::Bool ? datum.payload : getTrue();
}

llvm::Value* DatumBuilder::hasKind(const Datum& datum, KindSet kinds) {
  llvm::Value* tag = box(datum).tag;
  if (kinds.isSingle()) {
    // Compiled code sees no origins, so a scalar's tag is nothing but its kind.
    const Word mask = kinds.first() <= Kind::Char ? ~Word{0} : tags::kKindMask;
    return hasBits(tag, mask, tags::shape(kinds.first()));
  }
  return CreateTrunc(CreateLShr(word(kinds.bits()), CreateAnd(tag, tags::kKindMask)), getInt1Ty());
}

llvm::Value* DatumBuilder::hasBits(llvm::Value* tag, Word mask, Word bits) {
  return CreateICmpEQ(mask == ~Word{0} ? tag : CreateAnd(tag, mask), word(bits));
}

llvm::Value* DatumBuilder::room(llvm::Value* tag) {
  return CreateAnd(CreateLShr(tag, tags::kRoomShift), tags::kMaxRoom);
}

llvm::Value* DatumBuilder::conceal(llvm::Value* word) {
  auto* type = llvm::FunctionType::get(getInt64Ty(), {getInt64Ty()}, false);
  llvm::CallInst* result =
      CreateCall(llvm::InlineAsm::get(type, "", "=r,0", /*hasSideEffects=*/true), {word});
  result->setOnlyAccessesInaccessibleMemory();
  result->setDoesNotThrow();
  result->addFnAttr(llvm::Attribute::WillReturn);
  return result;
}

llvm::Value* DatumBuilder::wordAt(llvm::Value* base, Word index) {
  return index == 0 ? base : CreateConstInBoundsGEP1_64(getInt64Ty(), base, index);
}

llvm::Value* DatumBuilder::valueAt(llvm::Value* base, llvm::Value* index) {
  return CreateInBoundsGEP(pairType(), base, index);
}

llvm::MDNode* DatumBuilder::aliasTag(Memory memory) {
  llvm::MDBuilder metadata(getContext());
  llvm::MDNode* type = metadata.createTBAAScalarTypeNode(std::to_string(static_cast<int>(memory)),
                                                         metadata.createTBAARoot("pavo"));
  return metadata.createTBAAStructTagNode(type, type, 0);
}

llvm::Value* DatumBuilder::load(llvm::Type* type, llvm::Value* address, Memory memory) {
  llvm::LoadInst* load = CreateLoad(type, address);
  load->setMetadata(llvm::LLVMContext::MD_tbaa, aliasTag(memory));
  return load;
}

void DatumBuilder::store(llvm::Value* value, llvm::Value* address, Memory memory) {
  CreateStore(value, address)->setMetadata(llvm::LLVMContext::MD_tbaa, aliasTag(memory));
}

Datum DatumBuilder::loadValue(llvm::Value* address, Memory memory) {
  llvm::Value* tag = load(getInt64Ty(), address, memory);
  return Datum::tagged(tag, load(getInt64Ty(), wordAt(address, 1), memory));
}

void DatumBuilder::storeValue(const Datum& datum, llvm::Value* address, Memory memory) {
  const Datum boxed = box(datum);
  store(boxed.tag, address, memory);
  store(boxed.payload, wordAt(address, 1), memory);
}

llvm::BasicBlock* DatumBuilder::newBlock(const llvm::Twine& name) {
  return llvm::BasicBlock::Create(getContext(), name, GetInsertBlock()->getParent());
}

void DatumBuilder::branchUnlikely(llvm::Value* condition, llvm::BasicBlock* rare,
                                  llvm::BasicBlock* usual) {
  CreateCondBr(condition, rare, usual, llvm::MDBuilder(getContext()).createUnlikelyBranchWeights());
}

void DatumBuilder::expect(llvm::Value* condition, llvm::BasicBlock* otherwise) {
  llvm::BasicBlock* next = newBlock();
  next->moveAfter(GetInsertBlock());
  CreateCondBr(condition, next, otherwise,
               llvm::MDBuilder(getContext()).createLikelyBranchWeights());
  SetInsertPoint(next);
}

void Join::add(const Datum& datum) {
  const Datum converted = ir_.convert(datum, rep_);
  paths_.emplace_back(converted, ir_.GetInsertBlock());
}

Datum Join::finish() {
  if (paths_.size() == 1) {
    ir_.SetInsertPoint(paths_[0].second);
    return paths_[0].first;
  }
  llvm::BasicBlock* after = ir_.newBlock();
  for (const auto& [datum, block] : paths_) {
    ir_.SetInsertPoint(block);
    ir_.CreateBr(after);
  }
  ir_.SetInsertPoint(after);
  const auto merge = [&](llvm::Value* Datum::* part, llvm::Type* type) {
    llvm::PHINode* phi = ir_.CreatePHI(type, paths_.size());
    for (const auto& [datum, block] : paths_) {
      phi->addIncoming(datum.*part, block);
    }
    return phi;
  };
  Datum result;
  result.rep = rep_;
  result.tag = rep_ == Rep::Tagged ? merge(&Datum::tag, ir_.getInt64Ty()) : nullptr;
  result.payload = merge(&Datum::payload, ir_.payloadType(rep_));
  result.mayBeNegativeZero =
      llvm::any_of(paths_, [](const auto& path) { return path.first.mayBeNegativeZero; });
  return result;
}

} // namespace pavo::codegen
