// An estimate describes all the values that an expression can give, and perhaps more. Estimates are
// interned and nest to a fixed depth, so a chain of ever wider ones soon ends.
#pragma once

#include "runtime/value/kind_set.h"
#include "runtime/value/name.h"

#include <map>
#include <optional>
#include <set>
#include <vector>

namespace pavo::lint {

struct Callee;
struct Estimate;
struct Store;

inline constexpr KindSet kFalsey{Kind::Nil, Kind::False};
inline constexpr KindSet kOpaques{Kind::Opaque, Kind::ValueOpaque};

// An array of a known length, or a map whose keys are known keywords, described item by item.
struct Row {
  Kind kind;
  std::vector<const Name*> keys; // a map's
  std::vector<const Estimate*> fields;

  auto operator<=>(const Row&) const = default;

  // Null if it has none, or if the key is no known index or keyword.
  const Estimate* const* find(const Estimate& key) const;
};

struct Estimate {
  KindSet kinds;

  // Each of these is about the values of some kinds, and is set if it is the same for them all.
  std::optional<Word> number = {}; // the payload; only if there is no other kind
  const Name* keyword = nullptr;
  const Callee* callee = nullptr;
  Store* opaqueType = nullptr; // of an opaque or a type's symbol; the store has what is hidden

  // An array's or application's items and a map's values; a set's elements and a map's keys.
  const Estimate* items = nullptr;
  const Estimate* keys = nullptr;
  // If there are any, each array and map fits one. Rows that differ in a tag, as `[:circle 1.0]`
  // and `[:sides 4]` do, are kept apart.
  std::vector<Row> rows = {};

  unsigned depth = 0;

  bool isNothing() const { return kinds.empty(); }
  bool is(Kind kind) const { return kinds == KindSet(kind); }
  bool isKeyword() const { return is(Kind::Keyword) && keyword != nullptr; }
  bool mayBe(bool truth) const { return truth ? !kinds.within(kFalsey) : kinds.overlaps(kFalsey); }
};

// Makes and owns them.
class Estimates {
public:
  Estimates();
  Estimates(const Estimates&) = delete;

  // That of code which never gives a value.
  const Estimate* nothing() const { return &nothing_; }
  const Estimate* anything() const { return &anything_; }

  const Estimate* of(KindSet kinds);
  const Estimate* ofTruth(bool mayBeTrue, bool mayBeFalse);
  const Estimate* ofValue(Value value);
  const Estimate* ofCallee(const Callee* callee);
  const Estimate* ofOpaqueType(KindSet kinds, Store* type);
  const Estimate* collection(KindSet kinds, const Estimate* keys, const Estimate* items);
  const Estimate* ofRow(Row row);
  // A map's keys and values alternate.
  const Estimate* ofItems(Kind kind, std::vector<const Estimate*> items);

  const Estimate* join(const Estimate* left, const Estimate* right);
  const Estimate* narrow(const Estimate* estimate, KindSet kinds);
  const Estimate* withoutNumber(const Estimate* estimate);

  // What an array or a map has at this index or key.
  const Estimate* itemAt(const Estimate& container, const Estimate& key);
  // A bool: whether two values are equal.
  const Estimate* equality(const Estimate& left, const Estimate& right);

private:
  struct Order {
    bool operator()(const Estimate& left, const Estimate& right) const;
  };

  const Estimate* make(Estimate estimate);
  const Estimate* truncate(const Estimate* estimate, unsigned depth);
  const Estimate* ofValue(Value value, Int& itemsLeft);
  std::vector<Row> joinRows(const Estimate& left, const Estimate& right);

  Estimate nothing_;
  Estimate anything_;
  std::set<Estimate, Order> interned_;
  std::map<std::uint32_t, const Estimate*> plain_; // by their kinds
  std::map<std::pair<const Estimate*, const Estimate*>, const Estimate*> joins_;
  std::map<std::pair<const Estimate*, unsigned>, const Estimate*> truncations_;
};

} // namespace pavo::lint
