// A source line is cut into cells, one a character, each with the text that shows it and its width
// on a terminal. The marks beneath are then counted in cells, so they line up whatever the text.
#include "frontend/source/render.h"

#include "frontend/source/display_width.h"
#include "runtime/value/unicode.h"

#include <algorithm>

namespace pavo {
namespace {

constexpr std::size_t kBytesBeforeSpan = 60;
constexpr std::size_t kMostBytesShown = 140;
constexpr std::size_t kTabWidth = 4;
constexpr std::string_view kClipped = "...";

constexpr std::string_view kBold = "1";
constexpr std::string_view kRed = "1;31";
constexpr std::string_view kMagenta = "1;35";
constexpr std::string_view kCyan = "1;36";
constexpr std::string_view kGreen = "1;32";

std::string paint(std::string_view text, std::string_view style, Color color) {
  return color == Color::On ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::size_t startOfCharacter(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() && syntax::isContinuation(text[offset])) {
    --offset;
  }
  return offset;
}

// Appends `text` in a form that is safe to show, and gives its width.
std::size_t appendVisible(std::string& out, std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const Glyph glyph = firstGlyph(text);
    if (text.front() == '\t') {
      out.append(kTabWidth, ' ');
      width += kTabWidth;
    } else {
      out += glyph.isPrintable ? text.substr(0, glyph.bytes) : "\uFFFD";
      width += glyph.width;
    }
    text.remove_prefix(glyph.bytes);
  }
  return width;
}

std::string visible(std::string_view text) {
  std::string out;
  appendVisible(out, text);
  return out;
}

std::string excerpt(Span span, std::string_view style, Color color) {
  const std::uint32_t number = span.file->lineOf(span.begin);
  const std::string_view line = span.file->lineText(number);
  const std::size_t begin = span.begin - span.file->lineStart(number);
  const bool clipsStart = line.size() > kMostBytesShown && begin > kBytesBeforeSpan;
  const std::size_t from = clipsStart ? startOfCharacter(line, begin - kBytesBeforeSpan) : 0;
  const std::size_t to =
      std::max(begin, startOfCharacter(line, std::min(line.size(), from + kMostBytesShown)));
  const std::size_t end = std::min<std::size_t>(to, begin + (span.end - span.begin));

  std::string shown(clipsStart ? kClipped : "");
  std::size_t indent = shown.size();
  indent += appendVisible(shown, line.substr(from, begin - from));
  const std::size_t width = appendVisible(shown, line.substr(begin, end - begin));
  appendVisible(shown, line.substr(end, to - end));
  shown += to < line.size() ? kClipped : "";

  const std::string gutter = fmt::format("{:>5}", number);
  const std::string marks = "^" + std::string(std::max<std::size_t>(width, 1) - 1, '~');
  return fmt::format("{} | {}\n{} | {}{}\n", gutter, shown, std::string(gutter.size(), ' '),
                     std::string(indent, ' '), paint(marks, style, color));
}

std::string message(Span span, std::string_view label, std::string_view text,
                    std::string_view style, Color color) {
  const std::string heading = fmt::format("{} {}\n", paint(label, style, color), visible(text));
  if (!span.file) {
    return heading;
  }
  return fmt::format("{} {}{}", paint(visible(toString(placeOf(span))) + ":", kBold, color),
                     heading, excerpt(span, style, color));
}

} // namespace

std::string render(const Diagnostic& diagnostic, Color color) {
  using Look = std::pair<std::string_view, std::string_view>;
  constexpr Look kBySeverity[] = {{"remark:", kCyan}, {"warning:", kMagenta}, {"error:", kRed}};
  const auto [label, style] = kBySeverity[static_cast<int>(diagnostic.severity())];
  std::string out = diagnostic.span.file ? "" : "pavoc: ";
  out += message(diagnostic.span, label, diagnostic.title, style, color);
  if (!diagnostic.hint.empty()) {
    out += "  " + message({}, "hint:", diagnostic.hint, kGreen, color);
  }
  for (const Note& note : diagnostic.notes) {
    out += note.span.file ? "" : "  ";
    out += message(note.span, "note:", note.text, kCyan, color);
  }
  return out;
}

std::string render(const Diagnostics& diagnostics, Color color) {
  std::string out;
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    out += render(diagnostic, color);
  }
  if (diagnostics.isFull()) {
    out += fmt::format("stopped after {} errors\n", Diagnostics::kLimit);
  }
  return out;
}

} // namespace pavo
