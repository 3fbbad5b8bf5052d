// Random operations on sequences, beside the same on std::vector. Old versions are kept and checked
// again, which is what catches a write to memory that was not owned.
#include "test/unit/collections/support.h"

namespace pavo::test {
namespace {

using Model = std::vector<Item>;

struct Version {
  Value value;
  std::size_t model; // an index, as the collector frees a Version without destroying it
};

struct Flavour {
  const char* name;
  Kind kind;
  Type type;
  Int oddOneIn; // how often an item is of another type, or a char outside ASCII
};

void expectSameText(Value string, const Model& model) {
  std::u32string chars;
  for (const Item& item : model) {
    chars += static_cast<char32_t>(item.number);
  }
  const std::string utf8 = toUtf8(chars);
  ASSERT_EQ(text::toStdString(string), utf8);
  ASSERT_EQ(text::octetCount(string), std::ssize(utf8));
  ASSERT_TRUE(equal(string, text::makeString(utf8)));
  const Int middle = std::ssize(chars) / 2;
  const Int offset = std::ssize(toUtf8(chars.substr(0, middle)));
  ASSERT_EQ(text::offsetOfChar(string, middle), offset);
  ASSERT_EQ(text::charAtOffset(string, offset), middle);
}

void expectSame(Value sequence, const Model& model) {
  ASSERT_EQ(countOf(sequence), std::ssize(model));
  checkInvariants(sequence);
  Cursor cursor(sequence);
  for (Int i = 0; i < std::ssize(model); ++i) {
    ASSERT_TRUE(model[i].matches(cursor.item(i, Access::Peek))) << "at " << i;
  }
  if (sequence.is(Kind::String)) {
    expectSameText(sequence, model);
  }
}

class Trial {
public:
  Trial(Flavour flavour, unsigned seed) : flavour_(flavour), chance_(seed) {
    model_ = randomItems(chance_.below(kLargest));
    value_ = build(model_);
  }

  void run(int steps) {
    const Int shareOneIn = Int{1} << chance_.below(9);
    for (int i = 0; i < steps && !testing::Test::HasFailure(); ++i) {
      if (chance_.oneIn(shareOneIn)) {
        keep(share(value_), model_);
      }
      step();
      if (chance_.oneIn(limits::unlessTiny(16, 2))) {
        expectSame(value_, model_);
      }
    }
    expectSame(value_, model_);
    for (const Version& version : kept_) {
      expectSame(version.value, models_[version.model]);
    }
  }

private:
  static constexpr Int kLargest = limits::unlessTiny(3000, 150);

  Int size() const { return std::ssize(model_); }

  Item randomItem() {
    const bool odd = chance_.oneIn(flavour_.oddOneIn);
    if (flavour_.kind == Kind::String) {
      constexpr Int kBases[] = {0x80, 0x800, 0x10000};
      return {Type::Char, (odd ? kBases[chance_.pick(3)] : 0) + chance_.below(0x80)};
    }
    const Type type =
        odd && flavour_.kind != Kind::Bytes ? static_cast<Type>(chance_.below(7)) : flavour_.type;
    return {type, chance_.below(type == Type::Bool ? 2 : 256)};
  }

  Model randomItems(Int count) {
    Model items(count);
    std::ranges::generate(items, [&] { return randomItem(); });
    return items;
  }

  Value build(const Model& model) {
    GcVector<Value> items;
    for (const Item& item : model) {
      items.push_back(item.value());
    }
    const Value built = seq::fromItems(flavour_.kind, items);
    const bool remake = built.is(Kind::String) && chance_.oneIn(2);
    return remake ? text::makeString(text::toStdString(built)) : built;
  }

  void keep(Value value, const Model& model) {
    if (kept_.size() < 12) {
      kept_.push_back({value, models_.size()});
      models_.push_back(model);
    } else if (chance_.oneIn(4)) {
      Version& old = kept_[chance_.pick(kept_.size())];
      expectSame(old.value, models_[old.model]);
      old.value = value;
      models_[old.model] = model;
    }
  }

  void step() {
    const Int operation = chance_.below(14);
    if (operation >= 8) {
      rearrange(operation - 8);
      return;
    }
    const Int burst = chance_.oneIn(12) ? chance_.below(kLargest / 8) : 1;
    for (Int i = 0; i < burst; ++i) {
      if (operation < 3 || model_.empty()) {
        grow(operation);
      } else if (operation < 6) {
        shrink(operation - 3);
      } else {
        update();
      }
    }
  }

