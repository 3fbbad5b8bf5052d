#include "runtime/builtins/joiner.h"

#include "runtime/builtins/support.h"
#include "runtime/collections/text.h"
#include "runtime/control/errors.h"
#include "runtime/syntax/writer.h"

namespace pavo::builtins {

Value Joiner::finish() {
  if (countOf(joined_) == 0) {
    return text::takeString(gathered_);
  }
  appendGathered();
  return isFull_ ? errors::collectionFull() : joined_;
}

void Joiner::addAnyOther(Value piece) {
  if (piece.is(Kind::String) && text::octetCount(piece) > mostCopied_) {
    appendGathered();
    append(piece);
  } else {
    syntax::appendDisplayed(gathered_, piece);
  }
}

void Joiner::appendGathered() {
  if (gathered_.size() > 0) {
    append(text::makeString(gathered_.view()));
    gathered_.truncate(0);
  }
}

void Joiner::append(Value string) {
  if (countOf(joined_) == 0) {
    joined_ = string;
  } else if (hasRoom(joined_, countOf(string))) {
    joined_ = seq::concat(joined_, string);
  } else {
    isFull_ = true;
  }
}

} // namespace pavo::builtins
