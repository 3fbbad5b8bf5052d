// The variables that compiled code shares with the runtime, and how a compiled program starts.
#pragma once

#include "runtime/value/function.h"
#include "runtime/value/name.h"

namespace pavo {

// A place in the source that can throw. Index 0 means that the place is unknown.
struct Site {
  std::uint32_t file;
  std::uint32_t line;
  std::uint32_t column;
  std::uint32_t isInLibrary;
};

// What the compiler says about a program. Every field is one word.
struct ProgramImage {
  void (*run)();
  const Name* const* names;
  Word nameCount;
  const Site* sites;
  const char* const* files;
  Word firstSerial;   // above that of every symbol in the constant data
  Word mostArguments; // the argument buffer must hold this many
  Word stackMegabytes;
  Word isDebugBuild;
};

extern "C" {
// The serial number of the next symbol, function, cell or opaque.
extern Word pavo_next_serial;

// Where the value in flight was thrown. Calls of unknown functions, and of builtins that report
// their place, set it beforehand.
extern std::uint32_t pavo_site;

// The site of the latest call from a user's file into the standard library.
extern std::uint32_t pavo_library_call;

// The arguments that do not fit in registers, each at its own index. It only ever grows.
extern Value* pavo_arguments;

// The generated `main` returns what this returns.
int pavo_start(Int argc, char** argv, const ProgramImage* image);

// Reports a value that was thrown at `pavo_site`, and ends the program.
[[noreturn]] void pavo_uncaught(Word tag, Word payload);

// Generated with each program, and so absent from the compiler itself. The second calls `closure`
// with the first `count` values of the argument buffer.
[[gnu::weak]] void pavo_native_entry();
[[gnu::weak]] void pavo_call_compiled(Value* result, const Closure* closure, Word count);
}

} // namespace pavo
