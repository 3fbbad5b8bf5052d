// First picks the parts to show, within a budget, and then lays them out: a collection goes on one
// line if it fits, else its atoms fill lines and each of its other items starts one.
#include "driver/repl/display.h"

#include "frontend/source/display_width.h"
#include "runtime/collections/cursor.h"
#include "runtime/syntax/spelling.h"
#include "runtime/syntax/writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace pavo::repl {
namespace {

constexpr Int kMostItemsEach = 100;
constexpr Int kMostItemsInAll = 400;
constexpr std::size_t kMostAtomBytes = 1000;
constexpr std::size_t kHangingIndent = 2;

// An atom, a collection, or a map's entry, which has no brackets.
struct Part {
  std::string opener; // all of an atom
  std::string closer = {};
  std::vector<Part> items = {};
  std::size_t width = 0; // on one line

  bool isEntry() const { return opener.empty(); }
};

Part measured(Part part) {
  for (std::string_view rest = part.opener; !rest.empty();) {
    const Glyph glyph = firstGlyph(rest);
    part.width += glyph.width;
    rest.remove_prefix(glyph.bytes);
  }
  for (const Part& item : part.items) {
    part.width += item.width + (&item == part.items.data() ? 0 : item.isEntry() ? 2 : 1);
  }
  part.width += part.closer.size();
  return part;
}

Part pick(Value value, Int& budget) {
  --budget;
  const auto* bracket = std::ranges::find(syntax::kBrackets, value.kind(), &syntax::Bracket::kind);
  if (bracket == std::end(syntax::kBrackets)) {
    return measured({syntax::repr(value, kMostAtomBytes)});
  }
  Part part{std::string(bracket->opener), {bracket->closer}};
  Cursor cursor(value);
  const Int count = countOf(value);
  Int index = 0;
  for (; index < std::min(count, kMostItemsEach) && budget > 0; ++index) {
    Part item = pick(cursor.item(index), budget);
    if (value.is(Kind::Map)) {
      Part entry;
      entry.items.push_back(std::move(item));
      entry.items.push_back(pick(cursor.value(index), budget));
      item = measured(std::move(entry));
    }
    part.items.push_back(std::move(item));
  }
  if (index < count) {
    part.items.push_back(measured({fmt::format("... {} more", count - index)}));
  }
  return measured(std::move(part));
}

class Screen {
public:
  explicit Screen(std::size_t width) : width_(width) {}

  // `after` is how many closing brackets follow it.
  void write(const Part& part, std::size_t after = 0) {
    const bool isFlat = column_ + part.width + after <= width_;
    const bool hangs = part.isEntry() || part.opener == "(";
    const std::size_t indent =
        std::min(column_ + (hangs ? kHangingIndent : part.opener.size()), width_ / 2);
    text_ += part.opener;
    column_ += part.items.empty() ? part.width - part.closer.size() : part.opener.size();
    for (std::size_t index = 0; index < part.items.size(); ++index) {
      const Part& item = part.items[index];
      const bool isLast = index + 1 == part.items.size();
      const std::size_t trail = isLast ? after + part.closer.size() : item.isEntry() ? 1 : 0;
      if (index > 0) {
        put(item.isEntry() ? "," : "");
        const bool staysOnLine = isFlat || continuesLine(part, index, trail);
        staysOnLine ? put(" ") : breakLine(indent);
      }
      write(item, trail);
    }
    put(part.closer);
  }

  std::string take() { return std::move(text_); }

private:
  bool continuesLine(const Part& part, std::size_t index, std::size_t trail) const {
    const Part& item = part.items[index];
    const bool fits = column_ + 1 + item.width + trail <= width_;
    if (!part.items[index - 1].items.empty()) {
      return false;
    }
    if (part.isEntry() || (part.opener == "(" && index == 1)) {
      return fits || (!item.items.empty() && column_ < width_ / 2);
    }
    return fits && item.items.empty();
  }

  void put(std::string_view ascii) {
    text_ += ascii;
    column_ += ascii.size();
  }

  void breakLine(std::size_t indent) {
    text_.append("\n").append(indent, ' ');
    column_ = indent;
  }

  std::size_t width_;
  std::string text_;
  std::size_t column_ = 0;
};

} // namespace

std::string display(Value value, std::size_t width) {
  Int budget = kMostItemsInAll;
  Screen screen(width);
  screen.write(pick(value, budget));
  return screen.take();
}

} // namespace pavo::repl
