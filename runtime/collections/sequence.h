// Arrays, applications, strings and bytes: one flat slice, or a counted B-tree of slices.
//
// An item of a string is a char, and one of bytes an int. Callers check kinds, indices and that a
// result has fewer than 2^63 items. A function that gives a sequence consumes its arguments: it
// reuses what is owned, so pass `shared()` to keep one. Bounds are worst-case unless they say not.
#pragma once

#include "runtime/collections/cursor.h"

#include <span>
#include <utility>

namespace pavo::seq {

// Where `get` has last read a tree. Compiled code looks here before it calls for a char.
struct LatestRead {
  const Branch* tree = nullptr; // null once any branch has been written in place
  AsciiRun run;                 // if it is a string
};
extern "C" LatestRead pavo_latest_read;

// O(n). Packs ints, floats or bools if all the items are such.
Value fromItems(Kind kind, std::span<const Value> items);

// O(n) as one buffer; O(log n) by sharing when no buffer could be that large.
Value repeat(Int count, Value item);

// An array of the first items, one of the second items and so on. Only looks at the arrays.
Value zip(std::span<const Value> arrays);

// Between array and application. O(1).
Value withKind(Value sequence, Kind kind);

// O(log n). Only looks at `sequence`.
Value get(Value sequence, Int index, Access access = Access::Share);

// O(log n).
Value update(Value sequence, Int index, Value item);
Value insert(Value sequence, Int index, Value item);
Value splice(Value sequence, Int index, Value inserted);
Value remove(Value sequence, Int index);
Value slice(Value sequence, Int start, Int end);
std::pair<Value, Value> split(Value sequence, Int index);
Value concat(Value left, Value right);

// O(log n). As concat, but it only copies from `tail`, which is short, flat and not empty.
Value appendCopy(Value sequence, Value tail);

// Amortised O(1) if owned, else O(log n).
Value pushBack(Value sequence, Value item);
Value pushFront(Value sequence, Value item);
Value popBack(Value sequence);
Value popFront(Value sequence);

// As pushBack. An array that has no buffer yet gets one with room for `total` items.
Value pushSized(Value array, Value item, Int total);

} // namespace pavo::seq
