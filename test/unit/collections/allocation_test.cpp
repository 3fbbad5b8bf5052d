// The bounds, as bytes allocated: owned loops do not copy, and work on shared data is O(log n).
#include "test/unit/collections/support.h"

#include "runtime/collections/path.h"
#include "runtime/memory/collector.h"

namespace pavo::test {
namespace {

constexpr Int kCount = 100'000;
constexpr Int kRounds = 5'000;
// A few paths through a tree; a copy of any collection here takes many times more.
constexpr Int kPathBytes = 12'000;

// On average. The collector counts a free list when it is filled, so single calls vary.
template <class Body>
Int bytesPerRound(Int rounds, Body body) {
  const std::size_t before = collectorStatistics().allocatedBytes;
  for (Int round = 0; round < rounds; ++round) {
    body(round);
  }
  return static_cast<Int>(collectorStatistics().allocatedBytes - before) / rounds;
}

Int scattered(Int round) {
  return round * 7919 % kCount;
}

Value zeros(Int count = kCount) {
  return seq::fromItems(Kind::Array, GcVector<Value>(count, Value::integer(0)));
}

Value evenKeys() {
  Value map = Value::empty(Kind::Map);
  for (Int i = 0; i < kCount; ++i) {
    map = sorted::insert(map, Value::integer(2 * scattered(i)), Value::integer(i));
  }
  return map;
}

TEST(Allocation, OwnedUpdatesAllocateNothing) {
  Value items = zeros();
  Value map = evenKeys();
  EXPECT_EQ(0, bytesPerRound(kRounds, [&](Int i) {
              items = seq::update(items, scattered(i), Value::integer(i));
              map = sorted::insert(map, Value::integer(2 * i), Value::nil());
            }));
}

TEST(Allocation, TakenRowsAreUpdatedInPlace) {
  Value grid = seq::repeat(100, zeros(100));
  const auto touch = [&](Int i) {
    const Value row = seq::get(grid, i % 100, Access::Take);
    grid = seq::update(grid, i % 100, seq::update(row, i / 100 % 100, Value::integer(i)));
  };
  bytesPerRound(10'000, touch);
  EXPECT_EQ(0, bytesPerRound(10'000, touch));
  EXPECT_FALSE(seq::get(grid, 50, Access::Peek).isTree());
}

TEST(Allocation, PushesAtBothEndsGrowOneBuffer) {
  Value deque = Value::empty(Kind::Array);
  EXPECT_LE(bytesPerRound(kCount,
                          [&](Int i) {
                            deque =
                                (i % 2 ? seq::pushBack : seq::pushFront)(deque, Value::integer(i));
                          }),
            64);
  EXPECT_TRUE(deque.isOwned());
}

TEST(Allocation, AQueueReusesItsBuffer) {
  Value queue = zeros(10);
  const auto rotate = [&](Int i) {
    queue = seq::popFront(seq::pushBack(queue, Value::integer(i)));
  };
  bytesPerRound(kRounds, rotate);
  EXPECT_EQ(0, bytesPerRound(kCount, rotate));
  EXPECT_EQ(seq::get(queue, 0).asInt(), kCount - 10);
}

TEST(Allocation, AStackAtTheFrontReusesItsPlaces) {
  Value stack = seq::pushFront(zeros(2), Value::integer(1));
  EXPECT_EQ(0, bytesPerRound(kCount, [&](Int i) {
              stack = seq::pushFront(seq::slice(stack, 1, 3), Value::integer(i));
            }));
}

TEST(Allocation, AHintReservesRoomOnlyAtTheStart) {
  const Value first = seq::pushSized(Value::empty(Kind::Array), Value::integer(1), 50);
  EXPECT_EQ(first.room(), 49);
  EXPECT_EQ(seq::pushSized(first, Value::integer(2), 5'000).room(), 48);
}

TEST(Flattening, ShortSequencesOfLikeSizeAreJoinedFlat) {
  EXPECT_FALSE(seq::concat(zeros(6).shared(), zeros(5).shared()).isTree());
  const Int half = limits::kShiftBytes / Int{sizeof(Int)} / 2;
  EXPECT_FALSE(seq::concat(zeros(half).shared(), zeros(half).shared()).isTree());
  EXPECT_TRUE(seq::concat(zeros(half).shared(), zeros(half + 1).shared()).isTree());
  EXPECT_TRUE(seq::concat(zeros(half).shared(), zeros(1).shared()).isTree() ||
              half < 8); // a little at a time
}

TEST(Flattening, AnOwnedSequenceTakesInShortParts) {
  const Value part = zeros(limits::kSmallItems + 1).shared();
  Value items = zeros(countOf(part));
  for (Int i = 0; i < limits::unlessTiny(100, 3); ++i) {
    items = seq::concat(items, part);
  }
  EXPECT_FALSE(items.isTree());
}

TEST(Space, OnlyASmallSliceOfALongSequenceIsACopy) {
  const auto isCopy = [](Int count, Int length) {
    const Value whole = zeros(count).shared();
    return seq::slice(whole, 0, length).payload != whole.payload;
  };
  EXPECT_TRUE(isCopy(limits::kLongSequence + 1, limits::kSmallItems));
  EXPECT_FALSE(isCopy(limits::kLongSequence + 1, limits::kSmallItems + 1));
  EXPECT_FALSE(isCopy(limits::kLongSequence, limits::kSmallItems));
}

TEST(Space, OnlyAnOwnedBufferForgetsWhatLeavesIt) {
  for (const bool isOwned : {false, true}) {
    const Value whole = seq::repeat(4, keyword("k"));
    seq::slice(isOwned ? whole : whole.shared(), 1, 3);
    EXPECT_EQ(whole.as<Value>()[0].is(Kind::Nil), isOwned);
    EXPECT_EQ(whole.as<Value>()[3].is(Kind::Nil), isOwned);
  }
}

TEST(Allocation, SmallAppendsGoInPlace) {
  Value string = Value::empty(Kind::String);
  const Value x = text::makeString("x").shared();
  EXPECT_LE(bytesPerRound(kCount, [&](Int) { string = seq::concat(string, x); }), 8);
}

TEST(Allocation, OwnedInsertsRarelyAllocate) {
  EXPECT_LE(bytesPerRound(1, [](Int) { evenKeys(); }) / kCount, 200);
}

TEST(Allocation, EditsOfSharedSequencesCopyAPath) {
  for (Value items : {zeros(), seq::repeat(kCount, Value::nil())}) {
    const Value original = share(items);
    EXPECT_LE(bytesPerRound(kRounds,
                            [&](Int i) {
                              seq::pushBack(original, Value::nil());
                              seq::update(original, scattered(i), Value::nil());
                              items = seq::update(share(items), scattered(i), Value::integer(i));
                              items = seq::insert(share(items), scattered(3 * i), Value::nil());
                            }),
              kPathBytes);
  }
}

TEST(Allocation, EditsOfSharedMapsCopyAPath) {
  Value map = evenKeys();
  EXPECT_LE(bytesPerRound(kRounds,
                          [&](Int i) {
                            map = sorted::insert(share(map), Value::integer(2 * i + 1), {});
                            map = sorted::remove(share(map), Value::integer(2 * scattered(i)));
                          }),
            kPathBytes);
}

TEST(Allocation, LeavesThatAreCopiedAgainAndAgainGetSmaller) {
  constexpr Int kKeys = 2 * limits::kSortedLeaf;
  Value map = Value::empty(Kind::Map);
  for (Int i = 0; i < 10 * kKeys; ++i) {
    map = sorted::insert(i < kKeys ? map : share(map), Value::integer(i % kKeys), {});
  }
  checkInvariants(map);
  forEachLeaf(map, [](Value leaf) { EXPECT_LT(leaf.flatCount(), limits::unlessTiny(12, 4)); });
}

TEST(Allocation, SplittingDoesNotMakeAPushCopy) {
  Value items = zeros();
  EXPECT_LE(bytesPerRound(kRounds,
                          [&](Int i) {
                            const auto [left, right] = seq::split(items, kCount / 2 - i);
                            items = seq::concat(seq::pushBack(left, Value::integer(i)),
                                                seq::pushFront(right, Value::nil()));
                          }),
            kPathBytes);
}

TEST(Allocation, UnionWithASmallSetSharesTheLargeOne) {
  const Value large = evenKeys().shared();
  Value small = Value::empty(Kind::Map);
  for (const Int key : {1, 50'001, 150'001}) {
    small = sorted::insert(small, Value::integer(key));
  }
  share(small);
  EXPECT_LE(bytesPerRound(kRounds, [&](Int) { sorted::unite(small, large); }), kPathBytes);
}

TEST(Flattening, UpdatesBringASharedArrayBackToOneBuffer) {
  const Value original = zeros().shared();
  Value items = original;
  Int updates = 0;
  do {
    items = seq::update(items, scattered(updates), Value::integer(updates));
  } while (++updates < kCount && items.isTree());
  EXPECT_LT(updates, kCount / 2);
  EXPECT_EQ(items.layout(), Layout::Ints);
  EXPECT_TRUE(items.isOwned());
  for (Int i = 0; i < kCount; ++i) {
    ASSERT_EQ(seq::get(items, scattered(i)).asInt(), i < updates ? i : 0);
    ASSERT_EQ(seq::get(original, i).asInt(), 0);
  }
}

TEST(Flattening, SoDoPushes) {
  Value items = zeros().shared();
  for (Int i = 0; i < kCount / 4; ++i) {
    items = seq::pushBack(items, Value::integer(i));
  }
  EXPECT_EQ(items.layout(), Layout::Ints);
}

} // namespace
} // namespace pavo::test
