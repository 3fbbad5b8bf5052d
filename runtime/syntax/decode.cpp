// Decodes a char at a time into the final text, so that a fault's place is already a place in it.
#include "runtime/syntax/decode.h"

#include "runtime/syntax/literal.h"
#include "runtime/value/unicode.h"

#include <algorithm>
#include <utility>

namespace pavo::syntax {
namespace {

constexpr const char* kSaveAsUtf8 = "save the file as UTF-8";

// CRLF and a lone CR become LF.
class LineEnds {
public:
  void append(std::string& out, char c) {
    const bool followsReturn = std::exchange(wasReturn_, c == '\r');
    if (c != '\n' || !followsReturn) {
      out.push_back(c == '\r' ? '\n' : c);
    }
  }

private:
  bool wasReturn_ = false;
};

class Decoder {
public:
  DecodedSource fromUtf8(std::string_view octets) {
    while (!octets.empty()) {
      const Decoded next = decodeChar(octets);
      if (next.isValid) {
        put(next.scalar);
      } else {
        const std::string hex = nameOfChar(static_cast<unsigned char>(octets.front())).substr(4);
        putFault("invalid UTF-8: the byte 0x" + hex + " does not start a character here",
                 "the file may be in Latin-1 or Windows-1252; save it as UTF-8");
      }
      octets.remove_prefix(next.length);
    }
    return std::move(source_);
  }

  DecodedSource fromUtf16(std::string_view octets, bool isBigEndian) {
    const auto unitAt = [&](std::size_t i) -> char32_t {
      const auto high = static_cast<unsigned char>(octets[isBigEndian ? i : i + 1]);
      return high << 8 | static_cast<unsigned char>(octets[isBigEndian ? i + 1 : i]);
    };
    for (std::size_t i = 0; i + 1 < octets.size(); i += 2) {
      const char32_t unit = unitAt(i);
      if (isScalar(unit)) {
        put(unit);
      } else if (unit < 0xdc00 && i + 3 < octets.size() && unitAt(i + 2) >> 10 == 0xdc00 >> 10) {
        i += 2;
        put(0x10000 + ((unit & 0x3ff) << 10 | (unitAt(i) & 0x3ff)));
      } else {
        putFault("invalid UTF-16: the surrogate " + nameOfChar(unit) + " has no partner",
                 kSaveAsUtf8);
      }
    }
    if (octets.size() % 2 != 0) {
      putFault("invalid UTF-16: the file ends in the middle of a character", kSaveAsUtf8);
    }
    return std::move(source_);
  }

private:
  void put(char32_t scalar) {
    if (scalar == 0) {
      putFault("unexpected NUL character U+0000", "delete it; in a string, write it as `\\{0}`");
      return;
    }
    const Encoded encoded(scalar);
    for (const char octet : encoded.view()) {
      lineEnds_.append(source_.text, octet);
    }
  }

  void putFault(std::string message, const char* hint) {
    const std::size_t begin = source_.text.size();
    put(kReplacement);
    if (!source_.problem) {
      source_.problem = {{begin, source_.text.size()}, std::move(message), hint};
    }
  }

  DecodedSource source_;
  LineEnds lineEnds_;
};

// Mostly ASCII in UTF-16: every other byte is zero, and only those.
bool looksLikeUtf16(std::string_view start) {
  std::size_t zeros[2] = {};
  for (std::size_t i = 0; i < start.size(); ++i) {
    zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return fewer == 0 && more > 1 && 3 * more > start.size();
}

// A NUL or two may be an accident in a text file.
bool looksBinary(std::string_view start) {
  const auto isOdd = [](unsigned char c) { return isControl(c) && (c < '\t' || c > '\r'); };
  return start.find('\0') != std::string_view::npos && std::ranges::count_if(start, isOdd) > 3;
}

DecodedSource refuse(const char* message, const char* hint) {
  return {"", Problem{{}, message, hint}};
}

} // namespace

DecodedSource decodeSource(std::string_view file) {
  using namespace std::string_view_literals;
  if (file.starts_with("\xff\xfe\0\0"sv) || file.starts_with("\0\0\xfe\xff"sv)) {
    return refuse("this file is in UTF-32", kSaveAsUtf8);
  }
  if (file.starts_with("\xff\xfe") || file.starts_with("\xfe\xff")) {
    return Decoder().fromUtf16(file.substr(2), file.front() == '\xfe');
  }
  const std::string_view start = file.substr(0, 4096);
  if (looksLikeUtf16(start)) {
    return refuse("this file looks like UTF-16 without a byte-order mark", kSaveAsUtf8);
  }
  if (looksBinary(start)) {
    return refuse("this is a binary file, not source text", "");
  }
  return Decoder().fromUtf8(withoutByteOrderMark(file));
}

void normaliseLineEnds(std::string& text) {
  if (text.find('\r') == std::string::npos) {
    return;
  }
  LineEnds lineEnds;
  for (const char c : std::exchange(text, {})) {
    lineEnds.append(text, c);
  }
}

} // namespace pavo::syntax
