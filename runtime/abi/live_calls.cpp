// The system's unwinder finds the return addresses, even through C++, C and a fault, and the call
// tables say what they mean. It would take a minute for an overflowed stack. So once a long
// run of frames has been compiled code, the rest are stepped over by their sizes in the tables.
#include "runtime/abi/live_calls.h"

#include "runtime/abi/call_tables.h"
#include "runtime/os/unwind.h"

#include <algorithm>
#include <utility>

namespace pavo {
namespace {

using Address = std::uintptr_t;

constexpr std::size_t kLongRunOfFrames = 2'000;
constexpr std::size_t kMostFramesUnwound = 500'000;

// What the tables say of a frame.
struct CodeFrame {
  const CodeRecord* code = nullptr;  // null unless it is compiled Pavo
  std::span<const CallRecord> calls; // none if a signal has interrupted it

  Address start() const { return reinterpret_cast<Address>(code->start.get()); }
  std::uint32_t bytes() const { return calls.empty() ? 0 : calls.front().frameBytes; }
};

CodeFrame frameRunning(Address instruction) {
  const std::span<const std::byte> records = os::codeRecords();
  const auto* first = reinterpret_cast<const CodeRecord*>(records.data());
  const auto* end = reinterpret_cast<const CodeRecord*>(records.data() + records.size());
  for (CodeFrame frame{first, {}}; frame.code != end; frame.code = frame.code->next()) {
    if (instruction - frame.start() < frame.code->bytes) {
      return frame;
    }
  }
  return {};
}

CodeFrame frameResumingAt(Address returnAddress) {
  CodeFrame frame = frameRunning(returnAddress - 1); // a call may be the last instruction
  if (frame.code != nullptr) {
    frame.calls = std::ranges::equal_range(frame.code->calls(), returnAddress - frame.start(), {},
                                           &CallRecord::returnOffset);
  }
  return frame;
}

class StackWalk {
public:
  StackWalk(CallList& calls, Address outermost, Innermost innermost)
      : calls_(calls), outermost_(outermost), skipsNextSite_(innermost == Innermost::Skipped) {}

  void run() {
    os::forEachFrame([](const os::Frame& frame,
                        void* walk) { return static_cast<StackWalk*>(walk)->visit(frame); },
                     this);
  }

private:
  // Gives whether the unwinder should go on.
  bool visit(const os::Frame& found) {
    const CodeFrame frame =
        found.wasInterrupted ? frameRunning(found.resumesAt) : lookUp(found.resumesAt);
    compiledRun_ = frame.bytes() != 0 ? compiledRun_ + 1 : 0;
    if (compiledRun_ == kLongRunOfFrames || ++unwound_ == kMostFramesUnwound) {
      stepBySizes(frame, found.bottom);
      return false;
    }
    return frame.code == nullptr || list(frame);
  }

  // `bottom` is where the frame ends, and that of its callee begins.
  void stepBySizes(CodeFrame frame, Address bottom) {
    for (Address resumesAt = 0;; frame = lookUp(resumesAt)) {
      const std::size_t callsBefore = calls_.size();
      if (frame.code != nullptr && !list(frame)) {
        return;
      }
      if (frame.bytes() == 0) {
        return calls_.addUnknown();
      }
      const auto stepOut = [&, bytes = frame.bytes(), offset = frame.code->returnAddressOffset] {
        bottom += bytes;
        return *reinterpret_cast<const Address*>(bottom + offset);
      };
      const Address own = std::exchange(resumesAt, stepOut());
      // A function that calls itself can have a hundred million frames, which are only counted.
      if (const std::size_t count = calls_.size() - callsBefore; calls_.canRepeat(count)) {
        std::size_t times = 0;
        for (; resumesAt == own; resumesAt = stepOut()) {
          ++times;
        }
        calls_.repeat(count, times);
      }
    }
  }

  // Gives whether it has a caller to list.
  bool list(const CodeFrame& frame) {
    if (frame.calls.empty()) {
      list(frame.code->definition.get());
    }
    for (const CallRecord& call : frame.calls) {
      list(call.site.get());
    }
    return frame.start() != outermost_;
  }

  void list(const Site* site) {
    if (site != nullptr && !std::exchange(skipsNextSite_, false)) {
      site->list(calls_);
    }
  }

  const CodeFrame& lookUp(Address returnAddress) {
    auto& [known, frame] = cache_[returnAddress % cache_.size()];
    if (known != returnAddress) {
      known = returnAddress;
      frame = frameResumingAt(returnAddress);
    }
    return frame;
  }

  CallList& calls_;
  Address outermost_;
  bool skipsNextSite_;
  std::size_t unwound_ = 0;
  std::size_t compiledRun_ = 0;
  std::array<std::pair<Address, CodeFrame>, 251> cache_{};
};

} // namespace

void listLiveCalls(CallList& calls, void (*outermost)(), Innermost innermost) {
  StackWalk(calls, reinterpret_cast<Address>(outermost), innermost).run();
}

} // namespace pavo
