#include "driver/status.h"

#include "driver/system/output.h"

namespace pavo::driver {

Status fail(const llvm::Twine& message) {
  writeStderr(("pavoc: error: " + message + "\n").str());
  return Status::Failure;
}

Status fail(llvm::Error error) {
  return fail(llvm::toString(std::move(error)));
}

Status failUsage(const llvm::Twine& message) {
  fail(message);
  return Status::Usage;
}

Status statusOf(llvm::Error error) {
  return error ? fail(std::move(error)) : Status::Success;
}

} // namespace pavo::driver
