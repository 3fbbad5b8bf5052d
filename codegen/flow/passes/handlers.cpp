// Most handlers take a few errors by their `:tag`, and throw all others on. Yet whatever a handler
// reads has to survive every update under its `try` that anything can throw after, which is nearly
// all of them. This pass sends what cannot throw one of those tags past the handler.
//
// It assumes that a builtin which calls no function throws only tags that start with `err-`.
#include "codegen/flow/call_graph.h"
#include "codegen/flow/dominators.h"
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sorted.h"
#include "runtime/control/errors.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// A bit for each tag that some handler takes.
using Tags = Word;
constexpr Tags kAllTags = ~Tags{0};
constexpr std::size_t kMostTags = 64;

// A handler that does nothing but throw on what has none of its tags.
struct Filter {
  Tags taken = 0;
  Block* outer = nullptr;                      // where it throws the rest
  std::unordered_set<const Variable*> defined; // on the way there
};

class TagTable {
public:
  // Nothing if there are too many.
  std::optional<Tags> add(Value tag) {
    if (bitOf(tag) == 0 && tags_.size() < kMostTags) {
      tags_.push_back(tag);
      ofBuiltins_ |= errors::isOwnTag(tag) ? bitOf(tag) : 0;
    }
    return bitOf(tag) != 0 ? std::optional(bitOf(tag)) : std::nullopt;
  }

  // Leaves out what a call's callee throws, and what is only thrown on.
  Tags thrownBy(const Instruction& instruction) const {
    if (!instruction.canThrow || instruction.isCall()) {
      return 0;
    }
    if (instruction.op == Op::Throw) {
      return instruction.isRethrow() ? 0 : tagsOf(instruction.operands[0]);
    }
    const Builtin* builtin = instruction.builtin;
    const bool runsOtherCode =
        builtin != nullptr && (builtin->has(Builtin::Calls) || builtin->has(Builtin::Foreign));
    return runsOtherCode ? kAllTags : ofBuiltins_;
  }

private:
  Tags bitOf(Value tag) const {
    const auto found = std::ranges::find_if(tags_, [&](Value each) { return equal(each, tag); });
    return found != tags_.end() ? Tags{1} << (found - tags_.begin()) : 0;
  }

  Tags tagsOf(const Operand& thrown) const {
    if (thrown.isConstant(Kind::Map)) {
      return bitOf(sorted::find(thrown.constant, "tag"_kw, Access::Peek).value_or(Value::nil()));
    }
    const Instruction* literal = thrown.definedBy(Op::MakeCollection);
    for (std::size_t key = 0;
         literal && isRecordLiteral(*literal) && key < literal->operands.size(); key += 2) {
      const Operand& tag = literal->operands[key + 1];
      if (literal->operands[key].sameAs("tag"_kw) && tag.variable == nullptr) {
        return bitOf(tag.constant);
      }
    }
    return kAllTags;
  }

  std::vector<Value> tags_;
  Tags ofBuiltins_ = 0;
};

// Follows a handler on all the ways that an error with none of its tags can take.
class FilterFinder {
public:
  FilterFinder(const Block& handler, TagTable& table)
      : caught_(handler.code.front()->result), table_(table) {}

  std::optional<Filter> run(const Block& handler) {
    return throwsOn(handler) && hasOuter_ ? std::optional(filter_) : std::nullopt;
  }

private:
  bool throwsOn(const Block& block) {
    if (!visited_.insert(&block).second) {
      return true;
    }
    const std::span<Instruction* const> code(block.code.begin(), block.code.end() - 1);
    if (!block.parameters.empty() ||
        !std::ranges::all_of(code, [&](const Instruction* each) { return asksOfError(*each); })) {
      return false;
    }
    for (const Instruction* question : code) {
      filter_.defined.insert(question->result);
    }
    const Instruction& last = block.terminator();
    if (last.op == Op::Throw) {
      const bool agrees = !std::exchange(hasOuter_, true) || filter_.outer == block.handler;
      filter_.outer = block.handler;
      return agrees && last.isRethrow() && last.operands[0].variable == caught_;
    }
    const auto leadsOn = [&](const Block* next) {
      return next->index > block.index && throwsOn(*next);
    };
    if (last.op == Op::Switch && isTag(last.operands[0]) && takeCases(last)) {
      return leadsOn(last.targets.back());
    }
    return !last.targets.empty() && std::ranges::all_of(last.targets, leadsOn);
  }

  bool asksOfError(const Instruction& instruction) const {
    if (instruction.op == Op::Catch || instruction.op == Op::CaughtSite) {
      return true;
    }
    const auto isConstant = [](const Operand& operand) { return operand.variable == nullptr; };
    return instruction.isPure() && !instruction.operands.empty() &&
           instruction.operands[0].variable == caught_ && !instruction.result->isMutable &&
           std::ranges::all_of(std::span(instruction.operands).subspan(1), isConstant);
  }

  bool isTag(const Operand& operand) const {
    const Instruction* read = operand.definedBy(Op::Primitive);
    return read != nullptr && read->is(BuiltinId::MapGet) && read->operands.size() == 3 &&
           read->operands[0].variable == caught_ && read->operands[1].sameAs("tag"_kw) &&
           read->operands[2].isConstant(Kind::Nil);
  }

