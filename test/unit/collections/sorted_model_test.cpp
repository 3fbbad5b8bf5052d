// Random operations on sets and maps, beside the same on std::map, with old versions kept.
#include "test/unit/collections/support.h"

#include <map>

namespace pavo::test {
namespace {

// A map's values are boxed, so that they can be owned. A set ignores them.
using Model = std::map<Item, Int>;

struct Flavour {
  const char* name;
  Kind kind;
  Type type;
  Int oddOneIn; // how often a key is of another type
};

Value boxed(Int number) {
  return Item{Type::Boxed, number}.value();
}

void expectSame(Value collection, const Model& model) {
  ASSERT_EQ(countOf(collection), std::ssize(model));
  checkInvariants(collection);
  Cursor cursor(collection);
  Int position = 0;
  for (const auto& [key, number] : model) {
    ASSERT_TRUE(key.matches(cursor.item(position))) << "at " << position;
    if (collection.is(Kind::Map)) {
      ASSERT_TRUE((Item{Type::Boxed, number}.matches(cursor.value(position, Access::Peek))));
    }
    ++position;
  }
}

Model combined(const Model& left, const Model& right, Int operation) {
  Model result;
  const auto out = std::inserter(result, result.end());
  const auto less = left.value_comp();
  if (operation == 0) {
    std::ranges::set_union(left, right, out, less);
  } else if (operation == 1) {
    std::ranges::set_intersection(left, right, out, less);
  } else if (operation == 2) {
    std::ranges::set_difference(left, right, out, less);
  } else {
    std::ranges::set_symmetric_difference(left, right, out, less);
  }
  return result;
}

class Trial {
public:
  Trial(Flavour flavour, unsigned seed) : flavour_(flavour), chance_(seed) {
    keyRange_ = Int{4} << (seed % 5 * limits::unlessTiny(5, 4) / 2);
    value_ = build(chance_.below(keyRange_), model_);
  }

  void run(int steps) {
    const Int shareOneIn = Int{1} << chance_.below(8);
    for (int i = 0; i < steps && !testing::Test::HasFailure(); ++i) {
      if (chance_.oneIn(shareOneIn)) {
        keep(share(value_));
      }
      step();
      if (chance_.oneIn(1 + keyRange_ / 64)) {
        expectSame(value_, model_);
      }
    }
    expectSame(value_, model_);
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      expectSame(kept_[i], models_[i]);
    }
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
      ASSERT_EQ(seq::get(boxes_[i], 0).asInt(), boxNumbers_[i]);
    }
  }

private:
  Item randomKey() {
    const bool odd = chance_.oneIn(flavour_.oddOneIn);
    const Type type = odd ? static_cast<Type>(chance_.below(7)) : flavour_.type;
    const Int number = chance_.below(type == Type::Bool ? 2 : keyRange_);
    return {type, type == Type::Int ? number - keyRange_ / 2 : number};
  }

  Value build(Int count, Model& model) {
    GcVector<Value> parts;
    for (Int i = 0; i < count; ++i) {
      const Item key = randomKey();
      parts.push_back(key.value());
      model[key] = chance_.below(1000);
      if (flavour_.kind == Kind::Map) {
        parts.push_back(boxed(model[key]));
      }
    }
    return flavour_.kind == Kind::Map ? sorted::makeMap(parts) : sorted::makeSet(parts);
  }

  void keep(Value version) {
    if (kept_.size() < 6 || (kept_.size() < 12 && chance_.oneIn(30))) {
      kept_.push_back(version);
      models_.push_back(model_);
    }
  }

  void step() {
    const Int operation = chance_.below(40);
    const Int burst = chance_.oneIn(30) ? chance_.below(keyRange_ / 2) : 1;
    if (operation == 0) {
      cut();
    } else if (operation < 3) {
      combine();
    } else if (operation == 3) {
      value_ = withOrigin(value_, 7);
    } else {
      for (Int i = 0; i < burst; ++i) {
        edit(operation % 3, randomKey());
      }
    }
  }

