// Runs other programs. Whenever this one waits for a child, it also takes that child's output, so
// the two never wait for each other on full pipes.
#pragma once

#include "runtime/os/process.h"
#include "runtime/system/stream.h"

namespace pavo::io {

// The views are of collected memory.
struct Transcript {
  int status = 0;
  std::string_view out;
  std::string_view err;
};

// Feeds the process `input`, gathers all of its output, and waits for it.
os::Result<Transcript> runToEnd(os::Process process, std::string_view input);

// A process that runs beside this one. Lives in collected memory.
class Child {
public:
  // `name` is for messages, and is copied.
  static Child* adopt(os::Process process, std::string_view name);

  std::string_view name() const { return name_; }

  // Null where the child has no pipe.
  Stream* in() const { return in_; }
  Stream* out() const { return out_; }

  // Writes `input` to `in`, and closes that. The child need not read all of it.
  [[nodiscard]] os::Status giveOnly(std::string_view input);

  // Closes `in`. What the child writes meanwhile can still be read from `out`.
  os::Result<int> wait();
  // Does nothing once it has ended.
  [[nodiscard]] os::Status kill();

private:
  static void forgetEnded();
  bool hasEnded();

  std::string_view name_;
  os::ProcessId id_ = 0;
  std::optional<int> status_;
  Stream* in_ = nullptr;
  Stream* out_ = nullptr;
  Child* nextRunning_ = nullptr;
};

} // namespace pavo::io
