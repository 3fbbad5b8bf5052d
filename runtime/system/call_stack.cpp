#include "runtime/system/call_stack.h"

#include "runtime/memory/heap.h"
#include "runtime/system/output.h"

#include <charconv>

namespace pavo {

std::uint32_t pavo_site = 0;
const CallFrame* pavo_call_stack = nullptr;

namespace {

constexpr std::size_t kLongestCycle = 16;
constexpr std::size_t kFramesProbed = 256;
constexpr std::size_t kInnermostShown = 40;
constexpr std::size_t kOutermostShown = 10;

// Copies of the frames that the latest throw has left.
struct LeftFrames {
  CallFrame* innermost = nullptr;
  CallFrame* outermost = nullptr;
  std::uint32_t site = 0;
  bool isCaught = false;

  bool belongToThrowInFlight() const {
    return innermost != nullptr && !isCaught && site == pavo_site;
  }
};

constinit LeftFrames leftFrames;

const CallFrame* skipFrames(const CallFrame* frame, std::size_t count) {
  for (; frame != nullptr && count > 0; --count) {
    frame = frame->caller;
  }
  return frame;
}

// How many times the first `length` frames come again right after themselves.
std::size_t countRepeats(const CallFrame* frame, std::size_t length, std::size_t mostFrames) {
  std::size_t equal = 0;
  for (const CallFrame* later = skipFrames(frame, length);
       later != nullptr && later->place == frame->place && equal < mostFrames; ++equal) {
    frame = frame->caller;
    later = later->caller;
  }
  return equal / length;
}

// The length of the cycle that folds the most frames from here on, or 0.
std::size_t findCycle(const CallFrame* frame) {
  std::size_t best = 0;
  std::size_t mostFolded = 1;
  for (std::size_t length = 1; length <= kLongestCycle; ++length) {
    const std::size_t folded = countRepeats(frame, length, kFramesProbed) * length;
    if (folded > mostFolded + best) {
      best = length;
      mostFolded = folded;
    }
  }
  return best;
}

void printCount(std::string_view before, std::size_t count, std::string_view after) {
  char digits[20];
  io::printError(before);
  io::printError({digits, std::to_chars(digits, std::end(digits), count).ptr});
  io::printError(after);
}

// Gives the frame after them.
const CallFrame* printFrames(const CallFrame* frame, std::size_t count) {
  for (; frame != nullptr && count > 0; frame = frame->caller, --count) {
    io::printError("  in ");
    io::printError(frame->place);
    io::printError("\n");
  }
  return frame;
}

void printOutermost(const CallFrame* frame) {
  std::size_t count = 0;
  for (const CallFrame* counted = frame; counted != nullptr; counted = counted->caller) {
    ++count;
  }
  if (count > kOutermostShown + 1) {
    printCount("  ... ", count - kOutermostShown, " more calls\n");
    frame = skipFrames(frame, count - kOutermostShown);
  }
  printFrames(frame, count);
}

void printFolded(const CallFrame* frame) {
  for (std::size_t shown = 0; frame != nullptr && shown < kInnermostShown;) {
    const std::size_t cycle = findCycle(frame);
    const std::size_t repeats = cycle != 0 ? countRepeats(frame, cycle, ~std::size_t{0}) : 0;
    const std::size_t length = std::max<std::size_t>(cycle, 1);
    frame = skipFrames(printFrames(frame, length), repeats * cycle);
    shown += length;
    if (cycle > 1) {
      printCount("  ... these ", cycle, " calls");
    }
    if (cycle != 0) {
      printCount(cycle > 1 ? " " : "  ... this call ", repeats,
                 repeats > 1 ? " more times\n" : " more time\n");
    }
  }
  printOutermost(frame);
}

} // namespace

void pavo_throw_leaves(const CallFrame* frame) {
  auto* copy = gcNew<CallFrame>(nullptr, frame->place);
  if (leftFrames.belongToThrowInFlight()) {
    std::exchange(leftFrames.outermost, copy)->caller = copy;
  } else {
    leftFrames = {copy, copy, pavo_site};
  }
}

void pavo_throw_is_caught() {
  if (!leftFrames.belongToThrowInFlight()) {
    leftFrames = {};
  }
  leftFrames.isCaught = true;
}

void pavo_throw_resumes() {
  leftFrames.isCaught = false;
}

void printCallStack() {
  printFolded(pavo_call_stack);
}

void printCallStackOfThrow() {
  if (!leftFrames.belongToThrowInFlight()) {
    return printCallStack();
  }
  leftFrames.outermost->caller = pavo_call_stack;
  printFolded(leftFrames.innermost);
}

} // namespace pavo
