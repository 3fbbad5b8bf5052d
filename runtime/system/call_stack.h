// The calls that are under way, as the report of an abrupt end lists them. Nothing here allocates,
// since the heap or the stack may be spent.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace pavo {

// Where one function stands. Without a file, it stands for any number of unknown calls.
struct CallPlace {
  std::string_view function;
  std::string_view file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  bool operator==(const CallPlace& other) const;
};

// Takes any number of calls, innermost first, and keeps a screenful: it folds each cycle as it goes
// by, and of what still does not fit it keeps both ends.
class CallList {
public:
  using Write = void (*)(void* context, std::string_view text);

  void add(const CallPlace& place);
  void addUnknown() { add({}); }

  // Whether the latest `count` calls are whole turns of a cycle. Only then can they be repeated.
  bool canRepeat(std::size_t count) const;
  void repeat(std::size_t count, std::size_t times);

  std::size_t size() const { return size_; }
  const CallPlace& innermost() const { return lines_.front().place; }

  // A line for each call. Nothing can be added afterwards.
  void write(Write write, void* context);

private:
  struct Line {
    CallPlace place;
    std::size_t cycle = 0;   // so many lines, up to this one, are a cycle
    std::size_t repeats = 0; // which comes so many more times
  };

  void take(const CallPlace& place);
  void startCycleIfAny();
  void endCycle();

  std::size_t size_ = 0;
  std::array<Line, 48> lines_;
  std::size_t lineCount_ = 0;
  std::size_t firstUnfolded_ = 0;
  std::span<Line> cycle_;               // that the latest calls repeat
  std::size_t matched_ = 0;             // how far they have come in its next turn
  std::array<CallPlace, 10> outermost_; // a ring of those that found no line
  std::size_t beyondLines_ = 0;
};

// What runs the program, be it compiled code or the evaluator, knows its calls.
class CallStack {
public:
  virtual void list(CallList& calls) const = 0;

protected:
  ~CallStack() = default;
};

// Null while no program runs.
void setCallStack(const CallStack* stack);

// These write to stderr.
void printCalls(const CallStack& stack);
void printCallStack(); // of the running program

extern "C" {
// The place of the throw in flight, or of a call of `trace`: in compiled code a Site
// (runtime/abi/call_tables.h), and in the evaluator an origin.
extern std::uint64_t pavo_site;
}

} // namespace pavo
