// Reads and writes that ride out signals, short counts and non-blocking descriptors.
#pragma once

#include "runtime/memory/buffer.h"

#include <string_view>
#include <sys/types.h>

namespace pavo::io {

// 0, or the `errno` of a failure.
using Status = int;

// The system's message, never translated.
std::string_view describe(Status status);

// Of the system call that has just given `result`.
Status statusOf(int result);

inline constexpr mode_t kDataMode = 0666;

// A descriptor, or -1 with `errno` set.
int openFile(const char* path, int flags, mode_t mode = kDataMode);
// The `earlier` failure, or else that of closing: some file systems report a failed write only now.
[[nodiscard]] Status closeAfter(int descriptor, Status earlier);

[[nodiscard]] Status writeAll(int descriptor, std::string_view octets);

struct ReadResult {
  std::size_t count; // 0 at the end, and on failure
  Status status;
};

// From now on, a signal that is handled makes a waiting read fail. For Ctrl-C in the REPL.
void letSignalsEndReads();

[[nodiscard]] ReadResult readSome(int descriptor, char* into, std::size_t most);
[[nodiscard]] Status readToEnd(int descriptor, Buffer& out);

} // namespace pavo::io
