#include "runtime/foreign/shared_stdout.h"

#include "runtime/os/c_streams.h"
#include "runtime/system/output.h"

namespace pavo::foreign {
namespace {

constinit bool hasPrinted = false;

os::Status printThroughC(std::string_view octets) {
  hasPrinted = true;
  return os::writeToCStdout(octets);
}

constexpr io::Outlet kOutlet{printThroughC, os::flushCStdout, os::finishCStreams};

} // namespace

void pavo_share_stdout() {
  os::prepareCStdout();
  io::divertOutput(kOutlet);
}

void flushIfPavoHasPrinted() {
  if (hasPrinted) {
    hasPrinted = false;
    io::flush();
  }
}

} // namespace pavo::foreign
