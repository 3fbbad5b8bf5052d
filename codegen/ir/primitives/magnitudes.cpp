// Rounding never takes a result past a power of two that bounds the exact one, so the bounds follow
// the rules for real numbers.
#include "codegen/ir/primitives/magnitudes.h"

#include <llvm/IR/PatternMatch.h>

#include <cmath>

namespace pavo::codegen {
namespace {

namespace pattern = llvm::PatternMatch;

// These are exponents.
constexpr int kModerate = 128;
constexpr int kLargestBound = 1000;
constexpr int kMayBeZero = -10000; // a lower bound so low that dividing by it gives no bound
// The largest float plus less than half of its last place, which is 2^971, rounds back to it.
constexpr int kLargestHarmlessTerm = 969;

constexpr int kFractionBits = 52;
constexpr int kExponentBias = 1023;
constexpr int kDeepestSum = 8;

// The sign and the biased exponent.
llvm::Value* highBitsOf(DatumBuilder& ir, llvm::Value* number) {
  return ir.CreateLShr(ir.CreateBitCast(number, ir.getInt64Ty()), kFractionBits);
}

// The number that it is the square of, or null.
llvm::Value* baseOfSquare(llvm::Value* number) {
  llvm::Value* base = nullptr;
  const auto square = pattern::m_FMul(pattern::m_Value(base), pattern::m_Deferred(base));
  return pattern::match(number, square) ? base : nullptr;
}

bool isSumOfNonNegatives(llvm::Value* number, int depth) {
  const auto isNonNegative = [&](llvm::Value* term) {
    const auto* constant = llvm::dyn_cast<llvm::ConstantFP>(term);
    return constant != nullptr ? !constant->isNegative()
                               : baseOfSquare(term) || isSumOfNonNegatives(term, depth - 1);
  };
  auto* sum = llvm::dyn_cast<llvm::BinaryOperator>(number);
  return depth > 0 && sum != nullptr && sum->getOpcode() == llvm::Instruction::FAdd &&
         llvm::all_of(sum->operand_values(), isNonNegative);
}

} // namespace

void Magnitudes::forget() {
  premise_ = nullptr;
  bounds_.clear();
}

llvm::BasicBlock* Magnitudes::assumeModerate(DatumBuilder& ir, llvm::Value* square,
                                             llvm::Value* root) {
  boundParts(square, kModerate, kDeepestSum);
  bounds_[square] = {-kModerate, kModerate};
  bounds_[root] = {-kModerate / 2, kModerate / 2};
  llvm::Value* excess = ir.CreateSub(highBitsOf(ir, square), ir.word(kExponentBias - kModerate));
  return assume(ir, ir.CreateICmpULT(excess, ir.word(Word{2} * kModerate)));
}

llvm::BasicBlock* Magnitudes::assumeNotHuge(DatumBuilder& ir, llvm::Value* number) {
  bounds_[number] = {kMayBeZero, kModerate};
  llvm::Value* exponent = ir.CreateAnd(highBitsOf(ir, number), 2 * kExponentBias + 1);
  return assume(ir, ir.CreateICmpULT(exponent, ir.word(kExponentBias + kModerate)));
}

// The premise is a phi, so that it is a constant wherever the failure becomes a side exit.
llvm::BasicBlock* Magnitudes::assume(DatumBuilder& ir, llvm::Value* condition) {
  llvm::BasicBlock* failed = ir.newBlock("not_moderate");
  ir.expect(condition, failed);
  Join premise(ir, Rep::Bool);
  premise.add(Datum::boolean(premise_ != nullptr ? premise_ : ir.getTrue()));
  ir.SetInsertPoint(failed);
  premise.add(Datum::boolean(ir.getFalse()));
  premise_ = premise.finish().payload;
  return failed;
}

void Magnitudes::boundParts(llvm::Value* number, int most, int depth) {
  if (!isBounded(number)) {
    bounds_[number] = {kMayBeZero, most};
  }
  if (llvm::Value* base = depth > 0 ? baseOfSquare(number) : nullptr) {
    boundParts(base, most / 2 + 1, 0);
  } else if (isSumOfNonNegatives(number, depth)) {
    for (llvm::Value* term : llvm::cast<llvm::User>(number)->operand_values()) {
      boundParts(term, most, depth - 1);
    }
  }
}

std::optional<Magnitudes::Bounds> Magnitudes::boundsOf(llvm::Value* number) const {
  if (const auto found = bounds_.find(number); found != bounds_.end()) {
    return found->second;
  }
  if (const auto* constant = llvm::dyn_cast<llvm::ConstantFP>(number)) {
    const double value = constant->getValue().convertToDouble();
    if (!std::isnormal(value)) {
      return std::isfinite(value) ? std::optional(Bounds{kMayBeZero, 0}) : std::nullopt;
    }
    return Bounds{std::ilogb(value), std::ilogb(value) + 1};
  }
  if (llvm::isa<llvm::SIToFPInst>(number)) {
    return Bounds{kMayBeZero, 63};
  }
  const auto* negation = llvm::dyn_cast<llvm::UnaryOperator>(number);
  return negation != nullptr ? boundsOf(negation->getOperand(0)) : std::nullopt;
}

bool Magnitudes::derive(llvm::Value* result) {
  const auto* operation = llvm::dyn_cast<llvm::BinaryOperator>(result);
  if (operation == nullptr) {
    return false;
  }
  const std::optional<Bounds> left = boundsOf(operation->getOperand(0));
  const std::optional<Bounds> right = boundsOf(operation->getOperand(1));
  if (!left || !right) {
    return false;
  }
  Bounds bounds = {kMayBeZero, std::max(left->most, right->most) + 1};
  if (operation->getOpcode() == llvm::Instruction::FMul) {
    bounds = {left->least + right->least, left->most + right->most};
  } else if (operation->getOpcode() == llvm::Instruction::FDiv) {
    bounds = {left->least - right->most, left->most - right->least};
  }
  if (bounds.most > kLargestBound) {
    return false;
  }
  bounds_[result] = {bounds.least < -kLargestBound ? kMayBeZero : bounds.least,
                     std::max(bounds.most, -kLargestBound)};
  return true;
}

bool Magnitudes::cannotCauseOverflow(llvm::Value* term) const {
  const std::optional<Bounds> bounds = boundsOf(term);
  return bounds && bounds->most <= kLargestHarmlessTerm;
}

} // namespace pavo::codegen
