#include "frontend/lint/inference/estimate.h"

#include "runtime/collections/cursor.h"

#include <algorithm>
#include <tuple>

namespace pavo::lint {
namespace {

constexpr unsigned kDeepest = 4;
constexpr std::size_t kMostFields = 16;
constexpr std::size_t kMostRows = 32;
constexpr Int kMostItemsOfConstant = 1000;

constexpr KindSet kRowKinds{Kind::Array, Kind::Map};
constexpr KindSet kOpaquesAndTypes = kOpaques | Kind::Symbol;

// Rows with one label are joined. The first field that is a known keyword counts as the tag.
auto labelOf(const Row& row) {
  const auto tag = std::ranges::find_if(row.fields, &Estimate::isKeyword);
  return std::tuple(row.kind, row.fields.size(), tag - row.fields.begin(),
                    tag != row.fields.end() ? *tag : nullptr);
}

// A detail about the values of `kinds`, which one of the two may not have at all.
template <class T>
T joinDetail(const Estimate& left, const Estimate& right, KindSet kinds, T Estimate::* detail) {
  if (!left.kinds.overlaps(kinds)) {
    return right.*detail;
  }
  return !right.kinds.overlaps(kinds) || left.*detail == right.*detail ? left.*detail : T();
}

bool isOneValue(const Estimate& estimate) {
  return estimate.kinds.isSingle() &&
         (estimate.kinds.within(kFalsey | Kind::True) || estimate.number || estimate.keyword ||
          (estimate.is(Kind::Symbol) && estimate.opaqueType));
}

} // namespace

const Estimate* const* Row::find(const Estimate& key) const {
  std::size_t index = fields.size();
  if (kind == Kind::Array && key.is(Kind::Int) && key.number) {
    index = *key.number;
  } else if (kind == Kind::Map && key.isKeyword()) {
    index = std::ranges::find(keys, key.keyword) - keys.begin();
  }
  return index < fields.size() ? &fields[index] : nullptr;
}

bool Estimates::Order::operator()(const Estimate& left, const Estimate& right) const {
  const auto partsOf = [](const Estimate& each) {
    return std::tie(each.items, each.keys, each.keyword, each.callee, each.opaqueType, each.number,
                    each.rows);
  };
  return left.kinds != right.kinds ? left.kinds.bits() < right.kinds.bits()
                                   : partsOf(left) < partsOf(right);
}

Estimates::Estimates()
    : nothing_{.kinds = {}, .items = &nothing_, .keys = &nothing_},
      anything_{.kinds = KindSet::any(), .items = &anything_, .keys = &anything_} {}

// Drops the details of kinds that it does not have, so that equal estimates look alike.
const Estimate* Estimates::make(Estimate estimate) {
  const KindSet kinds = estimate.kinds;
  const auto partOf = [&](const Estimate* part, KindSet holders) {
    return kinds.overlaps(holders) ? truncate(withoutNumber(part), kDeepest - 1) : nothing();
  };
  estimate.number =
      kinds.isSingle() && kinds.within(KindSet::numbers()) ? estimate.number : std::nullopt;
  estimate.keyword = kinds.has(Kind::Keyword) ? estimate.keyword : nullptr;
  estimate.callee = kinds.has(Kind::Function) ? estimate.callee : nullptr;
  estimate.opaqueType = kinds.overlaps(kOpaquesAndTypes) ? estimate.opaqueType : nullptr;
  estimate.items = partOf(estimate.items, KindSet::compounds() - Kind::Set);
  estimate.keys = partOf(estimate.keys, {Kind::Set, Kind::Map});
  std::erase_if(estimate.rows, [&](const Row& row) { return !kinds.has(row.kind); });
  const auto isPlain = [this](const Estimate* part) {
    return part == anything() || part == nothing();
  };
  estimate.depth = isPlain(estimate.items) && isPlain(estimate.keys)
                       ? 0
                       : 1 + std::max(estimate.items->depth, estimate.keys->depth);
  for (Row& row : estimate.rows) {
    for (const Estimate*& field : row.fields) {
      field = partOf(field, kRowKinds);
      estimate.depth = std::max(estimate.depth, 1 + field->depth);
    }
  }
  std::ranges::sort(estimate.rows);
  if (kinds.empty()) {
    return nothing();
  }
  // Nothing more is worth knowing of a value that may be of any kind.
  return kinds == KindSet::any() ? anything() : &*interned_.insert(std::move(estimate)).first;
}

const Estimate* Estimates::truncate(const Estimate* estimate, unsigned depth) {
  if (estimate->depth <= depth) {
    return estimate;
  }
  const Estimate*& result = truncations_[{estimate, depth}];
  if (result == nullptr) {
    Estimate cut = *estimate;
    cut.items = depth > 0 ? truncate(cut.items, depth - 1) : anything();
    cut.keys = depth > 0 ? truncate(cut.keys, depth - 1) : anything();
    cut.rows.resize(depth > 0 ? cut.rows.size() : 0);
    for (Row& row : cut.rows) {
      for (const Estimate*& field : row.fields) {
        field = truncate(field, depth - 1);
      }
    }
    result = make(std::move(cut));
  }
  return result;
}

const Estimate* Estimates::of(KindSet kinds) {
  const Estimate*& result = plain_[kinds.bits()];
  if (result == nullptr) {
    result = collection(kinds, anything(), anything());
  }
  return result;
}

const Estimate* Estimates::ofTruth(bool mayBeTrue, bool mayBeFalse) {
  return of((mayBeTrue ? Kind::True : KindSet()) | (mayBeFalse ? Kind::False : KindSet()));
}

const Estimate* Estimates::ofValue(Value value) {
  Int itemsLeft = kMostItemsOfConstant;
  return ofValue(value, itemsLeft);
}

const Estimate* Estimates::ofValue(Value value, Int& itemsLeft) {
  const Kind kind = value.kind();
  if (KindSet::numbers().has(kind)) {
    return make({.kinds = kind, .number = value.payload});
  }
  if (kind == Kind::Keyword) {
    return make({.kinds = kind, .keyword = value.as<const Name>()});
  }
  if (!KindSet::compounds().has(kind) || countOf(value) > itemsLeft) {
    return of(kind);
  }
  itemsLeft -= countOf(value);
  Cursor cursor(value);
  std::vector<const Estimate*> items;
  for (Int position = 0; position < countOf(value); ++position) {
    items.push_back(ofValue(cursor.item(position), itemsLeft));
    if (kind == Kind::Map) {
      items.push_back(ofValue(cursor.value(position), itemsLeft));
    }
  }
  return ofItems(kind, std::move(items));
}

const Estimate* Estimates::ofCallee(const Callee* callee) {
  return make({.kinds = Kind::Function, .callee = callee});
}

const Estimate* Estimates::ofOpaqueType(KindSet kinds, Store* type) {
  return make({.kinds = kinds, .opaqueType = type});
}

const Estimate* Estimates::collection(KindSet kinds, const Estimate* keys, const Estimate* items) {
  return make({.kinds = kinds, .items = items, .keys = keys});
}

const Estimate* Estimates::ofRow(Row row) {
  Estimate whole{.kinds = row.kind,
                 .items = nothing(),
                 .keys = row.keys.empty() ? nothing() : of(Kind::Keyword)};
  for (const Estimate* field : row.fields) {
    whole.items = join(whole.items, withoutNumber(field));
  }
  if (row.fields.size() <= kMostFields) {
    whole.rows.push_back(std::move(row));
  }
  return make(std::move(whole));
}

const Estimate* Estimates::ofItems(Kind kind, std::vector<const Estimate*> items) {
  if (kind == Kind::Array) {
    return ofRow({kind, {}, std::move(items)});
  }
  const Estimate* keys = nothing();
  const Estimate* values = nothing();
  Row record{Kind::Map, {}, {}};
  for (std::size_t index = 0; index < items.size(); ++index) {
    const bool isKey = kind == Kind::Set || (kind == Kind::Map && index % 2 == 0);
    const Estimate*& all = isKey ? keys : values;
    all = join(all, withoutNumber(items[index]));
    if (kind == Kind::Map && isKey && items[index]->isKeyword() &&
        record.keys.size() <= kMostFields && !record.find(*items[index])) {
      record.keys.push_back(items[index]->keyword);
      record.fields.push_back(items[index + 1]);
    }
  }
  const bool isRecord = kind == Kind::Map && 2 * record.keys.size() == items.size();
  return isRecord ? ofRow(std::move(record)) : collection(kind, keys, values);
}

std::vector<Row> Estimates::joinRows(const Estimate& left, const Estimate& right) {
  const auto lacksRows = [](const Estimate& each) {
    return each.rows.empty() && each.kinds.overlaps(kRowKinds);
  };
  if (lacksRows(left) || lacksRows(right)) {
    return {};
  }
  std::vector<Row> rows = left.rows;
  for (const Row& row : right.rows) {
    const auto alike = std::ranges::find_if(rows, [&](const Row& other) {
      return other.keys == row.keys && labelOf(other) == labelOf(row);
    });
    if (alike == rows.end()) {
      rows.push_back(row);
      continue;
    }
    for (std::size_t index = 0; index < row.fields.size(); ++index) {
      alike->fields[index] = join(alike->fields[index], row.fields[index]);
    }
  }
  return rows.size() <= kMostRows ? rows : std::vector<Row>();
}

const Estimate* Estimates::join(const Estimate* left, const Estimate* right) {
  if (left == right || right == nothing() || left == anything()) {
    return left;
  }
  if (left == nothing() || right == anything()) {
    return right;
  }
  const Estimate*& result = joins_[{left, right}];
  if (result == nullptr) {
    result = make({.kinds = left->kinds | right->kinds,
                   .keyword = joinDetail(*left, *right, Kind::Keyword, &Estimate::keyword),
                   .callee = joinDetail(*left, *right, Kind::Function, &Estimate::callee),
                   .opaqueType = joinDetail(*left, *right, kOpaquesAndTypes, &Estimate::opaqueType),
                   .items = join(left->items, right->items),
                   .keys = join(left->keys, right->keys),
                   .rows = joinRows(*left, *right)});
  }
  return result;
}

const Estimate* Estimates::narrow(const Estimate* estimate, KindSet kinds) {
  if (estimate->kinds.within(kinds)) {
    return estimate;
  }
  if (estimate == anything()) {
    return of(kinds);
  }
  Estimate narrowed = *estimate;
  narrowed.kinds = estimate->kinds & kinds;
  return make(std::move(narrowed));
}

const Estimate* Estimates::withoutNumber(const Estimate* estimate) {
  return estimate->number ? of(estimate->kinds) : estimate;
}

const Estimate* Estimates::itemAt(const Estimate& container, const Estimate& key) {
  if (container.rows.empty() || container.kinds.has(Kind::Application) || !isOneValue(key)) {
    return container.items;
  }
  const Estimate* item = nothing();
  for (const Row& row : container.rows) {
    if (const Estimate* const* field = row.find(key)) {
      item = join(item, *field);
    }
  }
  return item;
}

const Estimate* Estimates::equality(const Estimate& left, const Estimate& right) {
  if (isOneValue(left) && isOneValue(right)) {
    return ofTruth(&left == &right, &left != &right);
  }
  return ofTruth(left.kinds.overlaps(right.kinds), true);
}

} // namespace pavo::lint