  bool takeCases(const Instruction& choice) {
    return std::ranges::all_of(choice.cases, [&](Value tag) {
      const std::optional<Tags> bit = tag.is(Kind::Keyword) ? table_.add(tag) : std::nullopt;
      filter_.taken |= bit.value_or(0);
      return bit.has_value();
    });
  }

  const Variable* caught_;
  TagTable& table_;
  Filter filter_;
  bool hasOuter_ = false;
  std::unordered_set<const Block*> visited_;
};

// Whether code after the outer handler uses what the filter defines, as it does once a guard's
// `(set! seen error)` has been promoted. Only code that the filter dominates can.
bool isNeededLater(const Block& handler, const Filter& filter, const Dominators& dominators) {
  const auto isDefined = [&](const Operand& operand) {
    return filter.defined.contains(operand.variable);
  };
  const auto usesIt = [&](const Instruction* instruction) {
    return std::ranges::any_of(instruction->operands, isDefined);
  };
  std::unordered_set<const Block*> visited = {&handler, nullptr};
  std::vector<const Block*> pending = {filter.outer};
  while (!pending.empty()) {
    const Block* block = pending.back();
    pending.pop_back();
    if (!visited.insert(block).second || !dominators.dominates({&handler, 0}, {block, 0})) {
      continue;
    }
    if (std::ranges::any_of(block->code, usesIt)) {
      return true;
    }
    std::ranges::copy(Successors(*block), std::back_inserter(pending));
  }
  return false;
}

class Bypasser {
public:
  explicit Bypasser(Program& program) : program_(program) {
    for (const Function* function : program.functions) {
      findFilters(*function);
    }
  }

  bool run() {
    if (filters_.empty()) {
      return false;
    }
    summariseFunctions();
    for (Function* function : program_.functions) {
      for (Block* block : std::vector(function->blocks)) {
        if (filters_.contains(block->handler)) {
          redirect(*function, *block);
        }
      }
      orderBlocks(*function);
    }
    return changed_;
  }

private:
  void findFilters(const Function& function) {
    std::optional<Dominators> dominators;
    for (const Block* block : function.blocks) {
      const std::optional<Filter> filter = block->code.front()->op == Op::Catch
                                               ? FilterFinder(*block, table_).run(*block)
                                               : std::nullopt;
      if (!filter) {
        continue;
      }
      if (filter->outer == nullptr ||
          !(isAnyCaptured(*filter) ||
            isNeededLater(*block, *filter,
                          dominators ? *dominators : dominators.emplace(function)))) {
        filters_[block] = *filter;
      }
    }
  }

  bool isAnyCaptured(const Filter& filter) {
    if (isCaptured_.empty()) {
      isCaptured_ = findCapturedVariables(program_);
    }
    return std::ranges::any_of(filter.defined,
                               [&](const Variable* each) { return isCaptured_[each->id]; });
  }

  // What a function catches itself counts as well, which covers what it throws on.
  void summariseFunctions() {
    thrown_.assign(unknownNode(program_) + 1, 0);
    thrown_.back() = kAllTags;
    std::vector<unsigned> pending = {unknownNode(program_)};
    for (const Function* function : program_.functions) {
      forEachInstruction(*function, [&](const Instruction& instruction) {
        thrown_[function->id] |= table_.thrownBy(instruction);
      });
      pending.push_back(function->id);
    }
    const Edges callers = reversed(callEdges(program_));
    while (!pending.empty()) {
      const unsigned callee = pending.back();
      pending.pop_back();
      for (const unsigned caller : callers[callee]) {
        if ((thrown_[callee] & ~thrown_[caller]) != 0) {
          thrown_[caller] |= thrown_[callee];
          pending.push_back(caller);
        }
      }
    }
  }

  Block* handlerFor(const Instruction& instruction, Block* handler) const {
    const Tags tags = instruction.isCall()      ? thrown_[calleeNode(program_, instruction)]
                      : instruction.isRethrow() ? kAllTags
                                                : table_.thrownBy(instruction);
    auto filter = filters_.find(handler);
    for (; filter != filters_.end() && (filter->second.taken & tags) == 0;
         filter = filters_.find(handler)) {
      handler = filter->second.outer;
    }
    return handler;
  }

  // Cuts the block wherever the next throw goes elsewhere than the last.
  void redirect(Function& function, Block& whole) {
    Block* const original = whole.handler;
    bool hasThrow = false;
    Block* block = &whole;
    for (std::size_t position = 0; position < block->code.size(); ++position) {
      const Instruction& instruction = *block->code[position];
      if (!instruction.canThrow) {
        continue;
      }
      Block* handler = handlerFor(instruction, original);
      if (std::exchange(hasThrow, true) && handler != block->handler) {
        Block* rest = splitBlock(program_, function, *block, std::exchange(position, 0));
        block->code.push_back(program_.newJump(instruction.origin, rest));
        block = rest;
      }
      block->handler = handler;
      changed_ |= handler != original;
    }
  }

  Program& program_;
  TagTable table_;
  std::vector<bool> isCaptured_;                     // by variable id, once it is needed
  std::unordered_map<const Block*, Filter> filters_; // by handler
  std::vector<Tags> thrown_;                         // by node of the call graph
  bool changed_ = false;
};

} // namespace

bool bypassHandlers(Program& program) {
  if (!Bypasser(program).run()) {
    return false;
  }
  removeDeadCode(program);
  return true;
}

} // namespace pavo::flow
