#include "runtime/system/call_stack.h"

#include "runtime/system/output.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace pavo {

std::uint64_t pavo_site = 0;

namespace {

constexpr std::size_t kLongestCycle = 16;
constexpr std::size_t kFewestCallsFolded = 6;

constinit const CallStack* runningStack = nullptr;

// A deep recursion compares the very same text millions of times.
bool isSameText(std::string_view left, std::string_view right) {
  return (left.data() == right.data() && left.size() == right.size()) || left == right;
}

struct CallWriter {
  CallList::Write write;
  void* context;

  void put(std::string_view text) const { write(context, text); }
  void put(std::size_t number) const {
    char digits[20];
    put({digits, std::to_chars(digits, std::end(digits), number).ptr});
  }
  void line(const auto&... parts) const {
    put("  ");
    (put(parts), ...);
    put("\n");
  }

  void call(const CallPlace& place) const {
    if (place.file.empty()) {
      line("... more calls");
    } else {
      line("in ", place.function, " at ", place.file, ":", place.line, ":", place.column);
    }
  }

  void fold(std::size_t cycle, std::size_t repeats) const {
    const std::string_view times = repeats > 1 ? " more times" : " more time";
    if (cycle == 1) {
      line("... this call ", repeats, times);
    } else {
      line("... these ", cycle, " calls ", repeats, times);
    }
  }
};

} // namespace

bool CallPlace::operator==(const CallPlace& other) const {
  return line == other.line && column == other.column && isSameText(function, other.function) &&
         isSameText(file, other.file);
}

void CallList::add(const CallPlace& place) {
  ++size_;
  take(place);
}

bool CallList::canRepeat(std::size_t count) const {
  return !cycle_.empty() && count % cycle_.size() == 0 &&
         count / cycle_.size() <= cycle_.back().repeats;
}

void CallList::repeat(std::size_t count, std::size_t times) {
  size_ += count * times;
  cycle_.back().repeats += count / cycle_.size() * times;
}

void CallList::take(const CallPlace& place) {
  while (!cycle_.empty() && place != cycle_[matched_].place) {
    endCycle();
  }
  if (!cycle_.empty()) {
    if (++matched_ == cycle_.size()) {
      matched_ = 0;
      ++cycle_.back().repeats;
    }
  } else if (lineCount_ < lines_.size()) {
    lines_[lineCount_++] = {place};
    startCycleIfAny();
  } else {
    outermost_[beyondLines_++ % outermost_.size()] = place;
  }
}

// If the last lines are several turns of a cycle, only the first turn stays.
void CallList::startCycleIfAny() {
  const std::span<Line> unfolded = std::span(lines_).first(lineCount_).subspan(firstUnfolded_);
  for (std::size_t length = 1; length <= kLongestCycle; ++length) {
    const std::size_t turns = std::max<std::size_t>(2, (kFewestCallsFolded + length - 1) / length);
    if (turns * length > unfolded.size()) {
      continue;
    }
    const std::span<Line> last = unfolded.last(turns * length);
    if (std::ranges::equal(last.subspan(length), last.first(last.size() - length), {}, &Line::place,
                           &Line::place)) {
      cycle_ = last.first(length);
      cycle_.back().cycle = length;
      cycle_.back().repeats = turns - 1;
      firstUnfolded_ = lineCount_ -= last.size() - length;
      return;
    }
  }
}

// The calls of an unfinished turn get lines of their own.
void CallList::endCycle() {
  for (const Line& line : std::exchange(cycle_, {}).first(std::exchange(matched_, 0))) {
    take(line.place);
  }
}

void CallList::write(Write write, void* context) {
  while (!cycle_.empty()) {
    endCycle();
  }
  const CallWriter out{write, context};
  for (const Line& line : std::span(lines_).first(lineCount_)) {
    out.call(line.place);
    if (line.cycle != 0) {
      out.fold(line.cycle, line.repeats);
    }
  }
  const std::size_t leftOut = beyondLines_ - std::min(beyondLines_, outermost_.size());
  if (leftOut != 0) {
    out.line("... ", leftOut, leftOut > 1 ? " more calls" : " more call");
  }
  for (std::size_t index = leftOut; index < beyondLines_; ++index) {
    out.call(outermost_[index % outermost_.size()]);
  }
}

void setCallStack(const CallStack* stack) {
  runningStack = stack;
}

void printCalls(const CallStack& stack) {
  CallList calls;
  stack.list(calls);
  calls.write([](void*, std::string_view text) { io::printError(text); }, nullptr);
}

void printCallStack() {
  // Only once, should listing them overflow the stack.
  if (const CallStack* stack = std::exchange(runningStack, nullptr)) {
    printCalls(*stack);
  }
}

} // namespace pavo
