// How a compiled program starts, and how it ends on an uncaught throw.
#pragma once

#include "runtime/collections/record.h"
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
  const record::Shape* shapes;
  const Site* sites;
  const char* const* files;
  Word firstSerial;   // above that of every symbol in the constant data
  Word mostArguments; // the argument buffer must hold this many
  Word stackMegabytes;
  Word isDebugBuild;
};

extern "C" {
// The site of the latest call from a user's file into the standard library.
extern std::uint32_t pavo_library_call;

// The generated `main` returns what this returns.
int pavo_start(Int argc, char** argv, const ProgramImage* image);

// Reports a value that was thrown at `pavo_site`, and ends the program.
[[noreturn]] void pavo_uncaught(Word tag, Word payload);
}

} // namespace pavo
