#include "runtime/system/child.h"

#include "runtime/memory/buffer.h"
#include "runtime/memory/heap.h"
#include "runtime/os/termination.h"
#include "runtime/system/output.h"

namespace pavo::io {
namespace {

// The system keeps an ended child until someone asks for its status, which a program may never do.
constinit Child* runningChildren = nullptr;

Reader readerOf(const os::OwnedDescriptor& pipe) {
  Reader reader(pipe.get());
  if (!pipe.isOpen()) {
    reader.stop();
  }
  return reader;
}

// Closes the pipe at the end. A child need not read all of its input.
os::Status feed(os::OwnedDescriptor& pipe, std::string_view& input) {
  const os::BrokenPipesAsErrors brokenPipes;
  const auto [count, status] = os::writeSome(pipe.get(), input);
  input.remove_prefix(count);
  if (input.empty() || status == EPIPE) {
    pipe.close();
    return 0;
  }
  return status;
}

os::Status exchange(os::OwnedDescriptor& in, std::string_view input, Reader& out, Reader& err) {
  os::Status status = 0;
  while (status == 0 && (in.isOpen() || !out.hasEnded() || !err.hasEnded())) {
    os::Wait waits[] = {{.descriptor = in.get(), .isToWrite = true},
                        {.descriptor = out.source()},
                        {.descriptor = err.source()}};
    status = os::waitForAny(waits);
    if (status == 0 && waits[0].isReady) {
      status = feed(in, input);
    }
    if (status == 0 && waits[1].isReady) {
      status = out.readAhead();
    }
    if (status == 0 && waits[2].isReady) {
      status = err.readAhead();
    }
  }
  return status;
}

} // namespace

os::Result<Transcript> runToEnd(os::Process process, std::string_view input) {
  Reader out = readerOf(process.out);
  Reader err = readerOf(process.err);
  os::Result<int> ending{.status = exchange(process.in, input, out, err)};
  if (ending.status == 0) {
    ending = os::waitForProcess(process.id);
  }
  if (ending.status == 0) {
    return {{ending.value, out.readRest().value, err.readRest().value}};
  }
  // No one is left to wait for it.
  if (ending.status != ECHILD && os::killProcess(process.id) == 0) {
    static_cast<void>(os::waitForProcess(process.id));
  }
  return {.status = ending.status};
}

Child* Child::adopt(os::Process process, std::string_view name) {
  forgetEnded();
  auto* child = gcNew<Child>();
  child->name_ = gcCopy(name);
  child->id_ = process.id;
  if (process.out.isOpen()) {
    child->out_ = Stream::fromChild(std::move(process.out), name);
  }
  if (process.in.isOpen()) {
    child->in_ = Stream::toChild(std::move(process.in), child->out_, name);
  }
  child->nextRunning_ = std::exchange(runningChildren, child);
  return child;
}

os::Status Child::giveOnly(std::string_view input) {
  const os::Status written = in_->write(input);
  const os::Status closed = in_->close();
  const os::Status status = written != 0 ? written : closed;
  return status == EPIPE ? 0 : status;
}

os::Result<int> Child::wait() {
  flushEverything();
  if (const os::Status status = in_ != nullptr ? in_->close() : 0; status != 0 && status != EPIPE) {
    return {.status = status};
  }
  // A child of its own may keep the pipe open long after it has ended.
  constexpr int kMillisecondsBetweenLooks = 20;
  while (out_ != nullptr && !out_->reader().hasEnded() && !hasEnded()) {
    os::Wait waits[] = {{.descriptor = out_->reader().source()}};
    os::Status status = os::waitForAny(waits, kMillisecondsBetweenLooks);
    if (status == 0 && waits[0].isReady) {
      status = out_->reader().readAhead();
    }
    if (status != 0) {
      return {.status = status};
    }
  }
  if (!status_) {
    const auto [ending, status] = os::waitForProcess(id_);
    if (status != 0) {
      return {.status = status};
    }
    status_ = ending;
  }
  return {*status_};
}

os::Status Child::kill() {
  return hasEnded() ? 0 : os::killProcess(id_);
}

void Child::forgetEnded() {
  for (Child** link = &runningChildren; *link != nullptr;) {
    if ((*link)->hasEnded()) {
      *link = std::exchange((*link)->nextRunning_, nullptr);
    } else {
      link = &(*link)->nextRunning_;
    }
  }
}

bool Child::hasEnded() {
  if (!status_) {
    status_ = os::statusIfEnded(id_);
  }
  return status_.has_value();
}

} // namespace pavo::io
