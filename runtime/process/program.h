// What the host of a running program, be it `pavo_start` or the evaluator, tells the runtime, and
// the reports that show a value. A place is `FILE:LINE:COL`, or empty if it is unknown.
#pragma once

#include "runtime/value/value.h"

#include <span>
#include <string>
#include <string_view>

namespace pavo {

// What `args` gives: the arguments after the program's name. They must outlive the program.
void setProgramArguments(std::span<const char* const> arguments);
std::span<const char* const> programArguments();

// Knows the place of the builtin that is being called.
class Locator {
public:
  virtual std::string place() const = 0;

protected:
  ~Locator() = default;
};

// `trace` prints only while there is a locator.
void setTraceLocator(const Locator* locator);
void reportTrace(Value value);

// Sharing can make a value whose text would fill any memory.
inline constexpr std::size_t kMostBytesReported = std::size_t{8} << 20;

// Prints `PLACE: uncaught throw: VALUE`, and gives the exit status. For a throw inside the standard
// library, `libraryCall` is the place of the user's latest call into it.
int reportUncaught(std::string_view place, Value thrown, std::string_view libraryCall = {},
                   std::size_t mostBytes = kMostBytesReported);

[[noreturn]] void diverge(Value value);

} // namespace pavo
