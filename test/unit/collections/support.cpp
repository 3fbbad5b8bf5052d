#include "test/unit/collections/support.h"

#include "runtime/collections/sequence_tree.h"
#include "runtime/collections/sorted_shortcuts.h"
#include "runtime/collections/sorted_tree.h"

#include <fmt/format.h>

#include <map>

namespace pavo::test {
namespace {

void checkText(Value leaf) {
  const std::span octets(leaf.as<const std::uint8_t>(), leaf::byteSize(leaf));
  if (leaf.layout() == Layout::Utf8) {
    ASSERT_LE(leaf.room(), limits::kUtf8Octets);
    ASSERT_EQ(std::ranges::count_if(octets, leaf::startsChar), leaf.flatCount());
    ASSERT_GT(leaf.room(), leaf.flatCount());
  } else {
    ASSERT_EQ(leaf.layout(), Layout::Octets);
    ASSERT_TRUE(std::ranges::all_of(octets, [](std::uint8_t octet) { return octet < 0x80; }));
  }
}

void checkSortedLeaf(Value leaf) {
  ASSERT_LE(leaf.flatCount(), limits::kSortedLeaf);
  bool allKeywords = leaf.flatCount() > 0;
  for (Int i = 0; i < leaf.flatCount(); ++i) {
    const Value key = sorted::keyIn(leaf, i);
    ASSERT_FALSE(key.isOwned());
    ASSERT_EQ(sorted::abbreviationIn(leaf, i), abbreviation::of(key).word);
    allKeywords = allKeywords && key.tag == tags::shape(Kind::Keyword);
  }
  ASSERT_TRUE(!allKeywords || leaf.layout() == Layout::Keywords);
}

void checkBranch(Value tree) {
  Branch* branch = tree.as<Branch>();
  Int count = 0;
  Int octets = 0;
  for (Word slot = 0; slot < branch->size; ++slot) {
    const Value child = childOf(tree, slot);
    ASSERT_EQ(heightOf(child) + 1, branch->height);
    ASSERT_GT(countOf(child), 0);
    count += countOf(child);
    if (tree.isSequence()) {
      ASSERT_EQ(branch->ends()[slot], count);
      octets += tree.is(Kind::String) ? seq::octetsOf(child) : 0;
    } else {
      const sorted::Key least = sorted::Key::of(sorted::keyAt(child, 0));
      ASSERT_EQ(branch->abbreviations()[slot], least.abbreviation);
      ASSERT_TRUE(least.isExact() ||
                  (branch->hasLeastKeys() && equal(branch->leastKeys()[slot], least.value)));
    }
  }
  ASSERT_EQ(branch->count, count);
  if (tree.is(Kind::String)) {
    ASSERT_EQ(seq::octetsOf(tree), octets);
  }
}

// Only the last nodes of a whole array may be less than full.
void checkRadix(Value tree, bool mayBePartial) {
  const Branch& branch = *tree.as<Branch>();
  const Int full = Int{1} << radix::childBits(branch.height);
  ASSERT_TRUE(mayBePartial || branch.count == full * limits::kSequenceFanOut);
  ASSERT_LE(branch.size, limits::kSequenceFanOut);
  Int count = 0;
  for (Word slot = 0; slot < branch.size; ++slot) {
    const Value child = radix::childOf(tree, slot);
    ASSERT_GT(countOf(child), 0);
    count += countOf(child);
    if (child.isTree()) {
      ASSERT_TRUE(radix::is(child));
      ASSERT_EQ(heightOf(child) + 1, branch.height);
      ASSERT_EQ(child.as<Branch>()->leafLayout, branch.leafLayout);
      checkRadix(child, slot + 1 == branch.size);
    }
  }
  ASSERT_EQ(count, branch.count);
}

template <class Tree>
void checkNode(Value node, bool isRoot) {
  if (!node.isTree()) {
    if (node.is(Kind::String)) {
      checkText(node);
    } else if (!node.isSequence()) {
      checkSortedLeaf(node);
    }
    return;
  }
  const Branch* branch = node.as<Branch>();
  ASSERT_GE(branch->size, isRoot ? 2 : Tree::kMinFanOut);
  ASSERT_LE(branch->size, Tree::kFanOut);
  ASSERT_TRUE(isRoot || node.is(Kind::String) || !node.isOwned() || branch->notes.isEmpty());
  if (radix::is(node)) {
    checkRadix(node, isRoot);
    return;
  }
  checkBranch(node);
  for (Word slot = 0; slot < branch->size; ++slot) {
    checkNode<Tree>(childOf(node, slot), false);
  }
}

// The memory that an owned leaf may write is in its allocation, and no other leaf has any of it.
void checkClaims(Value sequence) {
  struct Claim {
    Extent extent;
    bool owned;
  };
  std::vector<Claim> claims;
  forEachLeaf(sequence, [&](Value leaf) {
    if (leaf.payload == 0) {
      return;
    }
    const bool grows = leaf.isOwned() && leaf.layout() != Layout::Utf8;
    const Int size = leaf::byteSize(leaf) + (grows ? leaf.room() * widthOf(leaf.layout()) : 0);
    const Extent used{leaf::addressOf(leaf, grows ? -leaf.frontRoom() : 0),
                      leaf.as<std::byte>() + size};
    const Extent whole = allocationOf(leaf.as<void>());
    EXPECT_GE(used.begin, whole.begin);
    EXPECT_LE(used.end, whole.end);
    claims.push_back({leaf::isWhole(leaf) ? whole : used, leaf.isOwned()});
  });
  std::ranges::sort(claims, {}, [](const Claim& claim) { return claim.extent.begin; });
  std::byte* anyEnd = nullptr;
  std::byte* ownedEnd = nullptr;
  for (const Claim& claim : claims) {
    ASSERT_GE(claim.extent.begin, claim.owned ? anyEnd : ownedEnd);
    anyEnd = std::max(anyEnd, claim.extent.end);
    ownedEnd = claim.owned ? claim.extent.end : ownedEnd;
  }
}

// The index's table holds only leaves of the tree, as they are now.
void checkIndex(Value collection) {
  if (!collection.isTree() || sorted::shortcuts::indexOf(collection) == nullptr) {
    return;
  }
  std::map<Word, Value> leaves;
  forEachLeaf(collection, [&](Value leaf) { leaves[leaf.payload] = leaf; });
  for (const Value row : sorted::shortcuts::indexOf(collection)->leafTable()) {
    const Value leaf = leaves[row.payload];
    ASSERT_EQ(row.shared().tag, leaf.shared().tag);
    ASSERT_TRUE(leaf.isOwned() || !row.isOwned() || !collection.isOwned());
  }
}

} // namespace

Value Item::value() const {
  switch (type) {
  case Type::Bool:
    return Value::boolean(number != 0);
  case Type::Int:
    return Value::integer(number);
  case Type::Float:
    return Value::real(static_cast<double>(number) / 2);
  case Type::Keyword:
    return keyword(fmt::format("k{:08}", number));
  case Type::Char:
    return Value::character(static_cast<char32_t>(number));
  case Type::String:
    return text::makeString(fmt::format("{:05}{}", number, number % 3 == 0 ? "\u00e9 tail" : ""));
  case Type::Boxed:
    return array({Value::integer(number)});
  }
  return {};
}

bool Item::matches(Value actual) const {
  if (type == Type::Boxed) {
    return actual.is(Kind::Array) && countOf(actual) == 1 && seq::get(actual, 0).asInt() == number;
  }
  return equal(actual, value());
}

std::string toUtf8(std::u32string_view chars) {
  std::string result;
  for (const char32_t c : chars) {
    const int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    result += static_cast<char>((more == 0 ? 0 : 0xff80U >> more) | c >> 6 * more);
    for (int i = more - 1; i >= 0; --i) {
      result += static_cast<char>(0x80 | (c >> 6 * i & 0x3f));
    }
  }
  return result;
}

void checkInvariants(Value collection) {
  collection = plain(collection);
  if (collection.isSequence()) {
    ASSERT_TRUE(!collection.isTree() || countOf(collection) > limits::kSmallItems);
    checkNode<seq::Tree>(collection, true);
    checkClaims(collection);
  } else {
    ASSERT_TRUE(!collection.isTree() || countOf(collection) > limits::kSortedLeaf);
    checkNode<sorted::Tree>(collection, true);
    checkIndex(collection);
  }
}

} // namespace pavo::test
