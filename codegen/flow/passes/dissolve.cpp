// An aggregate that is made only to be read and updated need not be made. Its reads take the
// literal's operands, and each update is a literal of its own. If rare code needs the whole, as an
// error message does, it is made there.
//
// A literal that is needed anyway still gives its scalars. Its collections are read from it, as a
// second reference would cost them their ownership.
#include "codegen/flow/passes/aggregate.h"
#include "codegen/flow/passes/passes.h"
#include "runtime/collections/order.h"

#include <algorithm>
#include <unordered_map>

namespace pavo::flow {
namespace {

// Each step uncovers the literals that were inside the last ones.
constexpr int kDeepestLiteral = 8;

struct Mention {
  const Function* function;
  Block* block;
  Instruction* instruction;
  std::size_t operand;
};

bool addsField(const Instruction& literal, const Instruction& update) {
  return literal.kinds == KindSet(Kind::Map) && update.is(BuiltinId::MapInsert) &&
         update.operands[1].isConstant(Kind::Keyword) &&
         literal.operands.size() < 2 * TypeTable::kMostFields;
}

class Dissolver {
public:
  explicit Dissolver(Program& program) : program_(program) {
    for (const Function* function : program.functions) {
      for (Block* block : function->blocks) {
        for (Instruction* instruction : block->code) {
          for (std::size_t index = 0; index < instruction->operands.size(); ++index) {
            const Variable* variable = instruction->operands[index].variable;
            if (variable != nullptr && variable->definition != nullptr &&
                variable->definition->op == Op::MakeCollection) {
              mentions_[variable].push_back({function, block, instruction, index});
            }
          }
        }
      }
    }
  }

  bool run() {
    for (Function* function : program_.functions) {
      std::optional<Rarity> rarity;
      for (const Block* block : function->blocks) {
        for (const Instruction* instruction : std::vector(block->code)) {
          if (instruction->op == Op::MakeCollection && mentions_.contains(instruction->result)) {
            dissolve(*instruction, *block, rarity ? *rarity : rarity.emplace(*function));
          }
        }
      }
    }
    return changed_;
  }

private:
  enum class Need : std::uint8_t { Read, Update, Whole };

  static Need needOf(const Mention& mention, const Instruction& literal, const Aggregate& fields) {
    const Instruction& user = *mention.instruction;
    if (mention.operand != 0 || user.mentions(*literal.result) != 1) {
      return Need::Whole;
    }
    if (fields.fieldReadBy(user)) {
      return Need::Read;
    }
    return fields.fieldReplacedBy(user) || addsField(literal, user) ? Need::Update : Need::Whole;
  }

  void dissolve(const Instruction& literal, const Block& home, const Rarity& rarity) {
    const std::optional<Aggregate> fields = Aggregate::ofLiteral(program_, literal);
    if (!fields) {
      return;
    }
    std::vector<Mention>& mentions = mentions_[literal.result];
    // Those that an earlier step has rewritten wait for the next round.
    const auto isOutdated = [&](const Mention& mention) {
      const std::vector<Operand>& operands = mention.instruction->operands;
      return mention.operand >= operands.size() ||
             operands[mention.operand].variable != literal.result;
    };
    if (std::ranges::any_of(mentions, isOutdated)) {
      return;
    }
    const bool isNeeded = std::ranges::any_of(mentions, [&](const Mention& mention) {
      return needOf(mention, literal, *fields) == Need::Whole &&
             (mention.function != literal.result->owner || !rarity.isRarer(*mention.block, home));
    });
    for (const Mention& mention : mentions) {
      const Need need = needOf(mention, literal, *fields);
      if (need == Need::Read) {
        forwardField(*mention.instruction, literal, *fields, isNeeded);
      } else if (!isNeeded && need == Need::Update) {
        makeUpdated(*mention.instruction, literal, *fields);
      } else if (!isNeeded) {
        makeAgain(mention, literal);
      }
    }
  }

  void forwardField(Instruction& read, const Instruction& literal, const Aggregate& fields,
                    bool isNeeded) {
    const Operand& field = fields.fieldOfLiteral(literal, fields.fieldReadBy(read).value_or(0));
    if (!isNeeded || field.variable == nullptr || !program_.typeOf(field)->mayBeOwned()) {
      read.becomeCopyOf(field);
      changed_ = true;
    }
  }

  void makeUpdated(Instruction& update, const Instruction& literal, const Aggregate& fields) {
    std::vector<Operand> operands = literal.operands;
    if (const std::optional<std::size_t> field = fields.fieldReplacedBy(update)) {
      operands[&fields.fieldOfLiteral(literal, *field) - literal.operands.data()] =
          update.operands[2];
    } else {
      auto place = operands.begin();
      while (place != operands.end() && compare(place->constant, update.operands[1].constant) < 0) {
        place += 2;
      }
      operands.insert(place, {update.operands[1], update.operands[2]});
    }
    update.becomeCopyOf({});
    update.op = Op::MakeCollection;
    update.kinds = literal.kinds;
    update.valueType = literal.valueType;
    update.operands = std::move(operands);
    changed_ = true;
  }

  void makeAgain(const Mention& mention, const Instruction& literal) {
    Variable* again = program_.newVariableLike(*literal.result, *literal.result->owner);
    std::vector<Instruction*>& code = mention.block->code;
    code.insert(std::ranges::find(code, mention.instruction),
                program_.newInstructionLike(literal, again));
    again->definition->scope = mention.instruction->scope;
    mention.instruction->operands[mention.operand] = again;
    changed_ = true;
  }

  Program& program_;
  std::unordered_map<const Variable*, std::vector<Mention>> mentions_; // of each literal
  bool changed_ = false;
};

} // namespace

bool dissolveLiterals(Program& program) {
  int depth = 0;
  for (; depth < kDeepestLiteral && Dissolver(program).run(); ++depth) {
    removeDeadCode(program);
    simplify(program);
  }
  return depth > 0;
}

} // namespace pavo::flow
