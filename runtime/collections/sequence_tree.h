// The tree of a sequence: a branch records each child's count, and a string's also its octets.
#pragma once

#include "runtime/collections/leaf_edit.h"
#include "runtime/collections/sequence.h"

#include <limits>

namespace pavo::seq {

// Sharing can make a string of more octets than an Int holds. Its count of them then stays here.
inline constexpr Int kCountless = std::numeric_limits<Int>::max();

inline Int addOctets(Int sum, Int more) {
  return __builtin_add_overflow(sum, more, &sum) ? kCountless : sum;
}

inline Int octetsOf(Value string) {
  return string.isTree() ? string.as<Branch>()->octets : leaf::byteSize(string);
}

struct Policy {
  static constexpr Word kFanOut = limits::kSequenceFanOut;
  static Word indexWidth(const auto&) { return sizeof(Int); }
  static bool canIndex(Value, Value) { return true; }

  struct Weight {
    Int count;
    Int octets; // matters only in a string

    Weight operator+(Weight other) const { return {count + other.count, octets + other.octets}; }
    Weight operator-(Weight other) const { return {count - other.count, octets - other.octets}; }
  };
  using Index = Weight;

  static Weight indexOf(Value node) {
    return {countOf(node), node.is(Kind::String) ? octetsOf(node) : 0};
  }

  // Does not have to visit the children of a branch of ASCII.
  static Weight indexAt(Value tree, Word slot) {
    Branch* branch = tree.as<Branch>();
    const Int count = branch->ends()[slot] - (slot > 0 ? branch->ends()[slot - 1] : 0);
    const bool visits =
        tree.is(Kind::String) && (octetsOf(tree) != branch->count || branch->count == kCountless);
    return {count, visits ? octetsOf(branch->children()[slot]) : count};
  }

  static void fill(Value tree, const Child<Weight>* from) {
    Branch* branch = tree.as<Branch>();
    Int* ends = branch->ends();
    Weight total{};
    for (Word slot = 0, size = branch->size; slot < size; ++slot) {
      branch->children()[slot] = from[slot].node;
      total = {total.count + from[slot].index.count,
               addOctets(total.octets, from[slot].index.octets)};
      ends[slot] = total.count;
    }
    branch->count = total.count;
    if (tree.is(Kind::String)) {
      branch->octets = total.octets;
    }
  }

  static Weight weigh(Value leaf) { return {leaf.flatCount(), leaf::byteSize(leaf)}; }

  static void reweigh(Value tree, Word slot, Weight change) {
    pavo_latest_read.tree = nullptr;
    Branch* branch = tree.as<Branch>();
    if (change.count != 0) {
      branch->count += change.count;
      for (Int& end : std::span(branch->ends(), branch->size).subspan(slot)) {
        end += change.count;
      }
    }
    if (!tree.is(Kind::String)) {
      return;
    }
    if (octetsOf(tree) == kCountless) {
      recountOctets(branch);
    } else {
      branch->octets = addOctets(octetsOf(tree), change.octets);
    }
  }

  static bool isSparse(Value leaf) { return leaf.flatCount() <= limits::kSmallItems / 2; }
  static bool shouldMerge(Value left, Value right) { return leaf::shouldMerge(left, right); }
  static Value merge(Value left, Value right) { return leaf::gather(left.kind(), {left, right}); }
  static Value sliceLeaf(Value leaf, Int start, Int end) { return leaf::slice(leaf, start, end); }

private:
  static void recountOctets(Branch* branch) {
    Int octets = 0;
    for (const Value child : std::span(branch->children(), branch->size)) {
      octets = addOctets(octets, octetsOf(child));
    }
    branch->octets = octets;
  }
};

using Tree = pavo::Tree<Policy>;

// For what the short cuts of sequence_push.cpp do not cover.
[[gnu::noinline]] Value pushBackOfAny(Value sequence, Value item);
[[gnu::noinline]] Value pushFrontOfAny(Value sequence, Value item);

} // namespace pavo::seq
