// A program's stdout and stderr. A failure to write stdout ends the program: by SIGPIPE if the
// reader has gone, else with the cause and status 1.
#pragma once

#include "runtime/os/status.h"

#include <string_view>

namespace pavo::io {

// Buffered; by line on a terminal.
void print(std::string_view octets);
void flush();

// Whether what has been flushed so far lacks a line end.
bool isMidLine();

// Not buffered. Flushes stdout first, so that the two keep their order when they share a file.
void printError(std::string_view octets);

// Says on stderr that `name` could not be written.
void reportLostOutput(std::string_view name, os::Status status);

// Streams hold output too. They hand in these functions once there is one, so that a program which
// opens none carries none of their code.
struct StreamHooks {
  void (*flush)() = [] {};   // a stream keeps its failure for whoever uses it next
  void (*salvage)() = [] {}; // see `salvageOutput`
  void (*finish)() = [] {};  // see `finishOutput`
  bool (*closeAbandoned)() = [] { return false; }; // gives whether that has freed a descriptor
};
extern constinit StreamHooks streamHooks;

// Another buffer for stdout, in place of the runtime's own.
struct Outlet {
  os::Status (*write)(std::string_view octets);
  os::Status (*flush)();
  void (*finish)(); // at any end of the program, also in a signal handler
};
void divertOutput(const Outlet& outlet);

// Before the program waits, so that whoever it waits for has all that it wrote.
void flushEverything();

// At the program's end. A failure to write a stream ends it like one to write stdout.
void finishOutput();

// When a signal ends the program: writes what it can, and reports nothing. Safe in a handler.
void salvageOutput();

} // namespace pavo::io
