// What the host of a running program, be it `pavo_start` or the evaluator, tells the runtime, and
// the reports that show a value.
#pragma once

#include "runtime/system/call_stack.h"
#include "runtime/value/value.h"

#include <span>
#include <string>

namespace pavo {

// What `args` gives: the arguments after the program's name. They must outlive the program.
void setProgramArguments(std::span<const char* const> arguments);
std::span<const char* const> programArguments();

// Knows the place of the builtin that is being called.
class Locator {
public:
  virtual CallPlace place() const = 0;

protected:
  ~Locator() = default;
};

// `trace` prints only while there is a locator.
void setTraceLocator(const Locator* locator);
void reportTrace(Value value);

// Sharing can make a value whose text would fill any memory.
inline constexpr std::size_t kMostBytesReported = std::size_t{8} << 20;

// `PLACE: uncaught throw: VALUE`, any note in plain words, and `calls`, which led to the throw.
std::string describeUncaught(Value thrown, CallList& calls);
// Prints that, and gives the exit status.
int reportUncaught(Value thrown, CallList& calls);

// `diverged: VALUE`, as a line.
std::string describeDivergence(Value value);
[[noreturn]] void diverge(Value value);

} // namespace pavo
