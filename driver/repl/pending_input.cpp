#include "driver/repl/pending_input.h"

#include "runtime/syntax/decode.h"
#include "runtime/syntax/lexer.h"

#include <utility>

namespace pavo::repl {

void PendingInput::add(std::string_view line) {
  using enum syntax::TokenKind;
  bytes_.append(line).push_back('\n');
  unscanned_.append(syntax::decodeSource(line).text).push_back('\n');
  syntax::Lexer lexer(unscanned_);
  for (syntax::Token token = lexer.next(); token.kind != End; token = lexer.next()) {
    if (token.isUnclosed && token.kind != Char) {
      unscanned_.erase(0, token.range.begin);
      awaitsMore_ = true;
      return;
    }
    if (token.kind == Open) {
      closers_ += syntax::closerOf(token);
    } else if (token.kind == Close && closers_.ends_with(token.text)) {
      closers_.pop_back();
    } else if (token.kind == Close) {
      isBroken_ = true;
    }
    awaitsMore_ = token.kind == Comment ? awaitsMore_ : token.kind == Shorthand;
  }
  unscanned_.clear();
}

std::string PendingInput::take() {
  std::string bytes = std::exchange(*this, {}).bytes_;
  bytes.resize(bytes.empty() ? 0 : bytes.size() - 1);
  return bytes;
}

} // namespace pavo::repl
