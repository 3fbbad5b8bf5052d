// What is wrong with a text, as data, for the compiler to show beside the source.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace pavo::syntax {

// Byte offsets into the text; `end` is just past the last.
struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool operator==(const Range&) const = default;
};

struct Problem {
  struct Related {
    Range range;
    std::string label;
  };

  Range range;
  std::string message;
  std::string hint = {}; // may be empty
  std::optional<Related> related = {};
  bool isUnfinished = false; // the text ended too soon, so a prompt may ask for more
};

} // namespace pavo::syntax
