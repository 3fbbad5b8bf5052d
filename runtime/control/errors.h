// The maps that the language itself throws. Each comes back with its thrown bit set, ready to be
// returned. Each takes O(1): an error *quotes* the value that it is about, and makes no copy of it.
//
// That value may only have been lent, so its owner has to clear its owned bit afterwards. Compiled
// code does (see codegen/flow/ownership/quotes.cpp); all other code has only shared values.
#pragma once

#include "runtime/value/value.h"

#include <optional>
#include <span>
#include <string_view>

namespace pavo::errors {

// How many owned values errors have quoted. If a call leaves it as it was, every loan is intact.
extern "C" Word pavo_quoted_loans;

// Whether the language itself may throw that tag. All of its own start with `err-`, and the
// optimiser counts on that.
bool isOwnTag(Value keyword);

// `{:tag tag}`, and `{:tag tag, :got got}`.
[[gnu::cold]] Value tagged(Value tag);
[[gnu::cold]] Value tagged(Value tag, Value got);

// `got` is the offending value, not its type. `expected` may be an opaque type's symbol.
[[gnu::cold]] Value type(Kind expected, Value got);
[[gnu::cold]] Value type(Value expected, Value got);

// `expected` is the nearest count that is allowed.
[[gnu::cold]] Value numArgs(Word expected, Word got);

[[gnu::cold]] Value match(Value got);
[[gnu::cold]] Value lookup(Value got);
[[gnu::cold]] Value negative(Int got);
[[gnu::cold]] Value notByte(Int got);
[[gnu::cold]] Value wrapInt();
[[gnu::cold]] Value zero();
[[gnu::cold]] Value collectionEmpty();
[[gnu::cold]] Value collectionFull();
[[gnu::cold]] Value utf8();
// `source` is a string that names where the text came from.
[[gnu::cold]] Value utf8(Value source, Word line);

// `got` is a NaN or an infinity.
[[gnu::cold]] Value notFinite(double got);

[[gnu::cold]] Value io(Value path, std::string_view cause);

// Gives `error`, a new map. If that is the one which ends the program, and no other has got a note
// since, the report shows the parts as a line of plain words.
[[gnu::cold]] Value withNote(Value error, std::span<const Value> parts);
// Those parts, as an array.
std::optional<Value> noteOn(Value error);

} // namespace pavo::errors
