#include "runtime/builtins/regex/pattern.h"

#include "runtime/memory/heap.h"
#include "runtime/memory/release.h"
#include "runtime/value/unicode.h"

#include <array>
#include <unordered_map>

namespace pavo::regex {
namespace {

// Whether a valid pattern has a backslash and `letter`, other than as quoted text.
bool hasEscape(std::string_view source, char letter) {
  for (std::size_t at = source.find('\\'); at < source.size(); at = source.find('\\', at + 2)) {
    if (source[at + 1] == letter) {
      return true;
    }
    if (source[at + 1] == 'Q') {
      at = std::min(source.find("\\E", at), source.size());
    }
  }
  return false;
}

// RE2 quotes a part of the pattern, and does not promise that it ends with a whole char.
std::string_view wholeChars(std::string_view message) {
  while (!syntax::isUtf8(message)) {
    message.remove_suffix(1);
  }
  return message;
}

} // namespace

Pattern::Pattern(std::string_view source)
    : engine_(Group(source.data(), source.size()), RE2::Quiet),
      problem_(wholeChars(engine_.error())),
      // Between two octets of one char there is no word boundary.
      canMatchInsideChar_(engine_.ok() && hasEscape(source, 'B')) {
  if (engine_.ok() && hasEscape(source, 'C')) {
    problem_ = "\\C could match a part of a char; use (?s:.) for any char";
  }
}

const Pattern* Pattern::compile(std::string_view source) {
  // About what RE2 holds after a few searches.
  constexpr std::size_t kBytesPerPattern = 16 << 10;
  constexpr std::size_t kBytesPerInstruction = 128;

  auto* pattern = new (allocate(sizeof(Pattern), Contents::Data)) Pattern(source);
  const std::size_t instructions = pattern->engine_.ok() ? pattern->instructionCount() : 0;
  releaseWhenDead(
      pattern, [](void* dead) { static_cast<Pattern*>(dead)->~Pattern(); },
      kBytesPerPattern + source.size() + kBytesPerInstruction * instructions);
  return pattern;
}

const Pattern& Pattern::of(std::string_view source) {
  constexpr std::size_t kMostKept = 512;
  static constinit std::array<const Pattern*, kMostKept> kept{}; // where the collector sees them
  static constinit std::size_t oldest = 0;
  static auto& bySource = *new std::unordered_map<std::string_view, const Pattern*>;

  if (const auto found = bySource.find(source); found != bySource.end()) {
    return *found->second;
  }
  const Pattern* pattern = compile(source);
  if (const Pattern* dropped = std::exchange(kept[oldest], pattern)) {
    bySource.erase(dropped->engine_.pattern());
  }
  oldest = (oldest + 1) % kMostKept;
  bySource.emplace(pattern->engine_.pattern(), pattern);
  return *pattern;
}

// RE2 is faster if it need not say where the match is.
bool Pattern::occursIn(std::string_view text) const {
  if (canMatchInsideChar_) {
    Group whole;
    return find(text, 0, {&whole, 1});
  }
  return engine_.Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, nullptr, 0);
}

bool Pattern::find(std::string_view text, std::size_t from, std::span<Group> groups) const {
  while (engine_.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED,
                       groups.data(), static_cast<int>(groups.size()))) {
    const std::size_t start = groups[0].data() - text.data();
    if (start == text.size() || !syntax::isContinuation(text[start])) {
      return true;
    }
    from = start + 1;
  }
  return false;
}

} // namespace pavo::regex
