// Text as the formatter sees it: spellings, brackets, comments, and where the lines break.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pavo::format {

struct Node {
  // A shorthand such as `$x` is a List with no closer, and so is a whole file.
  enum class Kind : std::uint8_t { Atom, Comment, List };

  Kind kind = Kind::List;
  std::string text = {}; // a list's opener
  std::string_view closer = {};
  std::vector<Node> items = {};
  std::size_t breaksBefore = 0; // 1 starts a line, and each more leaves one blank
  bool hasComma = false;        // after it

  // Set by the layout.
  std::size_t reach = 0; // the width of its first line
  bool isTall = false;   // it has more lines than that

  bool isComment() const { return kind == Kind::Comment; }
  bool isList() const { return kind == Kind::List; }
  bool isShorthand() const { return isList() && closer.empty(); }
};

// `source` must read without errors.
Node parseFile(std::string_view source);

} // namespace pavo::format
