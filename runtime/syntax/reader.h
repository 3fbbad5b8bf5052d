// The one reader, for source files and for `read`. It takes valid UTF-8 whose lines end in LF (see
// decode.h), and needs linear time and constant stack.
#pragma once

#include "runtime/memory/heap.h"
#include "runtime/syntax/problem.h"
#include "runtime/value/value.h"

#include <string_view>

namespace pavo::syntax {

inline constexpr std::size_t kMaxSourceNesting = 10'000;

class Listener {
public:
  // The origin to give the form that spans `range`, or 0 for none. Parts come before their whole.
  virtual OriginId locate(Range range) = 0;
  virtual void error(Problem problem) = 0;
  virtual void warning(Problem) {}
  // From the `#` up to the end of the line.
  virtual void comment(Range) {}

protected:
  ~Listener() = default;
};

// Every form of `text`; none is owned. It reads on after most errors, so as to report several, but
// the forms are then only a guess.
GcVector<Value> readAll(std::string_view text, Listener& listener,
                        std::size_t maxNesting = kMaxSourceNesting);

// The value of a text that is exactly one form, however deep.
std::optional<Value> readOne(std::string_view text);

} // namespace pavo::syntax
