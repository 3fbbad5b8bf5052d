// Indentation follows from the forms and their line breaks alone, never from the old indentation.
// A pass writes the tree from the outside in, and where a line is too long it adds breaks to the
// tree. Passes repeat until one adds none, mostly the second. Reading that pass's text gives the
// very tree that it was made from, which is why formatting twice changes nothing.
#include "driver/format/layout.h"

#include "driver/format/page.h"
#include "driver/format/shape.h"

#include <algorithm>
#include <span>

namespace pavo::format {
namespace {

constexpr std::size_t kIndentStep = 2;
constexpr std::size_t kMostBlankLinesAtTop = 2;
constexpr std::size_t kMostBlankLinesWithin = 1;
// Items no wider than this fill their lines; wider ones get a line each.
constexpr std::size_t kWidestFiller = 24;

std::size_t widthWithComma(const Node& node) {
  return node.reach + (node.hasComma && !node.isTall ? 1 : 0);
}

// Drops the breaks that the style never has, and adds those that it always has.
void tidyBreaks(Node& list, bool isFile) {
  const Node* previous = nullptr;
  for (Node& item : list.items) {
    const std::size_t most = 1 + (isFile ? kMostBlankLinesAtTop : kMostBlankLinesWithin);
    item.breaksBefore = previous ? std::min(item.breaksBefore, most) : 0;
    if (previous && isFile && !item.isComment()) {
      item.breaksBefore = std::max<std::size_t>(item.breaksBefore, 1);
    }
    tidyBreaks(item, false);
    previous = &item;
  }
}

void measure(Node& node) {
  node.reach = node.isComment() ? 0 : widthOfFirstLine(node.text);
  node.isTall = node.isComment() || node.text.find('\n') != std::string::npos;
  for (Node& item : node.items) {
    measure(item);
    node.isTall = node.isTall || item.breaksBefore > 0;
    if (!node.isTall) {
      node.reach += widthWithComma(item) + (&item == node.items.data() || item.isComment() ? 0 : 1);
      node.isTall = item.isTall;
    }
  }
  node.reach += node.isTall ? 0 : node.closer.size();
}

// A list that is being written.
struct OpenList {
  Node& node;
  Shape shape;
  std::size_t column;   // of its opener
  std::size_t trailing; // the width of the closers that follow its last item
  std::size_t indent;
  std::size_t formCount = 0; // so far

  bool isValue(std::size_t form) const {
    return form >= shape.firstPair && (form - shape.firstPair) % 2 == 1;
  }
  std::size_t trailingAfter(const Node& item) const {
    return &item == &node.items.back() && !item.isComment() ? trailing : 0;
  }
  // What the item adds to the line that it starts on.
  std::size_t widthOf(const Node& item) const {
    return widthWithComma(item) + (item.isTall ? 0 : trailingAfter(item));
  }
};

class Pass {
public:
  Pass(const Style& style, std::size_t width) : style_(style), width_(width), page_(width) {}

  void writeFile(Node& file) {
    measure(file);
    OpenList top{file, {}, 0, 0, 0};
    writeItems(top);
  }

  bool hasAddedBreaks() const { return hasAddedBreaks_; }
  std::string text() const { return page_.text(); }

private:
  void breakBefore(Node& item) {
    if (item.breaksBefore == 0 && !item.isComment()) {
      item.breaksBefore = 1;
      hasAddedBreaks_ = true;
    }
  }

  // So far to the right, more lines would be no shorter.
  bool hasRoomToBreak(const OpenList& list) const { return list.column < width_ * 3 / 4; }

  // The items from `first` that share a line.
  static std::span<Node> lineAt(const OpenList& list, std::size_t first) {
    const std::span<Node> items = std::span(list.node.items).subspan(first);
    std::size_t count = 1;
    while (count < items.size() && items[count].breaksBefore == 0 && !items[count - 1].isTall &&
           !items[count].isComment()) {
      ++count;
    }
    return items.first(count);
  }

  // Breaks a line that is too long at the joints of its list. Lists within get their turn later.
  void fitLine(const OpenList& list, std::span<Node> line) {
    std::size_t end = page_.column() + line.size() - 1;
    bool areAllShort = true;
    for (const Node& item : line) {
      end += list.widthOf(item);
      areAllShort =
          areAllShort && (!item.isList() || (!item.isTall && item.reach <= kWidestFiller));
    }
    const bool isBlock = list.shape.indent == Shape::Indent::Body || list.shape.headerCount == 1;
    if (end <= width_ || (areAllShort && !isBlock && list.shape.firstPair == Shape::kNever)) {
      return; // or `fillLine` sees to it
    }
    for (std::size_t index = 1; index < line.size(); ++index) {
      const std::size_t form = list.formCount + index;
      if (form >= list.shape.headerCount && !list.isValue(form)) {
        breakBefore(line[index]);
      }
    }
  }