  void edit(Int how, Item key) {
    ASSERT_EQ(sorted::contains(value_, key.value()), model_.contains(key));
    if (how == 0) {
      const Value located = chance_.oneIn(50) ? withOrigin(key.value(), 3) : key.value();
      model_[key] = chance_.below(1000);
      value_ = sorted::insert(value_, located, boxed(model_[key]));
    } else if (how == 1) {
      value_ = sorted::remove(value_, key.value());
      model_.erase(key);
    } else if (flavour_.kind == Kind::Map && model_.contains(key) && chance_.oneIn(3)) {
      boxes_.push_back(sorted::find(value_, key.value()).value_or(Value::nil()));
      boxNumbers_.push_back(model_[key]);
    } else if (flavour_.kind == Kind::Map && model_.contains(key)) {
      const Value old = sorted::find(value_, key.value(), Access::Take).value_or(Value::nil());
      const Value changed = seq::update(old, 0, Value::integer(++model_[key]));
      value_ = sorted::insert(value_, key.value(), changed);
    }
  }

  void cut() {
    const Item key = randomKey();
    const Int rank = sorted::rank(value_, key.value());
    ASSERT_EQ(rank, std::distance(model_.begin(), model_.lower_bound(key)));
    if (chance_.oneIn(3)) {
      const Int end = rank + chance_.below(countOf(value_) - rank + 1);
      value_ = sorted::slice(value_, rank, end);
      model_ = Model(model_.lower_bound(key), std::next(model_.begin(), end));
      return;
    }
    const auto [low, high] = sorted::split(value_, rank);
    expectSame(low, Model(model_.begin(), model_.lower_bound(key)));
    expectSame(high, Model(model_.lower_bound(key), model_.end()));
    value_ = sorted::unite(high, low);
  }

  void combine() {
    constexpr Value (*kOperations[])(Value, Value) = {
        sorted::unite, sorted::intersect, sorted::subtract, sorted::symmetricDifference};
    Model model;
    Value other = build(chance_.below(1 + (keyRange_ >> chance_.below(8))), model);
    if (!kept_.empty() && chance_.oneIn(4)) {
      other = kept_.back();
      model = models_.back();
    }
    const Int operation = chance_.oneIn(2) ? 0 : chance_.below(4);
    const bool swap = chance_.oneIn(3);
    value_ = swap ? kOperations[operation](other, value_) : kOperations[operation](value_, other);
    model_ = swap ? combined(model, model_, operation) : combined(model_, model, operation);
  }

  Flavour flavour_;
  Chance chance_;
  Int keyRange_;
  Value value_;
  Model model_;
  GcVector<Value> kept_;
  std::vector<Model> models_;
  GcVector<Value> boxes_;
  std::vector<Int> boxNumbers_;
};

class SortedModel : public testing::TestWithParam<Flavour> {};

TEST_P(SortedModel, AgreesWithMap) {
  for (unsigned seed = 0; seed < 10 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Trial(GetParam(), seed + GTEST_FLAG_GET(random_seed)).run(600);
  }
}

constexpr Int kNever = Int{1} << 60;
constexpr Flavour kFlavours[] = {
    {"IntSet", Kind::Set, Type::Int, kNever},      {"IntMap", Kind::Map, Type::Int, 200},
    {"KeywordSet", Kind::Set, Type::Keyword, 100}, {"KeywordMap", Kind::Map, Type::Keyword, 20},
    {"StringMap", Kind::Map, Type::String, 100},   {"MixedSet", Kind::Set, Type::Int, 1},
    {"MixedMap", Kind::Map, Type::Boxed, 2},
};

INSTANTIATE_TEST_SUITE_P(, SortedModel, testing::ValuesIn(kFlavours),
                         [](const auto& flavour) { return flavour.param.name; });

} // namespace
} // namespace pavo::test
