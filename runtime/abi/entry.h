// What compiled code calls, besides builtins and the allocator. Values come in as separate words,
// which every target passes alike. The errors come back thrown.
#pragma once

#include "runtime/collections/cursor.h"

namespace pavo {

// A cursor in the frame of compiled code, which starts it by clearing `isStarted`.
struct FrameCursor {
  Word isStarted;
  AsciiRun run; // counts only once it is started
  Cursor cursor;
};

inline constexpr Word kCursorWords = sizeof(FrameCursor) / sizeof(Word);

extern "C" {
// `access` is an Access.
Value pavo_array_get(const Value* arguments, Word count, Word access);
Value pavo_map_get(const Value* arguments, Word count, Word access);
Value pavo_cursor_item(FrameCursor* cursor, Word tag, Word payload, Int position, Word access);
Value pavo_cursor_value(FrameCursor* cursor, Word tag, Word payload, Int position, Word access);

// For the builtins whose slow paths are ordinary, as when an array is a tree. Each does as its
// builtin, or else gives a thrown value and leaves the call to that.
Value pavo_builtin_ArrGet_try(Word tag, Word payload, Word indexTag, Word index, Word access);
Value pavo_builtin_ArrUpdate_try(Word tag, Word payload, Word indexTag, Word index, Word itemTag,
                                 Word itemPayload);
Value pavo_builtin_ArrPush_try(Word tag, Word payload, Word itemTag, Word itemPayload);
Value pavo_builtin_ArrPushSized_try(Word tag, Word payload, Word itemTag, Word itemPayload,
                                    Word totalTag, Int total);
Value pavo_builtin_ArrPushFront_try(Word tag, Word payload, Word itemTag, Word itemPayload);

// Sets and maps, of the right kind. `pavo_find` gives a thrown value if the key is missing.
Value pavo_find(Word tag, Word payload, Word keyTag, Word keyPayload, Word access);
Word pavo_contains(Word tag, Word payload, Word keyTag, Word keyPayload);
Value pavo_insert(Word tag, Word payload, Word keyTag, Word keyPayload, Word valueTag,
                  Word valuePayload);
Value pavo_remove(Word tag, Word payload, Word keyTag, Word keyPayload);

Value pavo_make_collection(const Value* items, Word count, Word kind);
// Gives the payload of an owned copy.
Word pavo_copy_record(Word tag, Word payload);

Word pavo_equal(Word leftTag, Word leftPayload, Word rightTag, Word rightPayload);
Int pavo_compare(Word leftTag, Word leftPayload, Word rightTag, Word rightPayload);

Value pavo_type_error(Word tag, Word payload, Word expectedKind);
Value pavo_numbered_type_error(Word tag, Word payload, Word expectedNumber);
Value pavo_count_error(Word expected, Word got);
Value pavo_match_error(Word tag, Word payload);
Value pavo_float_error(double got);
Value pavo_overflow_error(Word site);
[[noreturn]] void pavo_uncaught_overflow(Word site);

// For `--check-ownership`.
void pavo_poison_memory(Value* memory, Word granules);
void pavo_poison_slot(Word tag, Word payload, Word keyTag, Word keyPayload);
[[noreturn]] void pavo_poison_was_read();
}

} // namespace pavo
