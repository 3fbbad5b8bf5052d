// Patterns become a decision tree. Each is flattened to a list of tests; neighbouring patterns
// whose next test asks the same question share one multiway branch, and a failure falls to the next
// group. No test or arm is emitted twice, so the code is linear in the patterns.
//
// Names are bound only once their pattern has matched, from fresh reads: by then the subject is
// often dead, and its parts can keep their ownership.
#include "codegen/flow/lower/lowering.h"

#include "runtime/collections/order.h"

#include <algorithm>
#include <map>

namespace pavo::flow {
namespace {

using core::PatternKind;

struct ValueOrder {
  bool operator()(Value left, Value right) const { return compare(left, right) < 0; }
};

// A part of the subject.
struct Place {
  enum class Step : std::uint8_t { Item, Rest, Entry };

  Place* parent = nullptr;
  Step step = Step::Item;
  Kind parentKind = Kind::Array;
  Value key;
  std::map<std::pair<Step, Kind>, std::map<Value, Place*, ValueOrder>> parts;
};

struct Test {
  enum class Question : std::uint8_t { Kind, Count, CountAtLeast, HasKey, Value, Guard };

  Question question;
  Place* place;
  Value answer; // a Kind as an int, a count, a key or a literal
  const core::Expr* guard = nullptr;
  std::size_t bindersBefore = 0;
};

struct Row {
  std::size_t index = 0;
  std::vector<Test> tests;
  std::vector<std::pair<const core::Variable*, Place*>> binders;
  std::size_t nextTest = 0;
  std::size_t nextBinder = 0;

  bool isDone() const { return nextTest == tests.size(); }
  const Test& test() const { return tests[nextTest]; }
};

using Question = Test::Question;
using Rows = std::vector<Row*>;
using Reads = std::map<const Place*, Operand>;

bool isSwitchable(Value literal) {
  return KindSet(Kind::Nil, Kind::False, Kind::True, Kind::Int, Kind::Keyword, Kind::Char)
      .has(literal.kind());
}

// Whether one branch can decide both: they have one answer, or answers that exclude each other.
bool shareBranch(const Test& first, const Test& other) {
  if (first.question != other.question || first.place != other.place ||
      first.question == Question::Guard) {
    return false;
  }
  return first.question == Question::Kind || first.question == Question::Count ||
         (first.question == Question::Value && isSwitchable(first.answer) &&
          isSwitchable(other.answer)) ||
         equal(first.answer, other.answer);
}

bool rejectsNil(const core::Pattern& pattern) {
  const auto* literal = pattern.tryAs<core::LiteralPattern>();
  return pattern.kind == PatternKind::Sequence || pattern.kind == PatternKind::Map ||
         (literal != nullptr && !literal->value.is(Kind::Nil));
}

class Matcher {
public:
  Matcher(Lowering& lowering, Operand subject, const std::function<void(std::size_t)>& matched)
      : lowering_(lowering), subject_(subject), matched_(matched), origin_(lowering.origin) {}

  void run(std::span<const core::Pattern* const> patterns, Block* noMatch) {
    std::vector<Row> storage(patterns.size());
    Rows rows;
    for (Row& row : storage) {
      row.index = rows.size();
      flatten(*patterns[row.index], &places_.front(), row);
      rows.push_back(&row);
    }
    decide(rows, noMatch);
  }

private:
  Place* partOf(Place* parent, Place::Step step, Kind kind, Value key) {
    Place*& part = parent->parts[{step, kind}][key];
    if (part == nullptr) {
      part = &places_.emplace_back(Place{parent, step, kind, key, {}});
    }
    return part;
  }

