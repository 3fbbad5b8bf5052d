// The total order. Numbers and chars compare in registers, and any scalar is equal only to the
// same two words.
#include "codegen/ir/primitives/primitive.h"

namespace pavo::codegen {
namespace {

using enum BuiltinId;
using Predicate = llvm::CmpInst::Predicate;

constexpr KindSet kScalars{Kind::Nil,     Kind::False,      Kind::True,   Kind::Int, Kind::Float,
                           Kind::Keyword, Kind::Identifier, Kind::Symbol, Kind::Char};

struct Relation {
  Predicate onInts;
  Predicate onFloats;
};

std::optional<Relation> relationOf(BuiltinId id) {
  switch (id) {
  case Equal:
    return {{Predicate::ICMP_EQ, Predicate::FCMP_OEQ}};
  case NotEqual:
    return {{Predicate::ICMP_NE, Predicate::FCMP_ONE}};
  case Less:
  case Min:
    return {{Predicate::ICMP_SLT, Predicate::FCMP_OLT}};
  case LessOrEqual:
    return {{Predicate::ICMP_SLE, Predicate::FCMP_OLE}};
  case Greater:
  case Max:
    return {{Predicate::ICMP_SGT, Predicate::FCMP_OGT}};
  case GreaterOrEqual:
    return {{Predicate::ICMP_SGE, Predicate::FCMP_OGE}};
  default:
    return std::nullopt;
  }
}

class Comparison {
public:
  Comparison(Primitive& primitive, Relation relation)
      : primitive_(primitive), ir_(primitive.ir), relation_(relation),
        left_(primitive.arguments[0]), right_(primitive.arguments[1]),
        leftKinds_(primitive.typeOf(0).kinds), rightKinds_(primitive.typeOf(1).kinds),
        result_(ir_, Rep::Bool) {}

  llvm::Value* emit() {
    for (const Kind kind : {Kind::Int, Kind::Float, Kind::Char}) {
      if ((leftKinds_ | rightKinds_) == KindSet(kind)) {
        return compareAs(kind);
      }
    }
    if (llvm::CmpInst::isEquality(relation_.onInts)) {
      llvm::Value* isEqual = equality();
      return relation_.onInts == Predicate::ICMP_EQ ? isEqual : ir_.CreateNot(isEqual);
    }
    return order();
  }

private:
  llvm::Value* compareAs(Kind kind) {
    const Rep rep = kind == Kind::Float ? Rep::Float : Rep::Int;
    llvm::Value* left = ir_.convert(left_, rep).payload;
    llvm::Value* right = ir_.convert(right_, rep).payload;
    return ir_.CreateCmp(kind == Kind::Float ? relation_.onFloats : relation_.onInts, left, right);
  }

  llvm::Value* askRuntime(std::string_view symbol) {
    llvm::SmallVector<llvm::Value*, 4> words;
    ir_.appendParts(ir_.box(left_), words);
    ir_.appendParts(ir_.box(right_), words);
    return primitive_.function.module.runtime.call(ir_, symbol, ir_.getInt64Ty(), words);
  }

  llvm::Value* sameWords() {
    const Datum left = ir_.box(left_);
    const Datum right = ir_.box(right_);
    llvm::Value* sameTag = ir_.CreateICmpEQ(left.tag, right.tag);
    // Nil and the bools are all tag.
    constexpr KindSet kBare = KindSet::bools() | Kind::Nil;
    if (leftKinds_.within(kBare) || rightKinds_.within(kBare)) {
      return sameTag;
    }
    return ir_.CreateAnd(sameTag, ir_.CreateICmpEQ(left.payload, right.payload));
  }

  llvm::Value* areAsciiOfUnequalLengths() {
    return ir_.CreateAnd({ir_.isFlatAscii(left_.tag), ir_.isFlatAscii(right_.tag),
                          ir_.CreateICmpNE(ir_.flatCount(left_.tag), ir_.flatCount(right_.tag))});
  }

  llvm::Value* equality() {
    if ((leftKinds_ & rightKinds_).within(kScalars)) {
      return sameWords();
    }
    if (leftKinds_.overlaps(kScalars) && !primitive_.function.isLean()) {
      llvm::Value* isScalar = ir_.CreateICmpULE(left_.tag, ir_.word(tags::shape(Kind::Char)));
      tryPath(isScalar, false, [&] { return sameWords(); });
    }
    if ((leftKinds_ & rightKinds_) == KindSet(Kind::String) && !primitive_.function.isLean()) {
      tryPath(sameWords(), false, [&] { return ir_.getTrue(); });
      tryPath(areAsciiOfUnequalLengths(), false, [&] { return ir_.getFalse(); });
    }
    result_.add(Datum::boolean(ir_.CreateIsNotNull(askRuntime("pavo_equal"))));
    return result_.finish().payload;
  }

  llvm::Value* order() {
    const llvm::BasicBlock* start = ir_.GetInsertBlock();
    const bool isNumeric = leftKinds_.within(kScalars) || rightKinds_.within(kScalars);
    for (const Kind kind : {Kind::Int, Kind::Float, Kind::Char}) {
      const bool isWorthIt = isNumeric || (kind != Kind::Char && !primitive_.function.isLean());
      if ((leftKinds_ & rightKinds_).has(kind) && isWorthIt) {
        llvm::Value* isLeft = ir_.hasKind(left_, kind);
        tryPath(ir_.CreateAnd(isLeft, ir_.hasKind(right_, kind)), isNumeric,
                [&] { return compareAs(kind); });
      }
    }
    if (isNumeric && ir_.GetInsertBlock() != start) {
      primitive_.function.slowPaths.push_back(ir_.GetInsertBlock());
    }
    llvm::Value* sign = askRuntime("pavo_compare");
    result_.add(Datum::boolean(ir_.CreateICmp(relation_.onInts, sign, ir_.word(0))));
    return result_.finish().payload;
  }

  // Goes on where `condition` does not hold.
  void tryPath(llvm::Value* condition, bool isLikely, llvm::function_ref<llvm::Value*()> answer) {
    llvm::BasicBlock* otherwise = ir_.newBlock();
    if (isLikely) {
      ir_.expect(condition, otherwise);
    } else {
      llvm::BasicBlock* then = ir_.newBlock();
      ir_.CreateCondBr(condition, then, otherwise);
      ir_.SetInsertPoint(then);
    }
    result_.add(Datum::boolean(answer()));
    ir_.SetInsertPoint(otherwise);
  }

  Primitive& primitive_;
  DatumBuilder& ir_;
  Relation relation_;
  Datum left_;
  Datum right_;
  KindSet leftKinds_;
  KindSet rightKinds_;
  Join result_;
};

} // namespace

bool emitComparison(Primitive& primitive) {
  const std::optional<Relation> relation = relationOf(primitive.id());
  if (!relation || primitive.arguments.size() != 2) {
    return false;
  }
  llvm::Value* holds = Comparison(primitive, *relation).emit();
  if (primitive.id() != Min && primitive.id() != Max) {
    return primitive.give(Datum::boolean(holds));
  }
  DatumBuilder& ir = primitive.ir;
  const Rep rep = repOf(*primitive.call.result->type);
  const Datum left = ir.convert(primitive.arguments[0], rep);
  const Datum right = ir.convert(primitive.arguments[1], rep);
  llvm::Value* tag = rep == Rep::Tagged ? ir.CreateSelect(holds, left.tag, right.tag) : nullptr;
  return primitive.give({rep, tag, ir.CreateSelect(holds, left.payload, right.payload),
                         left.mayBeNegativeZero || right.mayBeNegativeZero});
}

} // namespace pavo::codegen
