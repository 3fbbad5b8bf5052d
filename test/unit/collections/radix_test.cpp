// Radix trees of every shape, and their way back to general ones.
#include "runtime/collections/path.h"
#include "test/unit/collections/support.h"

#include <numeric>

namespace pavo::test {
namespace {

using Model = std::vector<Int>;

constexpr Int kLeaf = limits::kSmallItems;
constexpr Int kFanOut = limits::kSequenceFanOut;

Value arrayOf(const Model& model) {
  GcVector<Value> items;
  for (const Int number : model) {
    items.push_back(Value::integer(number));
  }
  return seq::fromItems(Kind::Array, items);
}

void expectSame(Value array, const Model& model) {
  checkInvariants(array);
  ASSERT_TRUE(equal(array, arrayOf(model)));
}

// Around each size at which a node fills up.
std::vector<Int> counts() {
  std::vector<Int> all;
  for (const Int full : {kLeaf * kFanOut, 2 * kLeaf * kFanOut, kLeaf * kFanOut * kFanOut,
                         kLeaf * kFanOut * (kFanOut + 1), 3 * kLeaf * kFanOut * kFanOut}) {
    for (const Int more : {-kLeaf, Int{-1}, Int{0}, Int{1}, kLeaf, kLeaf + 1}) {
      all.push_back(full + more);
    }
  }
  return all;
}

TEST(Radix, TakesEveryOtherEdit) {
  for (const Int count : counts()) {
    SCOPED_TRACE(count);
    Model model(count);
    std::iota(model.begin(), model.end(), 0);
    const Model firstModel = model;
    const Value first = arrayOf(model).shared();
    Value tree = first;
    for (const Int index : {count - 1, Int{0}, count / 2}) {
      tree = seq::update(tree.shared(), index, Value::integer(model[index] = -index)).shared();
    }
    ASSERT_TRUE(tree.isTree() && radix::is(tree));
    expectSame(tree, model);

    for (const Int cut : {Int{1}, kLeaf, count / 2, count - kLeaf, count - 1}) {
      const auto [left, right] = seq::split(tree, cut);
      expectSame(left, Model(model.begin(), model.begin() + cut));
      expectSame(right, Model(model.begin() + cut, model.end()));
      expectSame(seq::remove(seq::insert(tree, cut, Value::nil()), cut), model);
    }
    Model twice = model;
    twice.insert(twice.end(), model.begin(), model.end());
    expectSame(seq::concat(tree, tree), twice);
    expectSame(seq::popBack(seq::pushBack(tree, Value::nil())), model);
    expectSame(seq::update(seq::update(tree, 1, Value::nil()), 1, Value::integer(1)), model);
    expectSame(first, firstModel);
  }
}

// Only the first leaf of this array is in memory, so to read any further would be fatal.
TEST(Radix, AComparisonSkipsTheSpansOfABuffer) {
  const Value start = arrayOf(Model(kLeaf));
  const Value huge{tags::flat(Kind::Array, Layout::Ints, tags::kMaxFlatCount), start.payload};
  const Value same = seq::update(huge, 1, Value::integer(0)).shared();
  EXPECT_TRUE(equal(huge, same));
  EXPECT_TRUE(equal(same, seq::update(huge, 2, Value::integer(0))));
  EXPECT_LT(compare(same, seq::update(same, 2, Value::integer(1))), 0);
}

TEST(Radix, AnOwnedPathIsUpdatedInPlace) {
  const Value first = arrayOf(Model(40 * kLeaf * kFanOut)).shared();
  const Value once = seq::update(first, 1, Value::integer(1));
  Int position = 2;
  const Value leaf = leafAt(once, position);
  const Value twice = seq::update(once, 2, Value::integer(2));
  EXPECT_EQ(twice.payload, once.payload);
  EXPECT_EQ(leaf.as<Int>()[position], 2);
  EXPECT_EQ(seq::get(first, 2).asInt(), 0);
}

} // namespace
} // namespace pavo::test