  // Moves an item that does not fit to the next line, unless breaking it where it is looks better.
  void fillLine(const OpenList& list, Node& item) {
    const std::size_t width = list.widthOf(item);
    const std::size_t start = page_.column() + 1;
    const bool isFirstOperand = list.formCount == 1 && list.shape.headerCount > 1;
    const std::size_t indent = indentOf(list, item);
    if (start + width <= width_ || indent >= start) {
      return;
    }
    const bool fitsBelow = indent + width <= width_;
    if (isFirstOperand ? fitsBelow && !item.isList()
                       : fitsBelow || !item.isList() || start > indent + kWidestFiller) {
      breakBefore(item);
    }
  }

  // Arguments go below the callee if lining them up would push a long atom over the edge.
  void avoidDeepArguments(OpenList& list) {
    std::vector<Node>& items = list.node.items;
    const std::size_t aligned = list.column + list.node.text.size() + items.front().reach + 1;
    const auto isPushedOver = [&](const Node& item) {
      const std::size_t width = list.widthOf(item);
      return !item.isList() && aligned + width > width_ && list.indent + width <= width_;
    };
    if (items.size() > 1 && std::any_of(items.begin() + 1, items.end(), isPushedOver)) {
      breakBefore(items[1]);
    }
  }

  // Without a bound, the text of a deep tree would grow with the square of its depth.
  std::size_t indentOf(const OpenList& list, const Node& item) const {
    const bool isValue = list.isValue(list.formCount) && &item != list.node.items.data();
    return std::min(list.indent + (isValue ? kIndentStep : 0), width_);
  }

  void writeItems(OpenList& list) {
    bool followsTallItem = false;
    for (std::size_t index = 0; index < list.node.items.size(); ++index) {
      Node& item = list.node.items[index];
      if (followsTallItem) {
        breakBefore(item);
      } else if (index > 0 && hasRoomToBreak(list)) {
        fillLine(list, item);
      }
      const bool sharesLine = index > 0 && item.breaksBefore == 0;
      if (item.breaksBefore > 0) {
        page_.breakLine(item.breaksBefore, indentOf(list, item));
      }
      if (item.isComment()) {
        sharesLine ? page_.writeTrailingComment(item.text) : page_.write(item.text);
        continue;
      }
      if (sharesLine) {
        page_.write(" ");
      } else if (hasRoomToBreak(list)) {
        fitLine(list, lineAt(list, index));
      }
      if (sharesLine && list.formCount == 1 && list.shape.indent == Shape::Indent::Call) {
        list.indent = page_.column();
      }
      const std::size_t firstLine = page_.lineCount();
      writeForm(item, list);
      followsTallItem = page_.lineCount() > firstLine;
      ++list.formCount;
    }
  }

  void writeForm(Node& form, const OpenList& outer) {
    const std::size_t column = page_.column();
    page_.write(form.text);
    if (!form.items.empty()) {
      const Shape shape = style_.shapeOf(form, outer.shape, outer.formCount);
      const std::size_t trailing =
          form.closer.size() + (form.hasComma ? 1 : 0) + outer.trailingAfter(form);
      const bool isData = shape.indent == Shape::Indent::Data;
      OpenList list{form, shape, column, trailing, isData ? page_.column() : column + kIndentStep};
      if (shape.indent == Shape::Indent::Call && hasRoomToBreak(list)) {
        avoidDeepArguments(list);
      }
      writeItems(list);
      if (form.items.back().isComment()) {
        page_.breakLine(1, std::min(list.indent, width_));
      }
    }
    page_.write(form.closer);
    page_.write(form.hasComma ? "," : "");
  }

  const Style& style_;
  std::size_t width_;
  Page page_;
  bool hasAddedBreaks_ = false;
};

} // namespace

std::string layOut(Node file, std::size_t width) {
  if (file.items.empty()) {
    return "";
  }
  tidyBreaks(file, true);
  const Style style(file);
  while (true) {
    Pass pass(style, width);
    pass.writeFile(file);
    if (!pass.hasAddedBreaks()) {
      return pass.text();
    }
  }
}

} // namespace pavo::format