  void flatten(const core::Pattern& pattern, Place* place, Row& row) {
    const auto expectKind = [&](Kind kind) {
      row.tests.push_back({Question::Kind, place, Value::integer(static_cast<Int>(kind))});
    };
    if (const auto* binder = pattern.tryAs<core::BinderPattern>()) {
      if (binder->variable != nullptr) {
        row.binders.emplace_back(binder->variable, place);
      }
      if (binder->inner != nullptr) {
        flatten(*binder->inner, place, row);
      }
    } else if (const auto* literal = pattern.tryAs<core::LiteralPattern>()) {
      row.tests.push_back({Question::Value, place, literal->value});
    } else if (const auto* guard = pattern.tryAs<core::GuardPattern>()) {
      flatten(*guard->inner, place, row);
      row.tests.push_back({Question::Guard, place, {}, guard->test, row.binders.size()});
    } else if (const auto* map = pattern.tryAs<core::MapPattern>()) {
      expectKind(Kind::Map);
      for (const auto& [key, inner] : map->entries) {
        // A missing entry reads as nil, which saves a lookup if the pattern rejects that anyway.
        if (!rejectsNil(*inner)) {
          row.tests.push_back({Question::HasKey, place, key});
        }
        flatten(*inner, partOf(place, Place::Step::Entry, Kind::Map, key), row);
      }
    } else {
      const auto& sequence = pattern.as<core::SequencePattern>();
      expectKind(sequence.sequenceKind);
      flattenItems(sequence, place, row);
    }
  }

  void flattenItems(const core::SequencePattern& sequence, Place* place, Row& row) {
    const Kind kind = sequence.sequenceKind;
    const Value count = Value::integer(std::ssize(sequence.items));
    row.tests.push_back(
        {sequence.rest != nullptr ? Question::CountAtLeast : Question::Count, place, count});
    for (Int index = 0; const core::Pattern* item : sequence.items) {
      flatten(*item, partOf(place, Place::Step::Item, kind, Value::integer(index++)), row);
    }
    if (sequence.rest != nullptr) {
      flatten(*sequence.rest, partOf(place, Place::Step::Rest, kind, count), row);
    }
  }

  Operand read(const Place* place, Reads& reads) {
    if (place->parent == nullptr) {
      return subject_;
    }
    if (const auto found = reads.find(place); found != reads.end()) {
      return found->second;
    }
    Operand whole = read(place->parent, reads);
    const Operand key = lowering_.constant(place->key);
    const bool isArray = place->parentKind == Kind::Array;
    if (place->step == Place::Step::Entry) {
      return reads[place] = lowering_.safePrimitive(BuiltinId::MapGet, {whole, key, Value::nil()});
    }
    if (place->step == Place::Step::Item) {
      const BuiltinId get = isArray ? BuiltinId::ArrGet : BuiltinId::AppGet;
      return reads[place] = lowering_.safePrimitive(get, {whole, key});
    }
    if (!isArray) {
      whole = lowering_.safePrimitive(BuiltinId::AppToArr, {whole});
    }
    return reads[place] = lowering_.safePrimitive(BuiltinId::ArrSlice, {whole, key, count(whole)});
  }

  Operand count(Operand collection) { return lowering_.compute(Op::Count, {collection}).result; }

  void bindUpTo(Row& row, std::size_t end) {
    Reads fresh;
    for (; row.nextBinder < end; ++row.nextBinder) {
      const auto [variable, place] = row.binders[row.nextBinder];
      lowering_.bind(*variable, read(place, fresh));
    }
  }

  // Ends the current block.
  void decide(const Rows& rows, Block* noMatch) {
    for (auto first = rows.begin(); first != rows.end();) {
      lowering_.origin = origin_;
      Row& row = **first;
      if (row.isDone()) {
        bindUpTo(row, row.binders.size());
        matched_(row.index);
        return;
      }
      const auto last = std::find_if(first + 1, rows.end(), [&](const Row* other) {
        return other->isDone() || !shareBranch(row.test(), other->test());
      });
      Block* next = lowering_.newBlock();
      decideGroup(Rows(first, last), next);
      lowering_.continueIn(next);
      first = last;
    }
    lowering_.jump(noMatch);
  }

