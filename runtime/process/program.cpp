// What the runtime knows of the running program, and its reports on stderr.
#include "runtime/process/program.h"

#include "runtime/process/abridge.h"
#include "runtime/process/notes.h"
#include "runtime/syntax/writer.h"
#include "runtime/system/ending.h"
#include "runtime/system/output.h"

namespace pavo {
namespace {

constinit std::span<const char* const> commandLine;
constinit const Locator* traceLocator = nullptr;

void appendPlace(Buffer& out, const CallPlace& place) {
  if (place.file.empty()) {
    return;
  }
  out.append(place.file);
  for (const std::uint32_t number : {place.line, place.column}) {
    out.append(':');
    syntax::appendDisplayed(out, Value::integer(number));
  }
  out.append(": ");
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
    Buffer line;
    appendPlace(line, traceLocator->place());
    line.append("trace: ");
    syntax::appendRepr(line, value, kMostBytesReported);
    line.append('\n');
    io::printError(line.view());
  }
}

std::string describeUncaught(Value thrown, CallList& calls) {
  Buffer report;
  appendPlace(report, calls.innermost());
  report.append("uncaught throw: ");
  appendAbridged(report, thrown.caught());
  report.append('\n');
  appendNote(report, thrown.caught());
  if (calls.size() > 1) { // a lone call is the toplevel's, and the first line has its place
    calls.write([](void* out, std::string_view text) { static_cast<Buffer*>(out)->append(text); },
                &report);
  }
  return std::string(report.view());
}

int reportUncaught(Value thrown, CallList& calls) {
  io::printError(describeUncaught(thrown, calls));
  return kFailureStatus;
}

std::string describeDivergence(Value value) {
  Buffer line;
  line.append("diverged: ");
  appendAbridged(line, value);
  line.append('\n');
  return std::string(line.view());
}

void diverge(Value value) {
  io::printError(describeDivergence(value));
  printCallStack();
  exitProgram(kFatalStatus);
}

} // namespace pavo
