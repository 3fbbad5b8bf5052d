// The style: what role the items of a list play, which decides how they are indented and broken.
// It goes by spelling, so that a file formats alike whatever it imports.
#pragma once

#include "driver/format/node.h"

#include <map>

namespace pavo::format {

struct Shape {
  enum class Indent : std::uint8_t {
    Data, // under the first item
    Call, // under the first argument if that is on the first line, and else as a Body
    Body, // by one step
  };
  // What the applications in it are, if not calls: `(test body...)` or `(name [x] body...)`.
  enum class Holds : std::uint8_t { Expressions, Clauses, Functions };
  static constexpr std::size_t kNever = ~std::size_t{0};

  Indent indent = Indent::Data;
  Holds holds = Holds::Expressions;
  // These count forms from 0, with the head and without comments.
  std::size_t headerCount = 0;        // these share the first line, as far as they fit
  std::size_t firstPair = kNever;     // from here, a key and its value share a line
  std::size_t bindingsIndex = kNever; // an array of pairs
};

class Style {
public:
  // Learns which of the file's own macros take a body.
  explicit Style(const Node& file);

  // `list` is form number `index` of a list with the shape `outer`.
  Shape shapeOf(const Node& list, const Shape& outer, std::size_t index) const;

private:
  Shape shapeOfApplication(const std::vector<const Node*>& forms) const;

  std::map<std::string, std::size_t, std::less<>> operandsBeforeBody_;
};

} // namespace pavo::format
