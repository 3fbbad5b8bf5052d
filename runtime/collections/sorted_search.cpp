// One descent, specialised by a probe that knows the kind of key sought. A probe's `order` compares
// a stored key with that one. Its `isAtMost` is the same as `order <= 0`, but for the usual keys
// has no branch that depends on their contents: mispredictions are most of what a search costs.
#include "runtime/collections/sorted_search.h"

#include "runtime/collections/order.h"
#include "runtime/collections/sorted_leaf.h"
#include "runtime/value/quick_order.h"

namespace pavo::sorted {
namespace {

// A collection this large is unlikely to be in the cache.
constexpr Int kColdCount = 2048;

struct AnyProbe {
  Value key;

  int order(Value stored) const { return compare(stored, key); }
  bool isAtMost(Value stored) const { return order(stored) <= 0; }
};

// For a kind that is ordered by its payload, as an int.
template <Kind kKind>
struct ScalarProbe {
  Int key;

  int order(Value stored) const {
    return stored.is(kKind) ? threeWay(stored.asInt(), key) : threeWay(stored.kind(), kKind);
  }
  bool isAtMost(Value stored) const {
    return stored.is(kKind) ? stored.asInt() <= key : stored.kind() < kKind;
  }
};

using IntProbe = ScalarProbe<Kind::Int>;

struct KeywordProbe {
  const Name* key;

  int order(Value stored) const {
    return stored.is(Kind::Keyword) ? compareNames(stored.as<const Name>(), key)
                                    : threeWay(stored.kind(), Kind::Keyword);
  }
  bool isAtMost(Value stored) const { return order(stored) <= 0; }
};

struct StringProbe {
  Value key;
  FlatText text{key};

  static bool suits(Value value) { return value.is(Kind::String) && !value.isTree(); }

  int order(Value stored) const {
    return suits(stored) ? FlatText(stored).compare(text) : compare(stored, key);
  }
  [[gnu::always_inline]] bool isAtMost(Value stored) const {
    return suits(stored) ? FlatText(stored).isAtMost(text) : compare(stored, key) <= 0;
  }
};

// For coordinates: short arrays of ints.
template <Int kLength>
struct IntsProbe {
  Value key;
  Int ints[kLength];

  // Whether `value` is such an array.
  [[gnu::always_inline]] static bool unpack(Value value, Int (&ints)[kLength]) {
    const Word form = value.tag & (tags::kShapeMask | ~Word{0} << tags::kCountShift);
    if (form == tags::flat(Kind::Array, Layout::Ints, kLength)) {
      std::copy_n(value.as<Int>(), kLength, ints);
      return true;
    }
    if (form != tags::flat(Kind::Array, Layout::Values, kLength)) {
      return false;
    }
    bool allInts = true;
#pragma GCC unroll 4
    for (Int i = 0; i < kLength; ++i) {
      allInts &= value.as<Value>()[i].is(Kind::Int);
      ints[i] = value.as<Value>()[i].asInt();
    }
    return allInts;
  }

  int order(Value stored) const { return compare(stored, key); }
  [[gnu::always_inline]] bool isAtMost(Value stored) const {
    Int theirs[kLength];
    if (!unpack(stored, theirs)) {
      return order(stored) <= 0;
    }
    bool atMost = true;
#pragma GCC unroll 4
    for (Int i = kLength - 1; i >= 0; --i) {
      atMost = (theirs[i] < ints[i]) | ((theirs[i] == ints[i]) & atMost);
    }
    return atMost;
  }
};

// A search without branches waits for each load in turn, unless they have all been asked for.
// These must be inlined: GCC takes a function that only prefetches to do nothing, and drops it.
template <Int kBytes>
[[gnu::always_inline]] inline void prefetch(const void* start) {
  constexpr Int kCacheLine = 64;
#pragma GCC unroll 32
  for (Int offset = 0; offset < kBytes; offset += kCacheLine) {
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<Word>(start) + offset));
  }
}

