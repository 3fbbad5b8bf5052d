// From each update, walks back through the variables that its collection came from, until it meets
// a use that clears the owned bit time and again. A use outside any loop costs one copy only.
//
// An item that is taken has the bit only if its container and its slot both do. Slots are told
// apart by their keys and types alone, so a remark about one may be wrong.
#include "codegen/flow/ownership/remarks.h"

#include "codegen/flow/ownership/liveness.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace pavo::flow {
namespace {

struct Remark {
  OriginId update;
  std::string_view cause;
  OriginId causeOrigin;
  const Name* name; // of the variable, if it has one
};

struct Site {
  const Block* block;
  const Instruction* instruction;
  const Operand* operand;
};

// What an instruction with a container and a key is about.
using SlotName = std::tuple<const void*, Word, Word>;

SlotName slotNameOf(const Program& program, const Instruction& access) {
  const std::optional<Value> key = access.constantKey();
  if (key && key->is(Kind::Keyword)) {
    return {nullptr, key->tag, key->payload};
  }
  if (key && access.valueType != nullptr) {
    return {access.valueType, 0, key->payload};
  }
  return {program.typeOf(access.operands[0])->items, 0, 0};
}

class CopyFinder {
public:
  explicit CopyFinder(const Program& program)
      : program_(program), sharedState_(program), isRepeated_(findRepeatedFunctions(program)) {
    forEachRepeatedOperand([&](const Site& site) {
      const std::size_t index = site.operand - site.instruction->operands.data();
      if (site.operand->use == Use::Share) {
        shares_.try_emplace(site.operand->variable, site);
      }
      if (const Variable* receiver = site.instruction->receiverOf(index)) {
        sources_[receiver].push_back(site);
      }
      const Instruction& user = *site.instruction;
      const bool readsShared = index == 0 && user.isExtraction() && user.access == Access::Share &&
                               user.result->canOwn();
      const bool storesShared =
          user.factsOfOperand(index).role == Role::Item && site.operand->use == Use::Share;
      if (readsShared || storesShared) {
        sharedSlots_.try_emplace(slotNameOf(program, user), user.origin);
      }
      if (user.op == Op::Return) {
        results_[{site.operand->variable->owner, index}].push_back(site);
      }
    });
  }

  std::vector<Remark> run() {
    std::vector<Remark> remarks;
    forEachRepeatedOperand([&](const Site& site) {
      const Instruction& update = *site.instruction;
      if (site.operand != update.operands.data() || !update.isUpdate() ||
          (update.builtin != nullptr && update.builtin->has(Builtin::Slices))) {
        return;
      }
      visited_.clear();
      if (std::optional<Remark> remark = explain(site)) {
        remark->update = program_.inlinedOrigins.original(update.origin);
        remarks.push_back(*remark);
      }
    });
    std::ranges::stable_sort(remarks, {}, &Remark::update);
    remarks.erase(std::ranges::unique(remarks, {}, &Remark::update).begin(), remarks.end());
    return remarks;
  }

private:
  static std::vector<bool> findRepeatedFunctions(const Program& program) {
    const Edges calls = callEdges(program);
    const std::vector<unsigned> cycles = findCycles(calls);
    std::vector<bool> isRepeated(cycles.begin(), cycles.end());
    const auto isInLoop = [](const Block& block, const Instruction&) { return block.repeats; };
    const Edges loopCalls = callEdges(program, isInLoop);
    for (unsigned caller = 0; caller < unknownNode(program); ++caller) {
      for (const unsigned callee : loopCalls[caller]) {
        isRepeated[callee] = true;
      }
    }
    markReachable(calls, isRepeated);
    return isRepeated;
  }

  template <class Visit>
  void forEachRepeatedOperand(Visit visit) const {
    for (const Function* function : program_.functions) {
      for (const Block* block : function->blocks) {
        if (!block->repeats && !isRepeated_[function->id]) {
          continue;
        }
        for (const Instruction* instruction : block->code) {
          for (const Operand& operand : instruction->operands) {
            if (operand.variable != nullptr) {
              visit(Site{block, instruction, &operand});
            }
          }
        }
      }
    }
  }

  std::optional<Remark> explain(const Site& site) {
    const Variable& variable = *site.operand->variable;
    const auto because = [&](std::string_view cause, OriginId origin) {
      return Remark{0, cause, origin, variable.name};
    };
    if (site.operand->use == Use::Share) {
      const OriginId use = nextUse(site);
      return because(use != 0 ? "its old value is still needed here"
                              : "its old value may be needed after this function has ended",
                     use);
    }
    if (!visited_.insert(&variable).second) {
      return std::nullopt;
    }
    if (isCaptured(variable)) {
      return because("a function has captured it, and may read it again", variable.origin);
    }
    if (const auto found = shares_.find(&variable); found != shares_.end()) {
      return because("this keeps a reference to it", found->second.instruction->origin);
    }
    const Instruction* definition = variable.definition;
    if (definition != nullptr && (variable.repeats || isRepeated_[variable.owner->id])) {
      if (definition->isExtraction() && definition->access != Access::Take) {
        return because("it is read from a collection that still holds it", definition->origin);
      }
      if (definition->is(BuiltinId::CellGet) && definition->access != Access::Take) {
        return because("it is read from a cell that still holds it", definition->origin);
      }
      if (std::optional<Remark> remark = explainDefinition(site, *definition)) {
        return remark;
      }
    }
    return explainAny(sources_[&variable]);
  }

