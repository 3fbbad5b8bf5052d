// A shift-reduce reader: finished forms wait on one stack, and open brackets and shorthands on
// another. A bad token stands in as `nil`, and errors that may only follow from an earlier one are
// left unsaid.
#include "runtime/syntax/reader.h"

#include "runtime/collections/origin.h"
#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/literal.h"
#include "runtime/syntax/spelling.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/name.h"

namespace pavo::syntax {
namespace {

constexpr std::size_t kMostErrors = 100;

// What other Lisps start with `#`, and how it is written here.
struct HashHabit {
  std::string_view start;
  const char* hint;
};

constexpr HashHabit kHashHabits[] = {
    {"#{", "`#` starts a comment; a set is written `@{1 2}`"},
    {"#(", "`#` starts a comment; a short function is written (fn [x] ...)"},
    {"#_", "`#` starts a comment, which runs to the end of the line"},
    {"#\"", "`#` starts a comment; a string without escapes is written `@\"...\"@`"},
    {"#\\", "`#` starts a comment; a char is written 'a'"},
    {"#'", "`#` starts a comment; a function is passed by its plain name"},
};

bool isBalanced(std::string_view text) {
  const auto count = [text](std::string_view brackets) {
    return std::ranges::count_if(text,
                                 [brackets](char c) { return brackets.find(c) != brackets.npos; });
  };
  return count("([{") == count(")]}");
}

class Reader {
public:
  Reader(std::string_view text, Listener& listener, std::size_t maxNesting)
      : text_(text), listener_(listener), maxNesting_(maxNesting) {}

  GcVector<Value> read(std::size_t mostErrors) {
    Lexer lexer(text_);
    while (!isDone_ && errorCount_ < mostErrors) {
      step(lexer.next());
    }
    forms_.resize(open_.empty() ? forms_.size() : open_.front().firstForm);
    return std::move(forms_);
  }

private:
  struct Open {
    const Bracket* bracket; // null for a shorthand
    Range range;
    std::size_t firstForm;
    std::size_t earlierErrors;
  };

  void step(const Token& token) {
    switch (token.kind) {
    case TokenKind::End:
      return finish();
    case TokenKind::Comment:
      noteHabit(token);
      return listener_.comment(token.range);
    case TokenKind::Open:
      return open(std::ranges::find(kBrackets, token.text, &Bracket::opener), token.range);
    case TokenKind::Shorthand:
      return open(nullptr, token.range);
    case TokenKind::Close:
      return close(token);
    case TokenKind::Atom:
      return addLiteral(parseAtom(token), token.range);
    case TokenKind::Char:
    case TokenKind::String:
    case TokenKind::RawString:
      return addLiteral(parseQuoted(token), token.range);
    }
  }

  std::string_view textOf(Range range) const {
    return text_.substr(range.begin, range.end - range.begin);
  }

  void error(Problem problem) {
    ++errorCount_;
    listener_.error(std::move(problem));
  }

  // Such a comment is no mistake by itself, but is the likely cause of an error about brackets.
  void noteHabit(const Token& comment) {
    const HashHabit* habit =
        std::ranges::find(kHashHabits, comment.text.substr(0, 2), &HashHabit::start);
    if (habit != std::end(kHashHabits) && !open_.empty() && !habit_ && !isBalanced(comment.text)) {
      habit_ = habit;
      habitsRange_ = comment.range;
    }
  }

  // After one of these, there is no telling which brackets were meant to pair up.
  void bracketError(Problem problem) {
    if (habit_ != nullptr) {
      problem.hint = habit_->hint;
      problem.related = {habitsRange_, "this comment hides a bracket"};
    }
    if (!std::exchange(isUnbalanced_, true)) {
      error(std::move(problem));
    }
  }

  Value located(Value form, Range range) {
    const OriginId origin = listener_.locate(range);
    return (origin != 0 ? withOrigin(form, origin) : form).shared();
  }

  void addLiteral(Literal literal, Range range) {
    if (Problem* problem = std::get_if<Problem>(&literal)) {
      isUnbalanced_ |= problem->isUnfinished;
      error(std::move(*problem));
      literal = Value::nil();
    }
    add(*std::get_if<Value>(&literal), range);
  }

  void add(Value form, Range range) {
    form = located(form, range);
    for (; !open_.empty() && open_.back().bracket == nullptr; open_.pop_back()) {
      form = applyShorthand(open_.back(), form, range);
      range.begin = open_.back().range.begin;
      form = located(form, range);
    }
    forms_.push_back(form);
    ranges_.push_back(range);
  }

  Value applyShorthand(const Open& shorthand, Value form, Range range) {
    const std::string_view prefix = textOf(shorthand.range);
    if (prefix == "@" && !form.is(Kind::Identifier) && errorCount_ == shorthand.earlierErrors) {
      error({range, "`@` must be followed by an identifier, not " + excerpt(textOf(range))});
    }
    const std::string_view head = std::ranges::find(kShorthands, prefix, &Shorthand::prefix)->head;
    const Value name = head.starts_with(':') ? keyword(head.substr(1)) : identifier(head);
    const Value items[] = {located(name, shorthand.range), form};
    return seq::fromItems(Kind::Application, items);
  }

  void open(const Bracket* bracket, Range range) {
    if (open_.size() == maxNesting_) {
      error({range,
             "nesting is deeper than the limit of " + std::to_string(maxNesting_) + " levels"});
      isDone_ = true;
      return;
    }
    if (open_.empty()) {
      habit_ = nullptr;
    }
    open_.push_back({bracket, range, forms_.size(), errorCount_});
  }

