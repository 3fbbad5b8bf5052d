// A record is an opaque, so every use of one calls the `:hide` or `:unhide` of its type. This pass
// numbers each value type that the toplevel makes once, and turns those calls into instructions on
// slots, which types and ownership can follow (see runtime/value/identity.h).
//
// A type is flat only if all that it hides is in sight, and is an array literal or an update of one
// of its own contents. Any other content is the single slot of a wrapped type.
#include "codegen/flow/passes/fold.h"
#include "codegen/flow/passes/passes.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

// A literal is stored a slot at a time, so this bounds its code.
constexpr std::size_t kMostSlots = 256;

// What a variable has of the map that `opaque` gave.
enum class Piece : std::uint8_t { Whole, Symbol, Hide, Unhide };

struct Held {
  ValueType* type;
  Piece piece;
};

std::optional<Piece> pieceAt(const Operand& key) {
  if (key.sameAs(keyword("type"))) {
    return Piece::Symbol;
  }
  if (key.sameAs(keyword("hide"))) {
    return Piece::Hide;
  }
  return key.sameAs(keyword("unhide")) ? std::optional(Piece::Unhide) : std::nullopt;
}

// Empty unless the content fits a flat opaque.
std::vector<Operand> itemsOfArray(const Operand& content) {
  return evidentItems(content, kMostSlots).value_or(std::vector<Operand>());
}

class Numberer {
public:
  explicit Numberer(Program& program) : program_(program) {}

  bool run() {
    numberTypes();
    if (held_.empty()) {
      return false;
    }
    // The way on which the map fails to match its pattern would count as a use of it.
    forEachInstruction(program_, [&](Instruction& each) { answerPattern(each); });
    simplify(program_);
    forEachInstruction(program_, [&](const Instruction& each) { noteUses(each); });
    for (ValueType& type : program_.valueTypes) {
      chooseForm(type, contents_[&type]);
    }
    // An update is recognised by the `all-slots` that its `unhide` has become.
    for (const Piece piece : {Piece::Unhide, Piece::Hide}) {
      for (Function* function : program_.functions) {
        rewriteCalls(*function, piece);
      }
    }
    forEachInstruction(program_, [&](Instruction& each) { recogniseTypeTest(each); });
    removeDeadCode(program_);
    return true;
  }

private:
  // Null unless the operand is that piece of a numbered type.
  ValueType* typeOf(const Operand& operand, Piece piece) const {
    const auto found = held_.find(operand.variable);
    return found != held_.end() && found->second.piece == piece ? found->second.type : nullptr;
  }

  ValueType* typeCalledBy(const Instruction& call, Piece piece) const {
    const bool isUnary = call.isUnknownCall() && call.operands.size() == 2;
    return isUnary ? typeOf(call.operands[0], piece) : nullptr;
  }

  void numberTypes() {
    forEachInstruction(program_.toplevel(), [&](Instruction& call) {
      if (!call.is(BuiltinId::Opaque) || call.result->repeats || call.operands.empty() ||
          !call.operands[0].isConstant(Kind::Keyword) ||
          program_.valueTypes.size() == tags::kMaxRoom) {
        return;
      }
      ValueType& type = program_.valueTypes.emplace_back();
      type.number = program_.valueTypes.size();
      type.name = call.operands[0].constant.as<const Name>();
      call.builtin = &builtin(BuiltinId::NumberedType);
      call.operands.emplace_back(Value::integer(static_cast<Int>(type.number)));
      held_[call.result] = {&type, Piece::Whole};
    });
    forEachInstruction(program_, [&](const Instruction& read) {
      ValueType* type =
          read.is(BuiltinId::MapGet) ? typeOf(read.operands[0], Piece::Whole) : nullptr;
      if (const std::optional<Piece> piece = type ? pieceAt(read.operands[1]) : std::nullopt) {
        held_[read.result] = {type, *piece};
      }
    });
  }

  void answerPattern(Instruction& test) const {
    const bool asksForKey = test.is(BuiltinId::MapContains) && pieceAt(test.operands[1]);
    if ((asksForKey || test.op == Op::HasKind) && typeOf(test.operands[0], Piece::Whole)) {
      test.becomeCopyOf(Value::boolean(asksForKey || test.kinds.has(Kind::Map)));
    }
  }

