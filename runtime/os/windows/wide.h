// Windows has its names in UTF-16, but allows unpaired surrogates. WTF-8 is UTF-8 with those too.
#pragma once

#include "runtime/os/windows/calls.h"

#include <string>

namespace pavo::os {

// Fails with EILSEQ unless it is WTF-8.
Result<std::wstring> toWide(std::string_view octets);
std::string fromWide(std::wstring_view units);

// Absolute, and in the form that frees a long path from the limit of 260 chars.
Result<std::wstring> toWidePath(std::string_view path);
// With slashes, and never in that form.
std::string fromWidePath(std::wstring_view path);

// For the calls that fill a buffer, and give the size that it needs if it is too small.
template <class Fill>
Result<std::wstring> wideTextFrom(Fill fill) {
  for (std::wstring text(256, L'\0');;) {
    const std::size_t length = fill(text.data(), text.size());
    if (length == 0) {
      return {.status = lastStatus()};
    }
    const bool fits = length < text.size();
    text.resize(length + (fits ? 0 : 1));
    if (fits) {
      return {std::move(text)};
    }
  }
}

} // namespace pavo::os
