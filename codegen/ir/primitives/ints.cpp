// Int builtins as LLVM's own operations and intrinsics.
#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

namespace Intrinsic = llvm::Intrinsic;
using enum BuiltinId;

constexpr Word kWordBits = 64;

class IntEmitter {
public:
  explicit IntEmitter(Primitive& primitive) : primitive_(primitive), ir_(primitive.ir) {}

  // Null for any other builtin.
  llvm::Value* emit() {
    llvm::Value* result = emitArithmetic();
    return result != nullptr ? result : emitBits();
  }

  llvm::Value* combine(BuiltinId id, llvm::Value* left, llvm::Value* right) {
    switch (id) {
    case Add:
    case IntAdd:
      return checked(Intrinsic::sadd_with_overflow, llvm::Instruction::Add, left, right);
    case Subtract:
    case IntSub:
      return checked(Intrinsic::ssub_with_overflow, llvm::Instruction::Sub, left, right);
    case Multiply:
    case IntMul:
      return checked(Intrinsic::smul_with_overflow, llvm::Instruction::Mul, left, right);
    default:
      return divide(id, left, right);
    }
  }

private:
  llvm::Value* argument(std::size_t index) { return primitive_.intArgument(index); }

  template <class Combine>
  llvm::Value* binaryWith(Combine operation) {
    llvm::Value* left = argument(0);
    return operation(left, argument(1));
  }

  llvm::Value* binary(llvm::Instruction::BinaryOps op) {
    return binaryWith([&](auto* left, auto* right) { return ir_.CreateBinOp(op, left, right); });
  }

  llvm::Value* binary(Intrinsic::ID id) {
    return binaryWith(
        [&](auto* left, auto* right) { return ir_.CreateBinaryIntrinsic(id, left, right); });
  }

  llvm::Value* checked(Intrinsic::ID intrinsic, llvm::Instruction::BinaryOps op, llvm::Value* left,
                       llvm::Value* right) {
    if (!primitive_.call.canThrow && !primitive_.hasDefault()) {
      return ir_.Insert(llvm::BinaryOperator::CreateNSW(op, left, right));
    }
    llvm::Value* pair = ir_.CreateBinaryIntrinsic(intrinsic, left, right);
    llvm::Value* result = ir_.CreateExtractValue(pair, 0);
    primitive_.guardAgainstOverflow(ir_.CreateNot(ir_.CreateExtractValue(pair, 1)));
    return result;
  }

  // With a positive divisor nothing can fail, and the Euclidean quotient is the floored one.
  llvm::Value* divide(BuiltinId id, llvm::Value* dividend, llvm::Value* divisor) {
    auto* constant = llvm::dyn_cast<llvm::ConstantInt>(divisor);
    if (constant == nullptr || !constant->getValue().isStrictlyPositive()) {
      primitive_.guard(ir_.CreateICmpSGT(divisor, ir_.word(0)));
      constant = nullptr;
    }
    if (id == IntDivTrunc || id == IntDivTruncWrap) {
      return ir_.CreateSDiv(dividend, divisor);
    }
    if (id == IntModTrunc || id == IntModTruncWrap) {
      return ir_.CreateSRem(dividend, divisor);
    }
    const bool wantsRemainder = id == Modulo || id == IntMod || id == IntModWrap;
    if (constant != nullptr && constant->getValue().isPowerOf2()) {
      return wantsRemainder ? ir_.CreateAnd(dividend, constant->getZExtValue() - 1)
                            : ir_.CreateAShr(dividend, constant->getValue().logBase2());
    }
    if (constant == nullptr || primitive_.function.isLean()) {
      return divideFloored(dividend, divisor, wantsRemainder);
    }
    // Dividing by a constant is a multiplication, beside which the care for signs takes long.
    llvm::BasicBlock* negative = ir_.newBlock("negative");
    ir_.expect(ir_.CreateIsNotNeg(dividend), negative);
    Join result(ir_, Rep::Int);
    result.add(Datum::integer(wantsRemainder ? ir_.CreateURem(dividend, divisor)
                                             : ir_.CreateUDiv(dividend, divisor)));
    ir_.SetInsertPoint(negative);
    result.add(Datum::integer(divideFloored(dividend, divisor, wantsRemainder)));
    return result.finish().payload;
  }

  llvm::Value* divideFloored(llvm::Value* dividend, llvm::Value* divisor, bool wantsRemainder) {
    llvm::Value* remainder = ir_.CreateSRem(dividend, divisor);
    llvm::Value* minusOneIfNegative = ir_.CreateAShr(remainder, kWordBits - 1);
    return wantsRemainder ? ir_.CreateNSWAdd(remainder, ir_.CreateAnd(minusOneIfNegative, divisor))
                          : ir_.CreateNSWAdd(ir_.CreateSDiv(dividend, divisor), minusOneIfNegative);
  }

