// What the runtime knows of the running program, and its reports on stderr.
#include "runtime/process/program.h"

#include "runtime/syntax/writer.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"

namespace pavo {
namespace {

constinit std::span<const char* const> commandLine;
constinit const Locator* traceLocator = nullptr;

void report(std::string_view place, std::string_view label, Value value,
            std::size_t mostBytes = kMostBytesReported) {
  Buffer line;
  if (!place.empty()) {
    line.append(place);
    line.append(": ");
  }
  line.append(label);
  syntax::appendRepr(line, value, mostBytes);
  line.append('\n');
  io::printError(line.view());
}

} // namespace

void setProgramArguments(std::span<const char* const> arguments) {
  commandLine = arguments;
}

std::span<const char* const> programArguments() {
  return commandLine;
}

void setTraceLocator(const Locator* locator) {
  traceLocator = locator;
}

void reportTrace(Value value) {
  if (traceLocator != nullptr) {
    report(traceLocator->place(), "trace: ", value);
  }
}

int reportUncaught(std::string_view place, Value thrown, std::string_view libraryCall,
                   std::size_t mostBytes) {
  report(place, "uncaught throw: ", thrown.caught(), mostBytes);
  if (!libraryCall.empty()) {
    io::printError(libraryCall);
    io::printError(": note: the latest call into the library\n");
  }
  printCallStackOfThrow();
  return kFailureStatus;
}

void diverge(Value value) {
  report({}, "diverged: ", value);
  printCallStack();
  exitProgram(kFatalStatus);
}

} // namespace pavo
