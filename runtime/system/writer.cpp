#include "runtime/system/writer.h"

#include "runtime/memory/heap.h"
#include "runtime/os/termination.h"

#include <algorithm>
#include <atomic>

namespace pavo::io {
namespace {

constexpr std::size_t kMostPending = std::size_t{32} << 10;

} // namespace

os::Status Writer::write(std::string_view octets) {
  const std::size_t capacity = target_ == Target::Terminal ? 0 : kMostPending;
  if (octets.size() > capacity - size_) {
    if (const os::Status status = flush()) {
      return status;
    }
    if (octets.size() > capacity) {
      const os::TerminationDelay delay;
      return send(octets);
    }
  }
  if (pending_ == nullptr) {
    pending_ = static_cast<char*>(allocate(kMostPending, Contents::Data));
  }
  std::ranges::copy(octets, pending_ + size_);
  std::atomic_signal_fence(std::memory_order_release); // a handler sees only what is copied
  size_ += octets.size();
  return 0;
}

os::Status Writer::flush() {
  if (size_ == 0) {
    return 0;
  }
  // A signal in the middle could not tell how much is left to write.
  const os::TerminationDelay delay;
  return send(takePending());
}

void Writer::salvage() {
  if (target_ == Target::Child) {
    static_cast<void>(os::writeSome(descriptor_, takePending()));
  } else {
    static_cast<void>(os::writeAll(descriptor_, takePending()));
  }
}

std::string_view Writer::takePending() {
  return {pending_, std::exchange(size_, 0)};
}

os::Status Writer::send(std::string_view octets) {
  if (target_ == Target::File) {
    return os::writeAll(descriptor_, octets);
  }
  const os::BrokenPipesAsErrors brokenPipes;
  return target_ == Target::Child ? sendToChild(octets) : os::writeAll(descriptor_, octets);
}

os::Status Writer::sendToChild(std::string_view octets) {
  while (true) {
    const auto [count, status] = os::writeSome(descriptor_, octets);
    octets.remove_prefix(count);
    if (status != 0 || octets.empty()) {
      return status;
    }
    os::Wait waits[] = {{.descriptor = descriptor_, .isToWrite = true},
                        {.descriptor = answer_ != nullptr ? answer_->source() : os::kNoDescriptor}};
    if (const os::Status failure = os::waitForAny(waits)) {
      return failure;
    }
    if (const os::Status failure = waits[1].isReady ? answer_->readAhead() : 0) {
      return failure;
    }
  }
}

} // namespace pavo::io
