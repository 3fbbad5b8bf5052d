#include "frontend/source/sources.h"

#include "runtime/value/unicode.h"

#include <fmt/format.h>

#include <algorithm>

namespace pavo {
namespace {

// A running count of characters every so many bytes keeps columns cheap on a very long line.
constexpr std::uint32_t kBlockBytes = 256;

std::uint32_t countCharacters(std::string_view utf8) {
  return utf8.size() - std::ranges::count_if(utf8, syntax::isContinuation);
}

} // namespace

SourceFile::SourceFile(std::string name, std::string text, Role role)
    : name_(std::move(name)), text_(std::move(text)), role_(role), lineStarts_{0} {
  for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
    lineStarts_.push_back(at + 1);
  }
  std::uint32_t characters = 0;
  for (std::size_t start = 0; start <= text_.size(); start += kBlockBytes) {
    charactersBeforeBlock_.push_back(characters);
    characters += countCharacters(this->text().substr(start, kBlockBytes));
  }
}

std::uint32_t SourceFile::lineOf(std::uint32_t offset) const {
  return std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin();
}

std::uint32_t SourceFile::columnOf(std::uint32_t offset) const {
  return charactersBefore(offset) - charactersBefore(lineStart(lineOf(offset))) + 1;
}

std::string_view SourceFile::lineText(std::uint32_t line) const {
  const std::string_view rest = text().substr(lineStart(line));
  return rest.substr(0, rest.find('\n'));
}

std::uint32_t SourceFile::charactersBefore(std::uint32_t offset) const {
  const std::uint32_t inBlock = offset % kBlockBytes;
  return charactersBeforeBlock_[offset / kBlockBytes] +
         countCharacters(text().substr(offset - inBlock, inBlock));
}

Place placeOf(Span span) {
  if (!span.file) {
    return {};
  }
  return {span.file, span.file->lineOf(span.begin), span.file->columnOf(span.begin)};
}

std::string toString(Place place) {
  return fmt::format("{}:{}:{}", place.fileName(), place.line, place.column);
}

const SourceFile& Sources::addFile(std::string name, std::string text, SourceFile::Role role) {
  return files_.emplace_back(std::move(name), std::move(text), role);
}

OriginId Sources::addOrigin(const Origin& origin) {
  origins_.push_back(origin);
  return origins_.size() - 1;
}

Place Sources::placeOf(OriginId id) const {
  Place place = pavo::placeOf(spanOf(id));
  place.isLibraryMade = isLibraryMade(id);
  return place;
}

void Sources::markLibraryMade(OriginId id) {
  libraryMade_.emplace(spanOf(id).file, spanOf(id).begin);
}

bool Sources::isLibraryMade(OriginId id) const {
  return libraryMade_.contains({spanOf(id).file, spanOf(id).begin});
}

} // namespace pavo
