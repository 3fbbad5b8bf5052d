// The text that the layout writes, line by line. It lines up the comments that end adjacent lines.
#pragma once

#include <string>
#include <vector>

namespace pavo::format {

// On a terminal, of `text` up to its first line break.
std::size_t widthOfFirstLine(std::string_view text);

class Page {
public:
  explicit Page(std::size_t width) : width_(width) {}

  std::size_t column() const { return lines_.back().width; }
  std::size_t lineCount() const { return lines_.size(); }

  // `text` may be a string of several lines.
  void write(std::string_view text);
  // Nothing but a line break may follow.
  void writeTrailingComment(std::string_view comment) { lines_.back().comment = comment; }
  void breakLine(std::size_t count, std::size_t indent);

  // Whole lines.
  std::string text() const;

private:
  struct Line {
    std::string code = {};
    std::size_t width = 0;
    std::string_view comment = {};
  };

  // The end of the lines from `first` whose comments fit in one column, and that column.
  std::pair<std::size_t, std::size_t> commentBlockAt(std::size_t first) const;

  std::size_t width_;
  std::vector<Line> lines_{1};
};

} // namespace pavo::format