  void decideGroup(const Rows& rows, Block* noMatch) {
    const Test& test = rows.front()->test();
    std::map<Value, std::size_t, ValueOrder> branchOf;
    std::vector<Value> answers;
    std::vector<Rows> branches;
    std::vector<Block*> targets;
    for (Row* row : rows) {
      const auto [found, isNew] = branchOf.try_emplace(row->test().answer, answers.size());
      if (isNew) {
        answers.push_back(row->test().answer);
        branches.emplace_back();
        targets.push_back(lowering_.newBlock());
      }
      branches[found->second].push_back(row);
      ++row->nextTest;
    }
    targets.push_back(noMatch);

    // What this test reads is there for the tests below it, but not for those after a failure.
    const Place* newest = test.place;
    std::vector<const Place*> newlyRead;
    for (; newest != nullptr && !reads_.contains(newest); newest = newest->parent) {
      newlyRead.push_back(newest);
    }
    if (test.question == Question::Guard) {
      bindUpTo(*rows.front(), test.bindersBefore);
      lowering_.lower(*test.guard, {Destination::Way::Test, targets[0], noMatch});
    } else {
      ask(test.question, read(test.place, reads_), answers, targets);
    }
    for (std::size_t index = 0; index < branches.size(); ++index) {
      lowering_.continueIn(targets[index]);
      decide(branches[index], noMatch);
    }
    for (const Place* place : newlyRead) {
      reads_.erase(place);
    }
  }

  void ask(Question question, Operand value, const std::vector<Value>& answers,
           const std::vector<Block*>& targets) {
    const auto branchOn = [&](BuiltinId id, Operand left) {
      Variable* test = lowering_.safePrimitive(id, {left, lowering_.constant(answers[0])});
      lowering_.branch(test, targets[0], targets[1]);
    };
    const auto switchOn = [&](Operand selector) {
      Instruction& instruction = lowering_.add(Op::Switch, nullptr, {selector});
      instruction.cases = answers;
      instruction.targets = targets;
    };
    switch (question) {
    case Question::Kind:
      for (std::size_t index = 0; index < answers.size(); ++index) {
        Block* otherwise = lowering_.newBlock();
        const auto kind = static_cast<Kind>(answers[index].asInt());
        lowering_.branch(lowering_.hasKind(value, kind), targets[index], otherwise);
        lowering_.continueIn(otherwise);
      }
      return lowering_.jump(targets.back());
    case Question::Count:
      return switchOn(count(value));
    case Question::CountAtLeast:
      return branchOn(BuiltinId::GreaterOrEqual, count(value));
    case Question::HasKey:
      return branchOn(BuiltinId::MapContains, value);
    default:
      return isSwitchable(answers[0]) ? switchOn(value) : branchOn(BuiltinId::Equal, value);
    }
  }

  Lowering& lowering_;
  Operand subject_;
  const std::function<void(std::size_t)>& matched_;
  OriginId origin_;
  std::deque<Place> places_{1};
  Reads reads_;
};

} // namespace

void lowerMatch(Lowering& lowering, Operand subject, std::span<const core::Pattern* const> patterns,
                Block* noMatch, const std::function<void(std::size_t)>& matched) {
  Matcher(lowering, subject, matched).run(patterns, noMatch);
}

void lowerDestructuring(Lowering& lowering, Operand subject, const core::Pattern& pattern,
                        OriginId origin) {
  lowering.origin = origin;
  const auto* binder = pattern.tryAs<core::BinderPattern>();
  if (binder != nullptr && binder->inner == nullptr) {
    if (binder->variable != nullptr) {
      lowering.bind(*binder->variable, subject);
    }
    return;
  }
  Block* matched = lowering.newBlock();
  const core::Pattern* patterns[] = {&pattern};
  lowerMatch(lowering, subject, patterns, lowering.newNoMatchBlock(subject),
             [&](std::size_t) { lowering.jump(matched); });
  lowering.continueIn(matched);
}

} // namespace pavo::flow
