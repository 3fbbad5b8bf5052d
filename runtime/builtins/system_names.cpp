#include "runtime/builtins/system_names.h"

#include "runtime/collections/text.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {
namespace {

constexpr char32_t kEscapeBase = 0x10ff00;
constexpr char32_t kFirstEscape = kEscapeBase + 0x80; // ASCII is always valid
constexpr char kLeadOfEscapes = '\xf4';               // in UTF-8

bool needsNoEscape(std::string_view octets) {
  return octets.find(kLeadOfEscapes) == std::string_view::npos && syntax::isUtf8(octets);
}

} // namespace

std::string escapeName(std::string_view octets) {
  if (needsNoEscape(octets)) {
    return std::string(octets);
  }
  std::string text;
  while (!octets.empty()) {
    const syntax::Decoded next = syntax::decodeChar(octets);
    if (next.isValid && next.scalar < kFirstEscape) {
      text += octets.substr(0, next.length);
    } else {
      for (const unsigned char octet : octets.substr(0, next.length)) {
        text += syntax::Encoded(kEscapeBase + octet).view();
      }
    }
    octets.remove_prefix(next.length);
  }
  return text;
}

Value stringFromSystem(std::string_view octets) {
  return text::makeString(escapeName(octets));
}

std::string nameForSystem(Value string) {
  std::string text = text::toStdString(string);
  if (text.find(kLeadOfEscapes) == std::string::npos) {
    return text;
  }
  std::string octets;
  for (std::string_view rest = text; !rest.empty();) {
    const syntax::Decoded next = syntax::decodeChar(rest);
    if (next.scalar >= kFirstEscape) {
      octets += static_cast<char>(next.scalar - kEscapeBase);
    } else {
      octets += rest.substr(0, next.length);
    }
    rest.remove_prefix(next.length);
  }
  return octets;
}

os::Result<std::string> pathForSystem(Value path) {
  // Each char is at least one byte, and sharing can make a string that no memory would hold.
  if (countOf(path) >= static_cast<Int>(os::kPathLimit)) {
    return {.status = ENAMETOOLONG};
  }
  std::string name = nameForSystem(path);
  if (name.size() >= os::kPathLimit) {
    return {.status = ENAMETOOLONG};
  }
  const os::Status status = name.find('\0') == std::string::npos ? 0 : EINVAL;
  return {std::move(name), status};
}

Value ioError(Value path, os::Status status) {
  return errors::io(path, os::describe(status));
}

} // namespace pavo::builtins
