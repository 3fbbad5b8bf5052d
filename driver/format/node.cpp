// Nests the lexer's tokens. Of the whitespace, only line breaks and commas are kept.
#include "driver/format/node.h"

#include "runtime/syntax/lexer.h"
#include "runtime/syntax/spelling.h"

#include <algorithm>

namespace pavo::format {
namespace {

using syntax::TokenKind;

// Empty for a shorthand.
std::string_view closerOf(std::string_view opener) {
  const auto* bracket = std::ranges::find(syntax::kBrackets, opener, &syntax::Bracket::opener);
  return bracket == std::end(syntax::kBrackets) ? "" : std::string_view(&bracket->closer, 1);
}

// A comma belongs to the form before it, even if a comment lies between them.
void attachComma(Node& list) {
  const auto form = std::find_if_not(list.items.rbegin(), list.items.rend(),
                                     [](const Node& item) { return item.isComment(); });
  if (form != list.items.rend()) {
    form->hasComma = true;
  }
}

// `open` has the file first, and then each list that has yet to end.
void addForm(std::vector<Node>& open, Node form) {
  open.back().items.push_back(std::move(form));
  while (open.size() > 1 && open.back().isShorthand()) {
    open[open.size() - 2].items.push_back(std::move(open.back()));
    open.pop_back();
  }
}

} // namespace

Node parseFile(std::string_view source) {
  std::vector<Node> open(1);
  syntax::Lexer lexer(source);
  std::size_t end = 0;
  for (syntax::Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
    const std::string_view gap = source.substr(end, token.range.begin - end);
    end = token.range.end;
    if (gap.find(',') != std::string_view::npos) {
      attachComma(open.back());
    }
    Node node{.text = std::string(token.text),
              .breaksBefore = static_cast<std::size_t>(std::ranges::count(gap, '\n'))};
    if (token.kind == TokenKind::Comment) {
      node.kind = Node::Kind::Comment;
      node.text.erase(node.text.find_last_not_of(" \t") + 1);
      open.back().items.push_back(std::move(node));
    } else if (token.kind == TokenKind::Open || token.kind == TokenKind::Shorthand) {
      node.closer = closerOf(token.text);
      open.push_back(std::move(node));
    } else if (token.kind == TokenKind::Close) {
      Node list = std::move(open.back());
      open.pop_back();
      addForm(open, std::move(list));
    } else {
      node.kind = Node::Kind::Atom;
      addForm(open, std::move(node));
    }
  }
  return std::move(open.front());
}

} // namespace pavo::format
