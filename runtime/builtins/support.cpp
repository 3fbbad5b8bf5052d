// Helpers that several groups of builtins share.
#include "runtime/builtins/support.h"

#include "runtime/collections/runs.h"

#include <charconv>

namespace pavo::builtins {

std::string_view flatten(Value stringOrBytes) {
  if (stringOrBytes.layout() == Layout::Octets && stringOrBytes.flatCount() > 0) {
    return {stringOrBytes.as<const char>(), static_cast<std::size_t>(stringOrBytes.flatCount())};
  }
  const auto size = static_cast<std::size_t>(text::octetCount(stringOrBytes));
  const std::string_view first = size == 0 ? "" : text::runAt(stringOrBytes, 0);
  if (first.size() == size) {
    return first;
  }
  auto* copy = static_cast<char*>(allocate(size, Contents::Data));
  char* end = copy;
  for (const std::string_view run : text::Runs(stringOrBytes)) {
    end = std::ranges::copy(run, end).out;
  }
  return {copy, size};
}

void appendFixed(Buffer& out, double x, Int decimals) {
  constexpr std::size_t kLongestWhole = 311; // with the sign and the point
  constexpr Int kMostExact = 1074;           // any further decimal of any float is a zero
  const Int exact = std::min(decimals, kMostExact);
  char* begin = out.reserve(kLongestWhole + static_cast<std::size_t>(decimals));
  char* end = begin + out.room();
  end = std::to_chars(begin, end, x, std::chars_format::fixed, static_cast<int>(exact)).ptr;
  out.advance(static_cast<std::size_t>(std::fill_n(end, decimals - exact, '0') - begin));
}

} // namespace pavo::builtins
