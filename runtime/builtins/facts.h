// What the compiler may assume of a builtin, beyond its signature. A row of builtins.def joins any
// of these with `|`, and whatever it leaves out has the value that promises least.
// test/unit/runtime/table_test.cpp holds each builtin to its row.
#pragma once

#include <cstdint>

namespace pavo {

// What it does with the slots of its container. A slot is the place of one item of an array, or of
// one value of a map, and the key operand picks one.
enum class Slot : std::uint8_t {
  ReadsAll,     // may read or keep any of them
  Ignores,      // looks at none: only at the kind, the count or the keys
  Reads,        // gives what is in that slot
  Replaces,     // drops what is in that slot, and the others keep their keys
  Removes,      // drops what is in that slot, and the others may move
  RemovesFirst, // drops what is in the first slot
  RemovesLast,  // drops what is in the last
  RemovesBelow, // drops what is in the slots before the key's, and perhaps in others
};

// What an update needs so as not to throw, besides arguments that fit its signature. The compiler
// can test that at one place (a *rehearsal*), and make the update at a later one.
enum class Rehearsal : std::uint8_t {
  Impossible,
  Nothing,
  HasIndex, // the key is the index of an item
  HasItem,  // the container is not empty
  HasRoom,  // the container is not full
  HasPlace, // it is not full, and the key is the index of an item or of the end
};

// How the type of its result follows from the types of its arguments.
enum class Typing : std::uint8_t {
  Declared,    // it does not
  Arithmetic,  // that of the arguments, which are all ints or all floats
  AnyArgument, // that of one of the arguments
  Negation,    // the opposite of the argument's truth
  Equality,    // true of one value and itself, and false of two of different kinds
  Inequality,  // the opposite
  Membership,  // whether the container has the key
  SomeKey,     // that of a key of the container
  SomeItem,    // that of an item; of the key's own, if there is a key
  SomeEntry,   // a pair of a key and an item
  Updated,     // the container's, with the item in the key's slot
  Grown,       // the container's, with every other key, item and container in it
  Shrunk,      // the container's, with any of its entries
  Halves,      // a pair of such
  Repeated,    // an array of the item
  Strings,     // an array of strings, whatever they are
  Zipped,      // an array of tuples, each with one item of every argument
  CValue,      // what the C type in its first argument becomes
};

// The work that grows with its arguments, for which a macro is charged steps.
enum class Cost : std::uint8_t {
  Path,        // only a path through a tree
  Everything,  // a walk over all the arguments
  Comparison,  // a walk over the smaller of two arguments, or over all but the first of more
  Search,      // a walk over each key
  FirstCount,  // the number of items in the first argument
  SecondCount, // the number of items in the second
  Scan,        // that too, and the distance from the third argument to the result
  Digits,      // the second argument, as a number of chars
  Items,       // the first argument, as a number of items
  Reserves,    // the third argument, as a number of items, if the first is empty
  Template,    // a walk over all the arguments, and the chars of the result
  Pieces,      // a walk over all the arguments, and the items of the result
  Bindings,    // the number of entries in the second argument, as forms
  Matching,    // the size of a pattern, that times the chars of a text, and the items of the result
};

// How compiled code reaches its code in the runtime.
enum class Calling : std::uint8_t {
  Boxed,    // only through `Builtin::function`
  Bare,     // also through the C function `SYMBOL_bare`, which takes and gives unchecked doubles
  Shortcut, // also through `SYMBOL_try`, in registers, which may decline (runtime/abi/entry.h)
};

struct Facts {
  enum Trait : std::uint16_t {
    Pure = 0,
    Throws = 1 << 0,    // even when the arguments fit the parameters
    Stateful = 1 << 1,  // its result depends on more than its arguments, or it changes something
    Calls = 1 << 2,     // may call a function; may return a tail call
    Effect = 1 << 3,    // a capability, which modules must be granted
    NeedsSite = 1 << 4, // reads `pavo_site`
    Constant = 1 << 5,  // a value, not a function: `function` computes it from no arguments
    Catches = 1 << 6,   // may catch what a function throws, as `try` does, or give one that may
    Iterates = 1 << 7,  // calls its second argument with each entry of its first
    Backwards = 1 << 8, // from the last entry to the first
    OnlyMakes = 1 << 9, // stateful only in that its result is new, so an unused call can go
    Slices = 1 << 10,   // its result shares its container's items, so it never copies them all
    External = 1 << 11, // reaches outside the program, and so is not for macros to call
    Changes = 1 << 12,  // changes something out there, although it also has a result
    Foreign = 1 << 13,  // an effect that the one grant `extern` brings
  };

  unsigned traits = Pure;
  Slot slot = Slot::ReadsAll;
  Rehearsal rehearsal = Rehearsal::Impossible;
  Typing typing = Typing::Declared;
  Cost cost = Cost::Path;
  Calling calling = Calling::Boxed;

  constexpr bool has(Trait trait) const { return (traits & trait) != 0; }
  // Whether equal arguments always give an equal result or an equal error, and nothing else.
  constexpr bool dependsOnlyOnArguments() const { return (traits & ~(Throws | Slices)) == 0; }

  // Before its uses, or clang finds no definition in a constant expression.
  template <class T>
  constexpr Facts with(T Facts::* column, T value) const {
    Facts result = *this;
    result.*column = value;
    return result;
  }
  constexpr Facts operator|(Trait trait) const { return with(&Facts::traits, traits | trait); }
  constexpr Facts operator|(Slot value) const { return with(&Facts::slot, value); }
  constexpr Facts operator|(Rehearsal value) const { return with(&Facts::rehearsal, value); }
  constexpr Facts operator|(Typing value) const { return with(&Facts::typing, value); }
  constexpr Facts operator|(Cost value) const { return with(&Facts::cost, value); }
  constexpr Facts operator|(Calling value) const { return with(&Facts::calling, value); }
};

} // namespace pavo
