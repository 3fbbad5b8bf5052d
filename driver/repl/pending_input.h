// Gathers lines until they make whole forms. It only counts brackets, which takes linear time over
// any number of lines; the reader judges the text afterwards.
#pragma once

#include <string>
#include <string_view>

namespace pavo::repl {

class PendingInput {
public:
  // `line` has no line end, and may hold any bytes.
  void add(std::string_view line);

  bool isEmpty() const { return bytes_.empty(); }
  // Also if it is so wrong that more lines would not help.
  bool isComplete() const { return isBroken_ || (closers_.empty() && !awaitsMore_); }

  // The lines so far, without the last one's end. Starts afresh.
  std::string take();

private:
  std::string bytes_;
  std::string unscanned_; // a string that is still open
  std::string closers_;
  bool awaitsMore_ = false; // of a string, or a shorthand's form
  bool isBroken_ = false;
};

} // namespace pavo::repl