  void noteUses(const Instruction& instruction) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Operand& operand = instruction.operands[index];
      ValueType* whole = typeOf(operand, Piece::Whole);
      ValueType* type = whole != nullptr ? whole : typeOf(operand, Piece::Hide);
      if (type == nullptr || instruction.described != nullptr) {
        continue;
      }
      if (index == 0 && typeCalledBy(instruction, Piece::Hide) != nullptr) {
        contents_[type].push_back(instruction.operands[1]);
      } else if (index != 0 || whole == nullptr || !held_.contains(instruction.result)) {
        type->isMadeAnywhere = true;
      }
    }
  }

  // The index, if the content is one of the type's own with another item there.
  std::optional<Word> updatedSlot(const Operand& content, const ValueType& type) const {
    const Instruction* update = content.definedBy(Op::Primitive);
    if (update == nullptr || !update->is(BuiltinId::ArrUpdate) ||
        !update->operands[1].isConstant(Kind::Int)) {
      return std::nullopt;
    }
    const Instruction* old = update->operands[0].definedBy(Op::Call);
    return old != nullptr && typeCalledBy(*old, Piece::Unhide) == &type
               ? std::optional(update->operands[1].constant.payload)
               : std::nullopt;
  }

  void chooseForm(ValueType& type, const std::vector<Operand>& contents) const {
    std::size_t fewest = kMostSlots;
    std::size_t most = 0;
    std::optional<Word> lastUpdated;
    for (const Operand& content : contents) {
      if (const std::optional<Word> slot = updatedSlot(content, type)) {
        lastUpdated = std::max(*slot, lastUpdated.value_or(0));
      } else {
        const std::size_t count = itemsOfArray(content).size();
        fewest = std::min(fewest, count);
        most = std::max(most, count);
      }
    }
    type.isFlat = !type.isMadeAnywhere && fewest > 0 && most > 0 &&
                  (!lastUpdated || (fewest == most && *lastUpdated < most));
    type.hasOneCount = !type.isFlat || fewest == most;
    type.slots.assign(type.isFlat ? most : 1, program_.types.any());
  }

  void rewriteCalls(Function& function, Piece piece) {
    for (Block* block : std::vector(function.blocks)) {
      for (std::size_t position = block->code.size(); position-- > 0;) {
        Instruction& call = *block->code[position];
        const ValueType* type = typeCalledBy(call, piece);
        if (type == nullptr) {
          continue;
        }
        if (call.op == Op::TailCall) {
          returnAfterCall(program_, function, *block);
        }
        call.operands.erase(call.operands.begin());
        call.canThrow = false;
        call.valueType = type;
        if (piece == Piece::Hide) {
          rewriteHide(call);
        } else {
          rewriteUnhide(function, *block, position);
        }
      }
    }
  }

  static void rewriteHide(Instruction& call) {
    const Operand content = call.operands[0];
    if (call.valueType->isFlat && itemsOfArray(content).empty()) {
      Instruction& update = *content.variable->definition;
      update.canThrow = false;
      call.op = Op::SetSlot;
      call.operands = {update.operands[0].variable->definition->operands[0], update.operands[1],
                       update.operands[2]};
      return;
    }
    call.op = Op::MakeCollection;
    call.kinds = Kind::ValueOpaque;
    if (call.valueType->isFlat) {
      call.operands = itemsOfArray(content);
    }
  }

  void rewriteUnhide(Function& function, Block& block, std::size_t position) {
    Instruction& call = *block.code[position];
    const auto check = [&](Op op, Variable* result) {
      Instruction* instruction =
          program_.newInstruction(op, call.origin, result, {call.operands[0]});
      instruction->kinds = Kind::ValueOpaque;
      instruction->valueType = call.valueType;
      instruction->scope = call.scope;
      return instruction;
    };
    Block* mismatch = program_.newBlock(function, block.handler);
    mismatch->code = {check(Op::ThrowType, nullptr)};
    Block* rest = splitBlock(program_, function, block, position);
    block.code.push_back(check(Op::HasKind, program_.newVariable(function)));
    block.code.push_back(
        program_.newBranch(call.origin, block.code.back()->result, rest, mismatch));
    block.terminator().scope = call.scope;
    call.op = call.valueType->isFlat ? Op::AllSlots : Op::GetSlot;
    if (call.op == Op::GetSlot) {
      call.operands.emplace_back(Value::integer(0));
    }
  }

  void recogniseTypeTest(Instruction& comparison) const {
    for (std::size_t side = 0; side < 2 && comparison.is(BuiltinId::Equal); ++side) {
      const Instruction* query = comparison.operands[side].definedBy(Op::Primitive);
      const ValueType* type = typeOf(comparison.operands[1 - side], Piece::Symbol);
      if (type != nullptr && query != nullptr && query->is(BuiltinId::Typeof)) {
        comparison.becomeCopyOf(query->operands[0]);
        comparison.op = Op::HasKind;
        comparison.kinds = Kind::ValueOpaque;
        comparison.valueType = type;
      }
    }
  }

  Program& program_;
  std::unordered_map<const Variable*, Held> held_;
  std::unordered_map<const ValueType*, std::vector<Operand>> contents_; // that `:hide` is given
};

} // namespace

bool numberValueTypes(Program& program) {
  return Numberer(program).run();
}

} // namespace pavo::flow
