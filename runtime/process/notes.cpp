#include "runtime/process/notes.h"

#include "runtime/collections/cursor.h"
#include "runtime/collections/order.h"
#include "runtime/collections/sorted.h"
#include "runtime/control/errors.h"
#include "runtime/process/abridge.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/identity.h"

namespace pavo {
namespace {

constexpr Int kLongestNotePart = 5000; // in characters; more than any path has

void appendNotePart(Buffer& out, Value part) {
  if (const Name* type = nameOfValueType(part)) {
    out.append('`');
    out.append(type->text());
    out.append('`');
  } else if (part.is(Kind::Char) || (part.is(Kind::String) && countOf(part) <= kLongestNotePart)) {
    syntax::appendDisplayed(out, part);
  } else {
    appendAbridged(out, part);
  }
}

// What `typeof` gives for a record is a symbol, and those all print alike.
void explainTypeError(Buffer& out, Value error) {
  const auto field = [&](Value key) {
    return sorted::find(error, key, Access::Peek).value_or(Value::nil());
  };
  const Value expected = field("expected"_kw);
  const Value got = field("got"_kw);
  if (equal(field("tag"_kw), "err-type"_kw) && !expected.is(Kind::Nil) && !got.is(Kind::Nil) &&
      (nameOfValueType(expected) != nullptr || nameOfValueType(got) != nullptr)) {
    out.append("note: a value of the type ");
    appendNotePart(out, got);
    out.append(" was given where ");
    appendNotePart(out, expected);
    out.append(" is expected\n");
  }
}

} // namespace

void appendNote(Buffer& out, Value thrown) {
  if (const std::optional<Value> parts = errors::noteOn(thrown)) {
    out.append("note: ");
    Cursor cursor(*parts);
    for (Int index = 0; index < countOf(*parts); ++index) {
      appendNotePart(out, cursor.item(index));
    }
    out.append('\n');
  } else if (thrown.is(Kind::Map)) {
    explainTypeError(out, thrown);
  }
}

} // namespace pavo
