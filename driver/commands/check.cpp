// pavoc check FILE
#include "driver/commands/commands.h"
#include "driver/session.h"

namespace pavo::driver {

Status checkCommand(const Options& options) {
  Session session(options);
  const bool isSound = session.load() != nullptr;
  session.reportTimes();
  return isSound ? Status::Success : Status::Failure;
}

} // namespace pavo::driver
