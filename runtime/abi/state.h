// How a compiled program starts, and how it ends on an uncaught throw.
#pragma once

#include "runtime/collections/record.h"
#include "runtime/value/name.h"

namespace pavo {

// What the compiler says about a program. Every field is one word.
struct ProgramImage {
  void (*run)();
  const Name* const* names;
  Word nameCount;
  const record::Shape* shapes;
  Word firstSerial;   // above that of every symbol in the constant data
  Word mostArguments; // the argument buffer must hold this many
  Word stackMegabytes;
  Word isDebugBuild;
};

// Readies the runtime for this program's code, for good.
void adoptImage(const ProgramImage& image);

// While there is one, an uncaught throw goes to it, and it must not return.
void setUncaughtHandler(void (*handler)(Value thrown));

extern "C" {
// The generated `main` returns what this returns.
int pavo_start(Int argc, char** argv, const ProgramImage* image);

// Reports a value that was thrown at `pavo_site`, and ends the program.
[[noreturn]] void pavo_uncaught(Word tag, Word payload);
}

} // namespace pavo