  void grow(Int how) {
    const Item item = randomItem();
    const Int index = how == 0 ? 0 : how == 1 ? size() : chance_.below(size() + 1);
    value_ = how == 0   ? seq::pushFront(value_, item.value())
             : how == 1 ? seq::pushBack(value_, item.value())
                        : seq::insert(value_, index, item.value());
    model_.insert(model_.begin() + index, item);
  }

  void shrink(Int how) {
    const Int index = how == 0 ? 0 : how == 1 ? size() - 1 : chance_.below(size());
    value_ = how == 0   ? seq::popFront(value_)
             : how == 1 ? seq::popBack(value_)
                        : seq::remove(value_, index);
    model_.erase(model_.begin() + index);
  }

  // A boxed item is shared and kept, or taken and changed in place, before it is replaced.
  void update() {
    const Int index = chance_.below(size());
    const auto access = static_cast<Access>(chance_.below(3));
    const Value old = seq::get(value_, index, access);
    ASSERT_TRUE(model_[index].matches(old));
    if (model_[index].type == Type::Boxed && access == Access::Share) {
      keep(old, {{Type::Int, model_[index].number}});
    } else if (model_[index].type == Type::Boxed && access == Access::Take) {
      const Value changed = seq::update(old, 0, Value::integer(++model_[index].number));
      value_ = seq::update(value_, index, changed);
    } else {
      model_[index] = randomItem();
      value_ = seq::update(value_, index, model_[index].value());
    }
  }

  void rearrange(Int how) {
    const Int index = chance_.below(size() + 1);
    if (how == 0 && (size() > kLargest || chance_.oneIn(8))) {
      const Int end = index + chance_.below(size() - index + 1);
      value_ = seq::slice(value_, index, end);
      model_ = Model(model_.begin() + index, model_.begin() + end);
    } else if (how == 1) {
      const auto [left, right] = seq::split(value_, index);
      checkInvariants(left);
      checkInvariants(right);
      value_ = seq::concat(right, left);
      std::rotate(model_.begin(), model_.begin() + index, model_.end());
    } else if (how == 2 && chance_.oneIn(2)) {
      const Model added = randomItems(chance_.below(chance_.oneIn(8) ? kLargest / 4 : 9));
      model_.insert(model_.begin() + index, added.begin(), added.end());
      value_ = seq::splice(value_, index, build(added));
    } else if (how == 2) {
      const Model added = randomItems(chance_.below(chance_.oneIn(8) ? kLargest / 4 : 5));
      const auto [left, right] = seq::split(value_, chance_.oneIn(2) ? index : size());
      model_.insert(model_.begin() + countOf(left), added.begin(), added.end());
      value_ = seq::concat(seq::concat(left, build(added)), right);
    } else if (how == 3 && size() < kLargest && chance_.oneIn(8)) {
      share(value_);
      value_ = seq::concat(value_, value_);
      const Model half = model_;
      model_.insert(model_.end(), half.begin(), half.end());
    } else if (how == 4 && chance_.oneIn(8)) {
      value_ = withOrigin(value_, 7);
    }
  }

  Flavour flavour_;
  Chance chance_;
  Value value_;
  Model model_;
  GcVector<Version> kept_;
  std::vector<Model> models_;
};

class SequenceModel : public testing::TestWithParam<Flavour> {};

TEST_P(SequenceModel, AgreesWithVector) {
  for (unsigned seed = 0; seed < limits::unlessTiny(8, 30) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Trial(GetParam(), seed + GTEST_FLAG_GET(random_seed)).run(500);
  }
}

constexpr Int kNever = Int{1} << 60;
constexpr Flavour kFlavours[] = {
    {"Ints", Kind::Array, Type::Int, kNever},
    {"MostlyInts", Kind::Array, Type::Int, 2000},
    {"MostlyFloats", Kind::Application, Type::Float, 200},
    {"MostlyBools", Kind::Array, Type::Bool, 500},
    {"Nested", Kind::Array, Type::Boxed, 50},
    {"Mixed", Kind::Application, Type::Int, 1},
    {"Bytes", Kind::Bytes, Type::Int, kNever},
    {"Ascii", Kind::String, Type::Char, kNever},
    {"MostlyAscii", Kind::String, Type::Char, 100},
    {"Unicode", Kind::String, Type::Char, 2},
};

INSTANTIATE_TEST_SUITE_P(, SequenceModel, testing::ValuesIn(kFlavours),
                         [](const auto& flavour) { return flavour.param.name; });

} // namespace
} // namespace pavo::test
