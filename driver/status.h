// How pavoc ends, and how it reports what has no place in a source file.
#pragma once

#include "runtime/system/ending.h"

#include <llvm/ADT/Twine.h>
#include <llvm/Support/Error.h>

#include <cstdint>

namespace pavo::driver {

enum class Status : std::uint8_t { Success = 0, Failure = kFailureStatus, Usage = kUsageStatus };

// Each prints `pavoc: error: MESSAGE`.
Status fail(const llvm::Twine& message);
Status fail(llvm::Error error);
Status failUsage(const llvm::Twine& message);

// Success, unless there is an error to report.
Status statusOf(llvm::Error error);

} // namespace pavo::driver
