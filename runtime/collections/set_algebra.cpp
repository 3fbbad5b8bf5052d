// Union, intersection and the differences are one algorithm, told which keys to keep. For sizes
// m <= n it merges when n is within a constant factor of m, and searches for each of the m keys
// when n >= m^2, where log n <= 2 log(n/m). In between it splits both at the smaller one's middle
// key and joins the results. All three are O(m log(n/m + 1)).
#include "runtime/collections/sorted.h"

#include "runtime/collections/sorted_tree.h"

namespace pavo::sorted {
namespace {

constexpr Int kMergeRatio = limits::unlessTiny(16, 2);

// So few keys are searched for, whatever the size of the other collection.
constexpr Int kFewKeys = 2;

struct Keep {
  bool leftOnly;
  bool both;
  bool rightOnly;
};

// Goes through a collection that is being consumed.
class Reader {
public:
  explicit Reader(Value collection) : collection_(collection), count_(countOf(collection)) {
    findLeaf();
  }

  bool done() const { return position_ == count_; }

  // As `compare`, of the next keys.
  int order(const Reader& other) const {
    if (hasNames(leaf_) && hasNames(other.leaf_)) {
      return compareNames(namesIn(leaf_)[index_], namesIn(other.leaf_)[other.index_]);
    }
    const Word mine = abbreviationIn(leaf_, index_);
    const Word theirs = abbreviationIn(other.leaf_, other.index_);
    return mine != theirs || abbreviation::isExact(mine)
               ? threeWay(mine, theirs)
               : compare(keyIn(leaf_, index_), keyIn(other.leaf_, other.index_));
  }

  Entry next() {
    const Entry entry = entryIn(leaf_, index_);
    advance();
    return entry;
  }

  void passOn(bool keep, Builder& builder) {
    if (keep) {
      builder.add(leaf_, index_);
    }
    advance();
  }

private:
  void advance() {
    ++position_;
    if (++index_ == leaf_.flatCount()) {
      findLeaf();
    }
  }

  void findLeaf() {
    index_ = position_;
    leaf_ = leafAt(collection_, index_);
  }