[[gnu::always_inline]] inline void prefetchNode(Value node) {
  constexpr Int kUsualSize = limits::kSortedLeaf * 3 / 4;
  if (node.isTree()) {
    prefetch<sizeof(Branch) + kUsualSize * 2 * sizeof(Value)>(node.as<void>());
  } else if (node.layout() == Layout::Values) {
    for (const Value key : std::span(node.as<Value>(), node.flatCount())) {
      __builtin_prefetch(key.as<void>()); // harmless where it is no address
    }
  } else {
    prefetch<limits::kSortedLeaf * sizeof(Word)>(node.as<void>());
    if (node.is(Kind::Map)) {
      prefetch<kUsualSize * sizeof(Value)>(valuesOf(node));
    }
  }
}

// `kUsualMost` is as for `lastWhere`: spare steps are worth it only if they are cheap.
template <Int kUsualMost, class Probe>
[[gnu::always_inline]] inline void descend(Path& path, const Probe& probe) {
  const bool cold = countOf(path.tip()) > kColdCount;
  while (path.tip().isTree()) {
    Branch* branch = path.tip().as<Branch>();
    const Value* bounds = branch->lowerBounds();
    const auto holds = [&](Int i)
                           __attribute__((always_inline)) { return probe.isAtMost(bounds[i]); };
    path.descend(static_cast<Word>(lastWhere<kUsualMost>(static_cast<Int>(branch->size), holds)));
    if (cold) {
      prefetchNode(path.tip());
    }
  }
}

template <class Probe>
[[gnu::noinline]] Place searchWith(Path& path, const Probe& probe) {
  descend<1>(path, probe);
  const Value leaf = path.tip();
  if (leaf.flatCount() == 0) {
    return {0, false};
  }
  const auto holds = [&](Int i)
                         __attribute__((always_inline)) { return probe.isAtMost(keyIn(leaf, i)); };
  const Int index = lastWhere<1>(leaf.flatCount(), holds);
  const int order = probe.order(keyIn(leaf, index));
  return {index + (order < 0), order == 0};
}

[[gnu::noinline]] Place searchInt(Path& path, Int key) {
  descend<limits::kSortedFanOut>(path, IntProbe{key});
  const Value leaf = path.tip();
  if (leaf.layout() != Layout::Ints || leaf.flatCount() == 0) {
    return searchWith(path, IntProbe{key});
  }
  return placeAmongInts(leaf, key);
}

Place searchKeyword(Path& path, const Name* key) {
  if (const Value leaf = path.tip(); leaf.layout() == Layout::Keywords || isRecord(leaf)) {
    const Name* const* names = namesIn(leaf);
    const Int count = std::min(leaf.flatCount(), limits::kSortedLeaf);
    for (Int i = 0; i < count; ++i) {
      if (names[i] == key) {
        return {i, true};
      }
    }
  }
  return searchWith(path, KeywordProbe{key});
}

[[gnu::noinline]] Place searchOther(Path& path, Value key) {
  if (StringProbe::suits(key)) {
    return searchWith(path, StringProbe{key});
  }
  if (key.is(Kind::Char)) {
    return searchWith(path, ScalarProbe<Kind::Char>{key.asInt()});
  }
  if (IntsProbe<2> probe{key, {}}; IntsProbe<2>::unpack(key, probe.ints)) {
    return searchWith(path, probe);
  }
  if (IntsProbe<3> probe{key, {}}; IntsProbe<3>::unpack(key, probe.ints)) {
    return searchWith(path, probe);
  }
  return searchWith(path, AnyProbe{key});
}

} // namespace

Place search(Path& path, Value key) {
  if (key.is(Kind::Int)) {
    return searchInt(path, key.asInt());
  }
  return key.is(Kind::Keyword) ? searchKeyword(path, key.as<const Name>()) : searchOther(path, key);
}

} // namespace pavo::sorted
