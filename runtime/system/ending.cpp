// Ends the process without running exit handlers, since the heap or the stack may be spent.
#include "runtime/system/ending.h"

#include "runtime/memory/collector.h"
#include "runtime/os/termination.h"
#include "runtime/system/call_stack.h"
#include "runtime/system/output.h"

#include <charconv>

namespace pavo {
namespace {

constinit bool reportsStatistics = false;

void printStatistic(std::string_view label, std::size_t number, std::string_view unit) {
  char digits[20];
  io::printError(label);
  io::printError({digits, std::to_chars(digits, std::end(digits), number).ptr});
  io::printError(unit);
}

} // namespace

void reportStatisticsAtEnd() {
  reportsStatistics = true;
}

void finishProgram() {
  io::finishOutput();
  if (reportsStatistics) {
    const CollectorStatistics statistics = collectorStatistics();
    printStatistic("allocated: ", statistics.allocatedBytes, " bytes\n");
    printStatistic("collections: ", statistics.collections, "\n");
    printStatistic("collecting: ", 100 * statistics.paused / statistics.elapsed, "% of the time\n");
    printStatistic("longest pause: ", statistics.longestPause / std::chrono::microseconds(1),
                   " us\n");
  }
}

void exitProgram(int status) {
  finishProgram();
  os::exitAtOnce(status);
}

void fatal(std::string_view message) {
  io::printError(message);
  io::printError("\n");
  printCallStack();
  exitProgram(kFatalStatus);
}

void outOfMemory() {
  fatal("out of memory");
}

} // namespace pavo
