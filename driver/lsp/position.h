// Places in a text as editors count them: lines from 0, and UTF-16 units within a line.
#pragma once

#include "frontend/source/sources.h"

namespace pavo::editor {

struct Position {
  std::uint32_t line = 0;
  std::uint32_t unit = 0;

  auto operator<=>(const Position&) const = default;
};

struct Range {
  Position begin;
  Position end;

  auto operator<=>(const Range&) const = default;
};

struct Location {
  std::string path; // as the frontend names the file
  Range range;

  auto operator<=>(const Location&) const = default;
};

std::uint32_t countUnits(std::string_view utf8);

Position positionOf(const SourceFile& file, std::uint32_t offset);

// `span` must have a file.
Location locationOf(Span span);

// Past the end of a line or of the text, that end. `utf8` has LF line ends.
std::uint32_t offsetOf(std::string_view utf8, Position position);

} // namespace pavo::editor
