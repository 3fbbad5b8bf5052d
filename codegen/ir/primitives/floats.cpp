#include "codegen/ir/primitives/primitive.h"

#include <ranges>

namespace pavo::codegen {
namespace {

namespace Intrinsic = llvm::Intrinsic;
using enum BuiltinId;

// A result that is due must stay in a register or on the stack, unless it is redone.
constexpr std::ptrdiff_t kMostResultsKept = 10;
constexpr std::size_t kMostChecksDue = 20;

llvm::Value* isFinite(DatumBuilder& ir, llvm::Value* number) {
  return ir.CreateFCmpOLT(ir.CreateUnaryIntrinsic(Intrinsic::fabs, number),
                          llvm::ConstantFP::getInfinity(number->getType()));
}

bool isFloatArithmetic(BuiltinId id) {
  return id == Add || id == Subtract || id == Multiply || id == Divide || id == FloatAdd ||
         id == FloatSub || id == FloatMul || id == FloatDiv || id == FloatSqrt || id == FloatNeg ||
         id == FloatAbs || id == IntToFloat;
}

// How many of the next instructions multiply or divide by the result, or by its negation. Those are
// the ones whose checks a bound on it can spare.
int countScalings(const Primitive& primitive) {
  constexpr std::size_t kFarthestUse = 24;
  const flow::Variable* result = primitive.call.result;
  int count = 0;
  for (const flow::Instruction* user :
       std::views::take(primitive.function.upcoming, kFarthestUse)) {
    if (user->mentions(*result) == 0) {
      continue;
    }
    if (user->is(FloatNeg) || (user->is(Subtract) && user->operands.size() == 1)) {
      result = user->result;
    } else if (user->is(Multiply) || user->is(Divide) || user->is(FloatMul) || user->is(FloatDiv)) {
      ++count;
    }
  }
  return count;
}

// One early test of a factor can spare the checks of all that the product goes into.
void boundFactor(Primitive& primitive, llvm::Value* factor, llvm::Value* other) {
  FunctionEmitter& function = primitive.function;
  Magnitudes& magnitudes = function.magnitudes;
  if (magnitudes.premise() != nullptr && magnitudes.isBounded(other) &&
      !llvm::isa<llvm::Constant>(other) && !magnitudes.isBounded(factor) &&
      !function.floatChecks.isUnproven(factor) && primitive.call.result->type->is(Kind::Float) &&
      countScalings(primitive) > 1) {
    function.slowPaths.push_back(magnitudes.assumeNotHuge(primitive.ir, factor));
  }
}

// Of a sum or difference.
bool staysFinite(const FunctionEmitter& function, llvm::Value* one, llvm::Value* other) {
  const auto holds = [&](llvm::Value* finite, llvm::Value* term) {
    return !function.floatChecks.isUnproven(finite) &&
           function.magnitudes.cannotCauseOverflow(term);
  };
  return holds(one, other) || holds(other, one);
}

Datum combine(Primitive& primitive, const Datum& left, const Datum& right) {
  DatumBuilder& ir = primitive.ir;
  const BuiltinId id = primitive.id();
  Datum result;
  FunctionEmitter& function = primitive.function;
  llvm::Value* divisor = nullptr;
  bool isProven = false;
  llvm::SmallVector<llvm::Value*, 2> absorbed = {left.payload, right.payload};
  if (id == Add || id == FloatAdd) {
    result = Datum::real(ir.CreateFAdd(left.payload, right.payload),
                         left.mayBeNegativeZero && right.mayBeNegativeZero);
    isProven = staysFinite(function, left.payload, right.payload);
  } else if (id == Subtract || id == FloatSub) {
    result = Datum::real(ir.CreateFSub(left.payload, right.payload), left.mayBeNegativeZero);
    isProven = staysFinite(function, left.payload, right.payload);
  } else if (id == Multiply || id == FloatMul) {
    boundFactor(primitive, left.payload, right.payload);
    boundFactor(primitive, right.payload, left.payload);
    result = Datum::real(ir.CreateFMul(left.payload, right.payload), left.payload != right.payload);
  } else {
    result = Datum::real(ir.CreateFDiv(left.payload, right.payload));
    divisor = right.mayBeNegativeZero ? right.payload : nullptr;
    // An infinite divisor gives zero.
    absorbed.pop_back();
  }
  if (function.magnitudes.derive(result.payload) || isProven) {
    function.floatChecks.add(result.payload, primitive.site(), {}, divisor);
    function.floatChecks.markProven(result.payload);
  } else {
    function.floatChecks.add(result.payload, primitive.site(), absorbed, divisor);
  }
  return result;
}

Datum takeRoot(Primitive& primitive, const Datum& square) {
  FunctionEmitter& function = primitive.function;
  llvm::Value* root = primitive.ir.CreateUnaryIntrinsic(Intrinsic::sqrt, square.payload);
  function.floatChecks.add(root, primitive.site(), square.payload);
  if (!function.isLean() && countScalings(primitive) > 0) {
    function.slowPaths.push_back(
        function.magnitudes.assumeModerate(primitive.ir, square.payload, root));
    function.floatChecks.markProven(root);
  }
  return Datum::real(root, square.mayBeNegativeZero);
}

std::optional<Datum> emitUnary(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  const auto argument = [&] { return primitive.argumentAs(0, Kind::Float); };
  const auto apply = [&](Intrinsic::ID id) {
    return ir.CreateUnaryIntrinsic(id, argument().payload);
  };
  switch (primitive.id()) {
  case FloatNeg:
    return Datum::real(ir.CreateFNeg(argument().payload));
  case FloatAbs:
    return Datum::real(apply(Intrinsic::fabs), false);
  case FloatFloor:
    return Datum::real(apply(Intrinsic::floor));
  case FloatCeil:
    return Datum::real(apply(Intrinsic::ceil));
  case FloatTrunc:
    return Datum::real(apply(Intrinsic::trunc));
  case FloatSqrt:
    return takeRoot(primitive, argument());
  case IntToFloat:
    return Datum::real(ir.CreateSIToFP(primitive.intArgument(0), ir.getDoubleTy()), false);
  case FloatToInt:
    return Datum::integer(ir.CreateIntrinsic(
        Intrinsic::fptosi_sat, {ir.getInt64Ty(), ir.getDoubleTy()}, {argument().payload}));
  case FloatToBits:
    return Datum::integer(ir.box(argument()).payload);
  default:
    return std::nullopt;
  }
}

// LLVM may drop or share such a call, but does not know the function, so it cannot compute it in
// another way.
Datum callBare(Primitive& primitive) {
  DatumBuilder& ir = primitive.ir;
  const Builtin& builtin = *primitive.call.builtin;
  llvm::SmallVector<llvm::Value*, 2> arguments;
  for (std::size_t index = 0; index < primitive.arguments.size(); ++index) {
    arguments.push_back(ir.withoutNegativeZero(primitive.argumentAs(index, Kind::Float)));
  }
  llvm::CallInst* result = primitive.function.module.runtime.call(
      ir, std::string(builtin.symbol) + "_bare", ir.getDoubleTy(), arguments);
  result->getCalledFunction()->setDoesNotAccessMemory();
  result->getCalledFunction()->setWillReturn();
  if (builtin.has(Builtin::Throws)) {
    primitive.function.floatChecks.add(result, primitive.site(), {});
  }
  return Datum::real(result);
}

} // namespace

bool emitFloatPrimitive(Primitive& primitive) {
  if (primitive.call.builtin->calling == Calling::Bare) {
    return primitive.give(callBare(primitive));
  }
  const BuiltinId id = primitive.id();
  if (id == FloatAdd || id == FloatSub || id == FloatMul || id == FloatDiv) {
    const Datum left = primitive.argumentAs(0, Kind::Float);
    return primitive.give(combine(primitive, left, primitive.argumentAs(1, Kind::Float)));
  }
  const std::optional<Datum> result = emitUnary(primitive);
  return result && primitive.give(*result);
}

Datum foldFloats(Primitive& primitive, llvm::ArrayRef<Datum> operands) {
  if (primitive.id() == Subtract && operands.size() == 1) {
    return Datum::real(primitive.ir.CreateFNeg(operands[0].payload));
  }
  Datum result = operands.front();
  for (const Datum& operand : operands.drop_front()) {
    result = combine(primitive, result, operand);
  }
  return result;
}

void FloatChecks::add(llvm::Value* result, llvm::Value* site, llvm::ArrayRef<llvm::Value*> absorbed,
                      llvm::Value* divisor) {
  for (Check& check : due_) {
    check.isAbsorbed |= llvm::is_contained(absorbed, check.result);
  }
  due_.push_back({result, site, divisor});
}

void FloatChecks::markProven(llvm::Value* result) {
  for (Check& check : due_) {
    check.isProven |= check.result == result;
  }
}

bool FloatChecks::isUnproven(llvm::Value* result) const {
  return llvm::any_of(
      due_, [&](const Check& check) { return check.result == result && !check.isProven; });
}

// A step in the middle of a run is cheaper to do again on the cold path than to keep for it.
bool FloatChecks::isRedone(const Check& check) const {
  const auto* step = llvm::dyn_cast<llvm::BinaryOperator>(check.result);
  const auto isDue = [&](const llvm::Value* operand) {
    return llvm::any_of(due_, [&](const Check& other) { return other.result == operand; });
  };
  const auto isUser = [&](const Check& other) {
    const auto* user = llvm::dyn_cast<llvm::BinaryOperator>(other.result);
    return user != nullptr && llvm::is_contained(user->operand_values(), step);
  };
  return step != nullptr && llvm::any_of(step->operand_values(), isDue) &&
         llvm::any_of(due_, isUser);
}

bool FloatChecks::canWaitPast(const flow::Instruction& instruction,
                              const flow::Block& block) const {
  const auto isKept = [&](const Check& check) { return !isRedone(check); };
  if (due_.size() >= kMostChecksDue || llvm::count_if(due_, isKept) >= kMostResultsKept) {
    return false;
  }
  if (instruction.op == flow::Op::Copy || instruction.op == flow::Op::Assign) {
    return block.handler == nullptr && instruction.result->storage == flow::Storage::Local;
  }
  if (instruction.op == flow::Op::Primitive && isFloatArithmetic(instruction.builtin->id)) {
    return instruction.result->type->is(Kind::Float);
  }
  if (instruction.op == flow::Op::Free) {
    return function_.isThrowFatal();
  }
  if (instruction.op == flow::Op::GetSlot) {
    return instruction.access == Access::Peek;
  }
  // Their slow paths check first. After a fatal throw nobody looks at what was updated.
  const bool reads = instruction.is(ArrGet) || instruction.is(MapGet);
  const bool writes = instruction.is(ArrUpdate) || instruction.is(MapInsert);
  return (reads && instruction.access == Access::Peek) ||
         ((reads || writes) && function_.isThrowFatal());
}

void FloatChecks::checkOnColdPath() {
  DatumBuilder& ir = function_.ir;
  if (due_.empty()) {
    return;
  }
  llvm::BasicBlock* failed = ir.newBlock("not_finite");
  llvm::PHINode* result = llvm::PHINode::Create(ir.getDoubleTy(), due_.size(), "", failed);
  llvm::PHINode* site = llvm::PHINode::Create(ir.getInt64Ty(), due_.size(), "", failed);
  // LLVM must not see that a step is the same as before, or it would keep that after all.
  llvm::SmallDenseMap<llvm::Value*, llvm::Value*, 16> again;
  const auto operandAgain = [&](llvm::Value* operand) {
    llvm::Value*& copy = again[operand];
    return copy = copy != nullptr ? copy
                                  : ir.fromWord(ir.conceal(ir.toWord(operand)), operand->getType());
  };
  for (const Check& check : due_) {
    llvm::Value* number = check.result;
    if (isRedone(check)) {
      const auto* step = llvm::cast<llvm::BinaryOperator>(number);
      llvm::Value* left = operandAgain(step->getOperand(0));
      number = ir.CreateBinOp(step->getOpcode(), left, operandAgain(step->getOperand(1)));
      again[check.result] = number;
    }
    llvm::Value* got = number;
    if (check.divisor != nullptr) {
      llvm::Value* isNegativeZero = ir.createIsFPClass(check.divisor, llvm::fcNegZero);
      got = ir.CreateSelect(isNegativeZero, ir.CreateFNeg(got), got);
    }
    result->addIncoming(got, ir.GetInsertBlock());
    site->addIncoming(check.site, ir.GetInsertBlock());
    ir.expect(isFinite(ir, number), failed);
  }
  const llvm::IRBuilderBase::InsertPointGuard resume(ir);
  ir.SetInsertPoint(failed);
  function_.raise(function_.module.runtime.callForValue(ir, "pavo_float_error", {result}), site);
}

void FloatChecks::flush() {
  DatumBuilder& ir = function_.ir;
  if (due_.empty()) {
    return;
  }
  // One test of the sum serves them all, though the sum may also overflow by itself.
  llvm::SmallVector<llvm::Value*> terms;
  for (const Check& check : due_) {
    if (!check.isAbsorbed && !check.isProven) {
      terms.push_back(check.result);
    }
  }
  // In pairs, so that the additions need not wait for one another.
  for (std::size_t next = 0; next + 1 < terms.size(); next += 2) {
    terms.push_back(ir.CreateFAdd(terms[next], terms[next + 1]));
  }
  llvm::Value* premise = function_.magnitudes.premise();
  const bool needsPremise = premise != nullptr && llvm::any_of(due_, std::mem_fn(&Check::isProven));
  if (terms.empty() && !needsPremise) {
    due_.clear();
    return;
  }
  llvm::BasicBlock* suspect = ir.newBlock("find_not_finite");
  if (needsPremise) {
    ir.expect(premise, suspect);
  }
  if (!terms.empty()) {
    ir.expect(isFinite(ir, terms.back()), suspect);
  }
  llvm::BasicBlock* finite = ir.GetInsertBlock();
  ir.SetInsertPoint(suspect);
  checkOnColdPath();
  if (terms.size() == 1 && !needsPremise) {
    ir.CreateUnreachable();
  } else {
    ir.CreateBr(finite);
  }
  ir.SetInsertPoint(finite);
  due_.clear();
}

} // namespace pavo::codegen
