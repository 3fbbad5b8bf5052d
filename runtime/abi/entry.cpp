#include "runtime/abi/entry.h"

#include "runtime/abi/state.h"
#include "runtime/collections/order.h"
#include "runtime/collections/poison.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/control/errors.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/ending.h"
#include "runtime/value/identity.h"

#include <algorithm>

namespace pavo {
namespace {

Value defaultOrLookupError(const Value* arguments, Word count) {
  return count > 2 ? arguments[2] : errors::lookup(arguments[1]);
}

constexpr Value kDeclined = Value::nil().thrown();

bool isIndexOfArray(Value array, Value index) {
  return array.is(Kind::Array) && index.is(Kind::Int) &&
         index.payload < static_cast<Word>(countOf(array));
}

// Such an array is never full.
bool isFlatArray(Value value) {
  return value.is(Kind::Array) && !value.isTree();
}

Cursor& started(FrameCursor& frame, Value collection) {
  if (frame.isStarted == 0) {
    frame = {1, {}, Cursor(collection)};
  }
  return frame.cursor;
}

} // namespace

Value pavo_array_get(const Value* arguments, Word count, Word access) {
  const Value array = arguments[0];
  const Value index = arguments[1];
  if (!array.is(Kind::Array)) {
    return errors::type(Kind::Array, array);
  }
  if (!index.is(Kind::Int)) {
    return errors::type(Kind::Int, index);
  }
  return index.payload < static_cast<Word>(countOf(array))
             ? seq::get(array, index.asInt(), static_cast<Access>(access))
             : defaultOrLookupError(arguments, count);
}

Value pavo_map_get(const Value* arguments, Word count, Word access) {
  if (!arguments[0].is(Kind::Map)) {
    return errors::type(Kind::Map, arguments[0]);
  }
  const std::optional<Value> found =
      sorted::find(arguments[0], arguments[1], static_cast<Access>(access));
  return found ? *found : defaultOrLookupError(arguments, count);
}

Value pavo_cursor_item(FrameCursor* cursor, Word tag, Word payload, Int position, Word access) {
  Cursor& reader = started(*cursor, {tag, payload});
  return Value{tag, payload}.is(Kind::String) ? reader.character(position, cursor->run)
                                              : reader.item(position, static_cast<Access>(access));
}

Value pavo_cursor_value(FrameCursor* cursor, Word tag, Word payload, Int position, Word access) {
  return started(*cursor, {tag, payload}).value(position, static_cast<Access>(access));
}

Value pavo_builtin_ArrGet_try(Word tag, Word payload, Word indexTag, Word index, Word access) {
  return isIndexOfArray({tag, payload}, {indexTag, index})
             ? seq::get({tag, payload}, static_cast<Int>(index), static_cast<Access>(access))
             : kDeclined;
}

Value pavo_builtin_ArrUpdate_try(Word tag, Word payload, Word indexTag, Word index, Word itemTag,
                                 Word itemPayload) {
  return isIndexOfArray({tag, payload}, {indexTag, index})
             ? seq::update({tag, payload}, static_cast<Int>(index), {itemTag, itemPayload})
             : kDeclined;
}

Value pavo_builtin_ArrPush_try(Word tag, Word payload, Word itemTag, Word itemPayload) {
  return isFlatArray({tag, payload}) ? seq::pushBack({tag, payload}, {itemTag, itemPayload})
                                     : kDeclined;
}

Value pavo_builtin_ArrPushSized_try(Word tag, Word payload, Word itemTag, Word itemPayload,
                                    Word totalTag, Int total) {
  return isFlatArray({tag, payload}) && Value{totalTag}.is(Kind::Int)
             ? seq::pushSized({tag, payload}, {itemTag, itemPayload}, total)
             : kDeclined;
}

Value pavo_builtin_ArrPushFront_try(Word tag, Word payload, Word itemTag, Word itemPayload) {
  return isFlatArray({tag, payload}) ? seq::pushFront({tag, payload}, {itemTag, itemPayload})
                                     : kDeclined;
}

Value pavo_find(Word tag, Word payload, Word keyTag, Word keyPayload, Word access) {
  return sorted::findOrThrown({tag, payload}, {keyTag, keyPayload}, static_cast<Access>(access));
}

Word pavo_contains(Word tag, Word payload, Word keyTag, Word keyPayload) {
  return sorted::contains({tag, payload}, {keyTag, keyPayload}) ? 1 : 0;
}

Value pavo_insert(Word tag, Word payload, Word keyTag, Word keyPayload, Word valueTag,
                  Word valuePayload) {
  return sorted::insert({tag, payload}, {keyTag, keyPayload}, {valueTag, valuePayload});
}

Value pavo_remove(Word tag, Word payload, Word keyTag, Word keyPayload) {
  return sorted::remove({tag, payload}, {keyTag, keyPayload});
}

Value pavo_make_collection(const Value* items, Word count, Word kind) {
  switch (static_cast<Kind>(kind)) {
  case Kind::Set:
    return sorted::makeSet({items, count});
  case Kind::Map:
    return sorted::makeMap({items, count});
  default:
    return seq::fromItems(static_cast<Kind>(kind), {items, count});
  }
}

Word pavo_copy_record(Word tag, Word payload) {
  return record::copy({tag, payload}).payload;
}

Word pavo_equal(Word leftTag, Word leftPayload, Word rightTag, Word rightPayload) {
  return equal({leftTag, leftPayload}, {rightTag, rightPayload}) ? 1 : 0;
}

Int pavo_compare(Word leftTag, Word leftPayload, Word rightTag, Word rightPayload) {
  return compare({leftTag, leftPayload}, {rightTag, rightPayload});
}

Value pavo_type_error(Word tag, Word payload, Word expectedKind) {
  return errors::type(static_cast<Kind>(expectedKind), {tag, payload});
}

Value pavo_numbered_type_error(Word tag, Word payload, Word expectedNumber) {
  return errors::type(pavo_numbered_types[expectedNumber]->symbol, {tag, payload});
}

Value pavo_count_error(Word expected, Word got) {
  return errors::numArgs(expected, got);
}

Value pavo_match_error(Word tag, Word payload) {
  return errors::match({tag, payload});
}

Value pavo_float_error(double got) {
  return errors::notFinite(got);
}

Value pavo_overflow_error(Word site) {
  pavo_site = site;
  return errors::wrapInt();
}

void pavo_uncaught_overflow(Word site) {
  const Value error = pavo_overflow_error(site);
  pavo_uncaught(error.tag, error.payload);
}

void pavo_poison_memory(Value* memory, Word granules) {
  std::fill_n(memory, granules, kPoison);
}

void pavo_poison_slot(Word tag, Word payload, Word keyTag, Word keyPayload) {
  poisonSlot({tag, payload}, {keyTag, keyPayload});
}

void pavo_poison_was_read() {
  fatal(kPoisonReport);
}

} // namespace pavo
