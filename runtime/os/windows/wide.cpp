#include "runtime/os/windows/wide.h"

#include <bit>

namespace pavo::os {
namespace {

constexpr char32_t kFirstPaired = 0x10000;
constexpr char32_t kLastCode = 0x10ffff;
// By the number of octets after the first.
constexpr char32_t kLeastCodes[] = {0, 0x80, 0x800, kFirstPaired};

constexpr std::wstring_view kLongPrefix = LR"(\\?\)";
constexpr std::wstring_view kLongNetworkPrefix = LR"(\\?\UNC\)";

} // namespace

Result<std::wstring> toWide(std::string_view octets) {
  std::wstring units;
  for (std::size_t next = 0; next < octets.size();) {
    const auto first = static_cast<unsigned char>(octets[next++]);
    const std::size_t ones = std::countl_one(first);
    const std::size_t more = ones == 0 ? 0 : ones - 1;
    if (ones == 1 || ones > 4 || more > octets.size() - next) {
      return {.status = EILSEQ};
    }
    char32_t code = first & (0x7f >> ones);
    for (const char octet : octets.substr(next, more)) {
      if ((octet & 0xc0) != 0x80) {
        return {.status = EILSEQ};
      }
      code = code << 6 | (octet & 0x3f);
    }
    next += more;
    if (code < kLeastCodes[more] || code > kLastCode) {
      return {.status = EILSEQ};
    }
    if (code >= kFirstPaired) {
      units += static_cast<wchar_t>(HIGH_SURROGATE_START + ((code - kFirstPaired) >> 10));
      code = LOW_SURROGATE_START + (code & 0x3ff);
    }
    units += static_cast<wchar_t>(code);
  }
  return {std::move(units)};
}

std::string fromWide(std::wstring_view units) {
  std::string octets;
  for (std::size_t next = 0; next < units.size();) {
    char32_t code = units[next++];
    if (next < units.size() && IS_SURROGATE_PAIR(code, units[next])) {
      code = kFirstPaired + ((code & 0x3ff) << 10 | (units[next++] & 0x3ff));
    }
    int more = 3;
    while (code < kLeastCodes[more]) {
      --more;
    }
    octets += static_cast<char>((more == 0 ? 0 : 0xff80 >> more) | code >> 6 * more);
    while (more-- > 0) {
      octets += static_cast<char>(0x80 | (code >> 6 * more & 0x3f));
    }
  }
  return octets;
}

Result<std::wstring> toWidePath(std::string_view path) {
  constexpr std::size_t kLongestPlainFolder = MAX_PATH - 13;
  const Result<std::wstring> given = toWide(path);
  if (given.status != 0 || path.empty()) {
    return {.status = path.empty() ? ENOENT : given.status};
  }
  Result<std::wstring> result = wideTextFrom([&](wchar_t* text, DWORD size) {
    return GetFullPathNameW(given.value.c_str(), size, text, nullptr);
  });
  std::wstring& full = result.value;
  if (full.size() > kLongestPlainFolder && !full.starts_with(kLongPrefix)) {
    const bool isOnNetwork = full.starts_with(LR"(\\)");
    full.replace(0, isOnNetwork ? 2 : 0, isOnNetwork ? kLongNetworkPrefix : kLongPrefix);
  }
  return result;
}

std::string fromWidePath(std::wstring_view path) {
  if (path.starts_with(kLongNetworkPrefix)) {
    return "//" + withSlashes(fromWide(path.substr(kLongNetworkPrefix.size())));
  }
  return withSlashes(fromWide(path.substr(path.starts_with(kLongPrefix) ? kLongPrefix.size() : 0)));
}

} // namespace pavo::os
