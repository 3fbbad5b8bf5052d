// What a program can learn of the process that runs it, and how it can end it.
#include "runtime/builtins/define.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/cursor.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/memory/heap.h"
#include "runtime/os/clock.h"
#include "runtime/os/environment.h"
#include "runtime/process/program.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"

namespace pavo::builtins {
namespace {

Value commandLine() {
  // Each mention of `args` is a call.
  static constinit Value array;
  if (array.is(Kind::Nil)) {
    GcVector<Value> strings(programArguments().size());
    std::ranges::transform(programArguments(), strings.begin(), stringFromSystem);
    array = seq::fromItems(Kind::Array, strings).shared();
  }
  return array;
}

Fallible environmentVariable(Value name) {
  if (const std::optional<std::string_view> text = os::environmentVariable(nameForSystem(name))) {
    return stringFromSystem(*text);
  }
  return missing(name);
}

// A note belongs to one object, so the copy must be a new one.
Value withNote(Arguments arguments) {
  const Value error = arguments.front();
  GcVector<Value> entries;
  Cursor cursor(error.shared());
  for (Int index = 0; index < countOf(error); ++index) {
    entries.insert(entries.end(), {cursor.item(index), cursor.value(index)});
  }
  return errors::withNote(sorted::makeMap(entries), arguments.subspan(1));
}

// Only Ctrl-C in the REPL cuts it short, and that stops the program too.
void sleepAfterFlush(Int nanoseconds) {
  io::flushEverything();
  static_cast<void>(os::sleepFor(nanoseconds));
}

} // namespace

PAVO_DEFINE(Args, commandLine);
PAVO_DEFINE(EnvGet, environmentVariable);
PAVO_DEFINE(ClockNs, os::steadyNanoseconds);
PAVO_DEFINE(TimeNs, os::unixNanoseconds);
PAVO_DEFINE(SleepNs, sleepAfterFlush);
PAVO_DEFINE(RandomSeed, os::randomBits);
PAVO_DEFINE(Exit, [](Int status) { exitProgram(static_cast<int>(status)); });
PAVO_DEFINE(Diverge, diverge);
PAVO_DEFINE(WithNote, withNote);
PAVO_DEFINE(Trace, [](Value x) {
  reportTrace(x);
  return x;
});

} // namespace pavo::builtins
