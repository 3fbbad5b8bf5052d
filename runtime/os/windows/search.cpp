// The standard search is quadratic at worst, so a long match gets that of Knuth, Morris and Pratt.
#include "runtime/os/search.h"

#include <vector>

namespace pavo::os {

const void* searchMemory(std::string_view octets, std::string_view match) {
  constexpr std::size_t kLongestShortMatch = 32;
  if (match.size() <= kLongestShortMatch || match.size() > octets.size()) {
    const std::size_t found = octets.find(match);
    return found != std::string_view::npos ? &octets[found] : nullptr;
  }
  // For each start of the match, the length of the longest shorter one that it ends in.
  std::vector<std::size_t> fallbacks(match.size() + 1);
  const auto advance = [&](std::size_t matched, char octet) {
    while (matched != 0 && match[matched] != octet) {
      matched = fallbacks[matched];
    }
    return match[matched] == octet ? matched + 1 : 0;
  };
  for (std::size_t length = 1; length < match.size(); ++length) {
    fallbacks[length + 1] = advance(fallbacks[length], match[length]);
  }
  for (std::size_t matched = 0; const char& octet : octets) {
    matched = advance(matched, octet);
    if (matched == match.size()) {
      return &octet + 1 - matched;
    }
  }
  return nullptr;
}

} // namespace pavo::os