  Value collection_;
  Int count_;
  Int position_ = 0;
  Value leaf_;
  Int index_ = 0;
};

[[gnu::flatten]] Value merge(Value leftCollection, Value rightCollection, Keep keep) {
  Builder builder(leftCollection.kind());
  Reader left(leftCollection);
  Reader right(rightCollection);
  while (!left.done() && !right.done()) {
    const int sign = left.order(right);
    if (sign <= 0) {
      left.passOn(sign < 0 ? keep.leftOnly : keep.both, builder);
    }
    if (sign >= 0) {
      right.passOn(sign > 0 && keep.rightOnly, builder);
    }
  }
  while (keep.leftOnly && !left.done()) {
    left.passOn(true, builder);
  }
  while (keep.rightOnly && !right.done()) {
    right.passOn(true, builder);
  }
  return builder.finish();
}

// Whether both are sets of one leaf, whose keys are words of one kind.
bool arePackedAlike(Value left, Value right) {
  return left.is(Kind::Set) && left.layout() == right.layout() &&
         (left.layout() == Layout::Ints || left.layout() == kAbbreviated);
}

// As `merge`, for such sets, with no branch that depends on a key.
template <class Packed>
Value mergePacked(Value left, Value right, Keep keep) {
  std::span<const Packed> lefts(left.as<Packed>(), left.flatCount());
  std::span<const Packed> rights(right.as<Packed>(), right.flatCount());
  Packed merged[2 * limits::kSortedLeaf];
  Packed* end = merged;
  // Bit 1 is for a key of the left alone, bit 2 for one of the right alone, and bit 3 for both.
  const unsigned kept = Word{keep.leftOnly} << 1 | Word{keep.rightOnly} << 2 | Word{keep.both} << 3;
  while (!lefts.empty() && !rights.empty()) {
    const bool isLeft = lefts[0] <= rights[0];
    const bool isRight = rights[0] <= lefts[0];
    *end = std::min(lefts[0], rights[0]);
    end += kept >> (isLeft + 2 * isRight) & 1;
    lefts = lefts.subspan(isLeft);
    rights = rights.subspan(isRight);
  }
  end = keep.leftOnly ? std::ranges::copy(lefts, end).out : end;
  end = keep.rightOnly ? std::ranges::copy(rights, end).out : end;

  const Int count = end - merged;
  const Value all = Value::object(tags::flat(Kind::Set, left.layout(), count), merged);
  if (count <= limits::kSortedLeaf) {
    return count == 0 ? ownedEmpty(Kind::Set) : copyLeaf(all);
  }
  return Tree::join(gatherLeaf({{all, 0, count / 2}}), gatherLeaf({{all, count / 2, count}}));
}

// For when the keys that only the large collection has are kept: edits it, key by key.
Value editLarge(Value small, Value large, bool smallIsLeft, Keep keep) {
  const bool keepSmallOnly = smallIsLeft ? keep.leftOnly : keep.rightOnly;
  for (Reader reader(small); !reader.done();) {
    const Entry entry = reader.next();
    const Value key = entry.key.toValue();
    // Where both have the key, an insert lets the left value win, and leaves a set as it is.
    const bool isAlwaysInserted =
        keep.both && keepSmallOnly && (smallIsLeft || large.is(Kind::Set));
    const bool inBoth = !isAlwaysInserted && contains(large, key);
    if (inBoth && !keep.both) {
      large = remove(large, key);
    } else if (inBoth ? smallIsLeft : keepSmallOnly) {
      large = insert(large, key, entry.value);
    }
  }
  return opened(large); // it may become a subtree, and only a root has notes
}

// For when those keys are dropped: the result is then a part of the small collection.
Value filterSmall(Value small, Value large, bool smallIsLeft, Keep keep) {
  const bool keepSmallOnly = smallIsLeft ? keep.leftOnly : keep.rightOnly;
  Builder builder(small.kind());
  for (Reader reader(small); !reader.done();) {
    Entry entry = reader.next();
    const Value key = entry.key.toValue();
    const bool inBoth = contains(large, key);
    if (inBoth && keep.both && !smallIsLeft) {
      // Compiled code counts on the layout of the left key, which an equal key may not have.
      entry.key = Key::of(keyAt(large, rank(large, key)));
      if (large.is(Kind::Map)) {
        entry.value = find(large, key, Access::Take).value_or(Value::nil());
      }
    }
    if (inBoth ? keep.both : keepSmallOnly) {
      builder.add(entry);
    }
  }
  return builder.finish();
}

Value combine(Value left, Value right, Keep keep) {
  left = opened(left);
  right = opened(right);
  if (left.isTree() && left.payload == right.payload) {
    return keep.both ? left : ownedEmpty(left.kind());
  }
  const bool smallIsLeft = countOf(left) <= countOf(right);
  const Value small = smallIsLeft ? left : right;
  const Value large = smallIsLeft ? right : left;
  const Int smallCount = countOf(small);
  if (smallCount == 0) {
    return (smallIsLeft ? keep.rightOnly : keep.leftOnly) ? large : ownedEmpty(left.kind());
  }
  if (smallCount > 1 && arePackedAlike(left, right)) {
    return (left.layout() == Layout::Ints ? mergePacked<Int> : mergePacked<Word>)(left, right,
                                                                                  keep);
  }
  if (smallCount > kFewKeys && countOf(large) / smallCount <= kMergeRatio) {
    return merge(left, right, keep);
  }
  if (smallCount <= kFewKeys || countOf(large) / smallCount >= smallCount) {
    const bool keepLargeOnly = smallIsLeft ? keep.rightOnly : keep.leftOnly;
    return (keepLargeOnly ? editLarge : filterSmall)(small, large, smallIsLeft, keep);
  }
  const Value pivot = keyAt(small, smallCount / 2);
  const auto [leftLow, leftHigh] = split(left, rank(left, pivot));
  const auto [rightLow, rightHigh] = split(right, rank(right, pivot));
  return settle(Tree::join(combine(leftLow, rightLow, keep), combine(leftHigh, rightHigh, keep)));
}

} // namespace

Value unite(Value left, Value right) {
  return combine(left, right, {.leftOnly = true, .both = true, .rightOnly = true});
}

Value intersect(Value left, Value right) {
  return combine(left, right, {.leftOnly = false, .both = true, .rightOnly = false});
}

Value subtract(Value left, Value right) {
  return combine(left, right, {.leftOnly = true, .both = false, .rightOnly = false});
}

Value symmetricDifference(Value left, Value right) {
  return combine(left, right, {.leftOnly = true, .both = false, .rightOnly = true});
}

} // namespace pavo::sorted