  llvm::Value* emitArithmetic() {
    switch (const BuiltinId id = primitive_.id()) {
    case IntAdd:
    case IntSub:
    case IntMul:
    case IntDiv:
    case IntDivWrap:
    case IntDivTrunc:
    case IntDivTruncWrap:
    case Modulo:
    case IntMod:
    case IntModWrap:
    case IntModTrunc:
    case IntModTruncWrap:
      return binaryWith([&](auto* left, auto* right) { return combine(id, left, right); });
    case IntNeg:
      return combine(IntSub, ir_.word(0), argument(0));
    case IntAbs: {
      llvm::Value* size = ir_.CreateBinaryIntrinsic(Intrinsic::abs, argument(0), ir_.getFalse());
      primitive_.guardAgainstOverflow(ir_.CreateICmpSGE(size, ir_.word(0)));
      return size;
    }
    case IntAddSat:
      return binary(Intrinsic::sadd_sat);
    case IntSubSat:
      return binary(Intrinsic::ssub_sat);
    case IntMulSat:
      return binaryWith([&](llvm::Value* left, llvm::Value* right) {
        return ir_.CreateIntrinsic(Intrinsic::smul_fix_sat, {ir_.getInt64Ty()},
                                   {left, right, ir_.getInt32(0)});
      });
    case IntAddWrap:
      return binary(llvm::Instruction::Add);
    case IntSubWrap:
      return binary(llvm::Instruction::Sub);
    case IntMulWrap:
      return binary(llvm::Instruction::Mul);
    case IntNegWrap:
      return ir_.CreateNeg(argument(0));
    case IntAbsWrap:
      return ir_.CreateBinaryIntrinsic(Intrinsic::abs, argument(0), ir_.getFalse());
    case IntSignum: {
      llvm::Value* n = argument(0);
      llvm::Value* isPositive = ir_.toWord(ir_.CreateICmpSGT(n, ir_.word(0)));
      return ir_.CreateOr(isPositive, ir_.CreateAShr(n, kWordBits - 1));
    }
    default:
      return nullptr;
    }
  }

  llvm::Value* shift(llvm::Instruction::BinaryOps op) {
    return binaryWith([&](llvm::Value* bits, llvm::Value* amount) {
      primitive_.guard(ir_.CreateICmpULT(amount, ir_.word(kWordBits)));
      return ir_.CreateBinOp(op, bits, amount);
    });
  }

  llvm::Value* rotate(Intrinsic::ID funnel) {
    return binaryWith([&](llvm::Value* bits, llvm::Value* amount) {
      primitive_.guard(ir_.CreateICmpSGE(amount, ir_.word(0)));
      return ir_.CreateIntrinsic(funnel, {ir_.getInt64Ty()}, {bits, bits, amount});
    });
  }

  llvm::Value* countZeros(Intrinsic::ID from, llvm::Value* bits) {
    return ir_.CreateBinaryIntrinsic(from, bits, ir_.getFalse());
  }

  llvm::Value* emitBits() {
    switch (primitive_.id()) {
    case IntBitAnd:
      return binary(llvm::Instruction::And);
    case IntBitOr:
      return binary(llvm::Instruction::Or);
    case IntBitXor:
      return binary(llvm::Instruction::Xor);
    case IntBitNot:
      return ir_.CreateNot(argument(0));
    case IntShl:
      return shift(llvm::Instruction::Shl);
    case IntShr:
      return shift(llvm::Instruction::LShr);
    case IntShrArith:
      return shift(llvm::Instruction::AShr);
    case IntRotateLeft:
      return rotate(Intrinsic::fshl);
    case IntRotateRight:
      return rotate(Intrinsic::fshr);
    case IntCountOnes:
      return ir_.CreateUnaryIntrinsic(Intrinsic::ctpop, argument(0));
    case IntCountZeros:
      return ir_.CreateUnaryIntrinsic(Intrinsic::ctpop, ir_.CreateNot(argument(0)));
    case IntLeadingZeros:
      return countZeros(Intrinsic::ctlz, argument(0));
    case IntLeadingOnes:
      return countZeros(Intrinsic::ctlz, ir_.CreateNot(argument(0)));
    case IntTrailingZeros:
      return countZeros(Intrinsic::cttz, argument(0));
    case IntTrailingOnes:
      return countZeros(Intrinsic::cttz, ir_.CreateNot(argument(0)));
    case IntReverseBytes:
      return ir_.CreateUnaryIntrinsic(Intrinsic::bswap, argument(0));
    case IntReverseBits:
      return ir_.CreateUnaryIntrinsic(Intrinsic::bitreverse, argument(0));
    default:
      return nullptr;
    }
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
};

} // namespace

bool emitIntPrimitive(Primitive& primitive) {
  llvm::Value* result = IntEmitter(primitive).emit();
  return result != nullptr && primitive.give(Datum::integer(result));
}

Datum foldInts(Primitive& primitive, llvm::ArrayRef<Datum> operands) {
  const bool negates = primitive.id() == Subtract && operands.size() == 1;
  llvm::Value* result = negates ? primitive.ir.word(0) : operands.front().payload;
  for (const Datum& operand : operands.drop_front(negates ? 0 : 1)) {
    result = IntEmitter(primitive).combine(primitive.id(), result, operand.payload);
  }
  return Datum::integer(result);
}

} // namespace pavo::codegen