  std::optional<Remark> explainAny(const std::vector<Site>& sites) {
    for (const Site& site : sites) {
      if (std::optional<Remark> remark = explain(site)) {
        return remark;
      }
    }
    return std::nullopt;
  }

  std::optional<Remark> explainDefinition(const Site& use, const Instruction& definition) {
    if (definition.op == Op::Part) {
      const Function* callee = definition.operands[0].variable->definition->function;
      return explainAny(results_[{callee, definition.operands[1].constant.payload}]);
    }
    if (definition.op == Op::Call) {
      return explainAny(results_[{definition.function, 0}]);
    }
    if (!definition.isExtraction() && definition.op != Op::AllSlots) {
      return std::nullopt;
    }
    if (const auto found = sharedSlots_.find(slotNameOf(program_, definition));
        definition.isExtraction() && found != sharedSlots_.end()) {
      return Remark{0, "this keeps a reference to what is in its slot", found->second,
                    definition.result->name};
    }
    const Operand& container = definition.operands[0];
    if (container.variable == nullptr) {
      return std::nullopt;
    }
    if (container.use == Use::Share) {
      return Remark{0, "it is read from a value that still holds it", definition.origin, nullptr};
    }
    return explain({use.block, &definition, &container});
  }

  static bool isCaptured(const Variable& variable) {
    if (variable.storage == Storage::Global) {
      return !variable.isMutable;
    }
    const Function& owner = *variable.owner;
    const auto captures = std::span(owner.parameters()).last(owner.captureCount);
    return owner.escapes && std::ranges::count(captures, &variable) != 0;
  }

  // The nearest instruction that reads the variable again.
  OriginId nextUse(const Site& site) const {
    const Variable& variable = *site.operand->variable;
    if (site.instruction->mentions(variable) > 1) {
      return site.instruction->origin;
    }
    const auto& code = site.block->code;
    std::vector<std::pair<const Block*, std::size_t>> pending = {
        {site.block, std::ranges::find(code, site.instruction) - code.begin() + 1}};
    std::unordered_set<const Block*> seen;
    const auto follow = [&](const Block* next) {
      if (next != nullptr && std::ranges::count(next->parameters, &variable) == 0 &&
          seen.insert(next).second) {
        pending.emplace_back(next, 0);
      }
    };
    std::ranges::for_each(site.instruction->targets, follow);
    for (std::size_t scanned = 0; scanned < pending.size(); ++scanned) {
      const auto [block, start] = pending[scanned];
      follow(block->handler);
      for (const Instruction* instruction : std::span(block->code).subspan(start)) {
        if (instruction->mentions(variable) != 0 ||
            sharedState_.mayReadOrAssign(*instruction, variable)) {
          return instruction->origin;
        }
        if (overwrites(*instruction, variable)) {
          break;
        }
        std::ranges::for_each(instruction->targets, follow);
      }
    }
    return 0;
  }

  const Program& program_;
  SharedState sharedState_;
  std::vector<bool> isRepeated_;
  std::unordered_map<const Variable*, Site> shares_;
  std::unordered_map<const Variable*, std::vector<Site>> sources_;
  std::map<std::pair<const Function*, std::size_t>, std::vector<Site>> results_; // by position
  std::map<SlotName, OriginId> sharedSlots_;
  std::unordered_set<const Variable*> visited_;
};

} // namespace

Diagnostics explainCopies(const Program& program, const Sources& sources) {
  Diagnostics diagnostics;
  for (const Remark& remark : CopyFinder(program).run()) {
    // An update in the library is the user's business only if the cause is in the user's code.
    if (sources.placeOf(remark.update).isInLibrary() &&
        (remark.causeOrigin == 0 || sources.placeOf(remark.causeOrigin).isInLibrary())) {
      continue;
    }
    const std::string subject =
        remark.name != nullptr ? fmt::format("`{}`", remark.name->text()) : "its collection";
    diagnostics
        .add(makeDiagnostic<DiagnosticKind::UpdateMayCopy>(sources.spanOf(remark.update), subject))
        .withNote(sources.spanOf(remark.causeOrigin), std::string(remark.cause));
  }
  return diagnostics;
}

} // namespace pavo::flow
