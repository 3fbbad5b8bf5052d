#include "driver/format/page.h"

#include "frontend/source/display_width.h"

#include <algorithm>
#include <tuple>

namespace pavo::format {

std::size_t widthOfFirstLine(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty() && text.front() != '\n') {
    const Glyph glyph = firstGlyph(text);
    width += glyph.width;
    text.remove_prefix(glyph.bytes);
  }
  return width;
}

void Page::write(std::string_view text) {
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    lines_.back().code += text.substr(0, end);
    lines_.emplace_back();
    text.remove_prefix(end + 1);
  }
  lines_.back().code += text;
  lines_.back().width += widthOfFirstLine(text);
}

void Page::breakLine(std::size_t count, std::size_t indent) {
  lines_.resize(lines_.size() + count);
  lines_.back() = {std::string(indent, ' '), indent};
}

std::pair<std::size_t, std::size_t> Page::commentBlockAt(std::size_t first) const {
  std::size_t column = 0;
  std::size_t widest = 0;
  std::size_t end = first;
  for (; end < lines_.size() && !lines_[end].comment.empty(); ++end) {
    const std::size_t nextColumn = std::max(column, lines_[end].width + 1);
    widest = std::max(widest, widthOfFirstLine(lines_[end].comment));
    if (end > first && nextColumn + widest > width_) {
      break;
    }
    column = nextColumn;
  }
  return {end, column};
}

std::string Page::text() const {
  std::string text;
  std::size_t blockEnd = 0;
  std::size_t commentColumn = 0;
  for (std::size_t index = 0; index < lines_.size(); ++index) {
    const Line& line = lines_[index];
    text += line.code;
    if (!line.comment.empty()) {
      if (index >= blockEnd) {
        std::tie(blockEnd, commentColumn) = commentBlockAt(index);
      }
      text.append(commentColumn - line.width, ' ');
      text += line.comment;
    }
    text += '\n';
  }
  return text;
}

} // namespace pavo::format
