// What a program can learn of the process that runs it, and how it can end it.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/memory/heap.h"
#include "runtime/process/program.h"
#include "runtime/system/ending.h"

#include <ctime>
#include <unistd.h>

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

// Not `getenv`, which would take a name with a NUL or a `=` in it for another.
Fallible environmentVariable(Value name) {
  const std::string_view wanted = flatten(name);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.starts_with(wanted) && text.find('=') == wanted.size()) {
      return stringFromSystem(text.substr(wanted.size() + 1));
    }
  }
  return missing(name);
}

template <clockid_t Clock>
Int nanoseconds() {
  timespec now{};
  clock_gettime(Clock, &now);
  return now.tv_sec * Int{1'000'000'000} + now.tv_nsec;
}

Word randomSeed() {
  Word seed = 0;
  // A sandbox may forbid the call.
  if (getentropy(&seed, sizeof seed) != 0) {
    seed = nanoseconds<CLOCK_REALTIME>() ^ static_cast<Word>(getpid()) << 32;
  }
  return seed;
}

} // namespace

PAVO_DEFINE(Args, commandLine);
PAVO_DEFINE(EnvGet, environmentVariable);
PAVO_DEFINE(ClockNs, nanoseconds<CLOCK_MONOTONIC>);
PAVO_DEFINE(TimeNs, nanoseconds<CLOCK_REALTIME>);
PAVO_DEFINE(RandomSeed, randomSeed);
PAVO_DEFINE(Exit, [](Int status) { exitProgram(static_cast<int>(status)); });
PAVO_DEFINE(Diverge, diverge);
PAVO_DEFINE(Trace, [](Value x) {
  reportTrace(x);
  return x;
});

} // namespace pavo::builtins
