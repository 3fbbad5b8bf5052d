// Walks a value with an explicit stack of the collections that are still open.
#include "runtime/syntax/writer.h"

#include "runtime/collections/cursor.h"
#include "runtime/collections/runs.h"
#include "runtime/syntax/spelling.h"
#include "runtime/value/identity.h"
#include "runtime/value/unicode.h"

#include <charconv>
#include <cmath>

namespace pavo::syntax {
namespace {

void appendInt(Buffer& out, Int n, int base = 10) {
  constexpr std::size_t kLongest = 20;
  char* begin = out.reserve(kLongest);
  out.advance(std::to_chars(begin, begin + kLongest, n, base).ptr - begin);
}

// `digits` with a point after `whole` of them, padded with zeros to have a digit on each side.
void appendDecimal(Buffer& out, std::string_view digits, int whole) {
  const auto count = static_cast<int>(digits.size());
  for (int i = std::min(0, whole - 1); i < std::max(count, whole + 1); ++i) {
    if (i == whole) {
      out.append('.');
    }
    out.append(i >= 0 && i < count ? digits[i] : '0');
  }
}

// The shortest digits that read back as `x`, laid out by ECMAScript's rule.
void appendFloat(Buffer& out, double x) {
  char text[32];
  char* end = std::to_chars(text, std::end(text), std::abs(x), std::chars_format::scientific).ptr;
  char* mark = std::find(text, end, 'e');
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  const std::string_view digits(text, std::remove(text, mark, '.'));

  if (x < 0) {
    out.append('-');
  }
  if (exponent > -7 && exponent < 21) {
    appendDecimal(out, digits, exponent + 1);
    return;
  }
  appendDecimal(out, digits, 1);
  out.append(exponent > 0 ? "e+" : "e");
  appendInt(out, exponent);
}

void appendEscaped(Buffer& out, std::string_view text, char quote) {
  for (const char c : text) {
    if (c != quote && c != '\\' && !isControl(static_cast<unsigned char>(c))) {
      out.append(c);
    } else if (const auto* escape = std::ranges::find(kEscapes, c, &Escape::meaning);
               escape != std::end(kEscapes)) {
      out.append('\\');
      out.append(escape->letter);
    } else {
      out.append("\\{");
      appendInt(out, c, 16);
      out.append('}');
    }
  }
}

class Writer {
public:
  Writer(Buffer& out, std::size_t limit) : out_(out), limit_(limit) {}

  // Each step writes an atom or an opening bracket, then moves on to the next value.
  bool write(Value root, bool allowsStandIns) {
    for (std::optional<Value> value = root; value && out_.size() <= limit_; value = advance()) {
      if (!allowsStandIns && (value->is(Kind::Symbol) || value->kind() >= Kind::Function)) {
        return false;
      }
      begin(*value);
    }
    return true;
  }

private:
  struct Open {
    Cursor cursor;
    Word count; // keys and values both count
    bool isMap;
    char closer;
    Word written = 0;
  };

  std::optional<Value> advance() {
    while (!open_.empty() && open_.back().written == open_.back().count) {
      out_.append(open_.back().closer);
      open_.pop_back();
    }
    if (open_.empty()) {
      return std::nullopt;
    }
    Open& open = open_.back();
    if (open.written > 0) {
      out_.append(' ');
    }
    const Word step = open.written++;
    const auto position = static_cast<Int>(open.isMap ? step / 2 : step);
    return open.isMap && step % 2 == 1 ? open.cursor.value(position, Access::Peek)
                                       : open.cursor.item(position, Access::Peek);
  }

  void begin(Value value) {
    for (; value.is(Kind::ValueOpaque); value = contentOf(value)) {
      out_.append("#<");
      out_.append(typeOfOpaque(value)->name->text());
      out_.append(' ');
      open_.push_back({Cursor(Value::nil()), 0, false, '>'});
    }
    if (!value.isCollection()) {
      writeAtom(value);
      return;
    }
    const Word count = countOf(value);
    if (limit_ == kNoLimit) {
      out_.reserve(count); // fails at once for a collection that only sharing could hold
    }
    if (value.is(Kind::String)) {
      writeString(value);
      return;
    }
    const Bracket& bracket = *std::ranges::find(kBrackets, value.kind(), &Bracket::kind);
    const bool isMap = value.is(Kind::Map);
    out_.append(bracket.opener);
    open_.push_back({Cursor(value), isMap ? 2 * count : count, isMap, bracket.closer});
  }

  void writeString(Value string) {
    out_.append('"');
    for (const std::string_view run : text::Runs(string)) {
      appendEscaped(out_, run.substr(0, limit_), '"');
      if (out_.size() > limit_) {
        return;
      }
    }
    out_.append('"');
  }

  void writeAtom(Value value) {
    switch (value.kind()) {
    case Kind::Nil:
      return out_.append("nil");
    case Kind::False:
      return out_.append("false");
    case Kind::True:
      return out_.append("true");
    case Kind::Int:
      return appendInt(out_, value.asInt());
    case Kind::Float:
      return appendFloat(out_, value.asFloat());
    case Kind::Keyword:
      out_.append(':');
      [[fallthrough]];
    case Kind::Identifier:
      return out_.append(value.as<Name>()->text());
    case Kind::Char:
      out_.append('\'');
      appendEscaped(out_, Encoded(value.asChar()).view(), '\'');
      return out_.append('\'');
    default:
      out_.append("#<");
      out_.append(typeKeyword(value.kind()).as<Name>()->text());
      return out_.append('>');
    }
  }

  Buffer& out_;
  std::size_t limit_;
  GcVector<Open> open_;
};

} // namespace

bool appendWritten(Buffer& out, Value value) {
  return Writer(out, kNoLimit).write(value, false);
}

void appendRepr(Buffer& out, Value value, std::size_t limit) {
  Writer(out, limit).write(value, true);
  if (out.size() > limit) {
    while (limit > 0 && isContinuation(out.view()[limit])) {
      --limit;
    }
    out.truncate(limit);
    out.append("...");
  }
}

std::string repr(Value value, std::size_t limit) {
  Buffer out;
  appendRepr(out, value, limit);
  return std::string(out.view());
}

void appendDisplayed(Buffer& out, Value value) {
  switch (value.kind()) {
  case Kind::String:
    for (const std::string_view run : text::Runs(value)) {
      out.append(run);
    }
    return;
  case Kind::Char:
    return out.append(Encoded(value.asChar()).view());
  case Kind::Int:
    return appendInt(out, value.asInt());
  default:
    return appendRepr(out, value);
  }
}

} // namespace pavo::syntax