  // Gives a waiting shorthand a form, so that it can be closed.
  void abandonShorthand(bool isAtEnd) {
    if (!open_.empty() && open_.back().bracket == nullptr) {
      const Range range = open_.back().range;
      error({.range = range,
             .message = excerpt(textOf(range)) + " must be followed by a form",
             .isUnfinished = isAtEnd});
      add(Value::nil(), range);
    }
  }

  void close(const Token& token) {
    abandonShorthand(false);
    if (open_.empty()) {
      bracketError({token.range, "unexpected " + excerpt(token.text) + ": no bracket is open"});
      return;
    }
    const Open opened = open_.back();
    open_.pop_back();
    if (token.text.front() != opened.bracket->closer) {
      bracketError({.range = token.range,
                    .message = "expected " + excerpt({&opened.bracket->closer, 1}) +
                               ", but found " + excerpt(token.text),
                    .related = {{opened.range,
                                 "the " + excerpt(opened.bracket->opener) + " was opened here"}}});
    }
    const Value form = errorCount_ == opened.earlierErrors ? collect(opened) : Value::nil();
    forms_.resize(opened.firstForm);
    ranges_.resize(opened.firstForm);
    add(form, {opened.range.begin, token.range.end});
  }

  Value collect(const Open& opened) {
    const auto items = std::span(forms_).subspan(opened.firstForm);
    switch (opened.bracket->kind) {
    case Kind::Bytes:
      return collectBytes(opened.firstForm);
    case Kind::Set:
      return checkKeys(sorted::makeSet(items), opened.firstForm);
    case Kind::Map:
      if (items.size() % 2 != 0) {
        error({.range = ranges_.back(),
               .message = "this key has no value",
               .hint = "a map holds an even number of forms; a set is written `@{...}`",
               .related = {{opened.range, "the map starts here"}}});
        return Value::nil();
      }
      return checkKeys(sorted::makeMap(items), opened.firstForm);
    default:
      return seq::fromItems(opened.bracket->kind, items);
    }
  }

  Value collectBytes(std::size_t first) {
    Buffer octets;
    for (std::size_t i = first; i < forms_.size(); ++i) {
      if (!forms_[i].is(Kind::Int) || forms_[i].payload > 0xff) {
        error({ranges_[i], excerpt(textOf(ranges_[i])) + " is not a byte",
               "`@[...]` holds only int literals from 0 to 255"});
        return Value::nil();
      }
      octets.append(static_cast<char>(forms_[i].payload));
    }
    return text::makeBytes(octets.view());
  }

  // Warns of the keys that collapsed on their way into `collection`.
  Value checkKeys(Value collection, std::size_t first) {
    const bool isMap = collection.is(Kind::Map);
    const std::size_t stride = isMap ? 2 : 1;
    if (countOf(collection) * stride == forms_.size() - first) {
      return collection;
    }
    Value seen = Value::empty(Kind::Map);
    for (std::size_t i = first; i < forms_.size(); i += stride) {
      if (const std::optional<Value> earlier = sorted::find(seen, forms_[i])) {
        listener_.warning({.range = ranges_[i],
                           .message = (isMap ? "duplicate key " : "duplicate item ") +
                                      excerpt(repr(forms_[i], 64)),
                           .hint = isMap ? "only the last entry with this key is kept"
                                         : "equal forms in a set are read, and evaluated, as one",
                           .related = {{ranges_[earlier->payload], "it is also here"}}});
      }
      seen = sorted::insert(seen, forms_[i], Value::integer(static_cast<Int>(i)));
    }
    return collection;
  }

  void finish() {
    isDone_ = true;
    abandonShorthand(true);
    if (open_.empty()) {
      return;
    }
    const Open& opened = open_.back();
    Problem problem{.range = opened.range,
                    .message = "this " + excerpt(opened.bracket->opener) + " is never closed",
                    .hint = "add the missing " + excerpt({&opened.bracket->closer, 1}),
                    .isUnfinished = true};
    // A form at the very start of a line was probably meant to be at the top level.
    for (const Range range : std::span(ranges_).subspan(opened.firstForm)) {
      if (text_[range.begin - 1] == '\n') {
        problem.related = {{range.begin, range.begin + 1},
                           "it is still open where this form starts"};
        break;
      }
    }
    bracketError(std::move(problem));
  }

  std::string_view text_;
  Listener& listener_;
  std::size_t maxNesting_;
  GcVector<Value> forms_;
  std::vector<Range> ranges_; // of `forms_`
  std::vector<Open> open_;
  const HashHabit* habit_ = nullptr; // the first in the latest toplevel form
  Range habitsRange_;
  std::size_t errorCount_ = 0;
  bool isUnbalanced_ = false;
  bool isDone_ = false;
};

struct QuietListener final : Listener {
  OriginId locate(Range) override { return 0; }
  void error(Problem) override { hasFailed = true; }

  bool hasFailed = false;
};

} // namespace

GcVector<Value> readAll(std::string_view text, Listener& listener, std::size_t maxNesting) {
  return Reader(text, listener, maxNesting).read(kMostErrors);
}

std::optional<Value> readOne(std::string_view text) {
  QuietListener listener;
  const GcVector<Value> forms = Reader(text, listener, kNoLimit).read(1);
  return !listener.hasFailed && forms.size() == 1 ? std::optional(forms.front()) : std::nullopt;
}

} // namespace pavo::syntax
