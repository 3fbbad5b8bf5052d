// The text of every file that was read, and the table that an OriginId indexes. Neither holds a
// pointer into the collected heap, so the collector never scans them.
#pragma once

#include "runtime/value/name.h"

#include <deque>
#include <set>
#include <string>
#include <vector>

namespace pavo {

class SourceFile {
public:
  enum class Role : std::uint8_t { User, Library, Prelude };

  // `text` is UTF-8 with LF line ends.
  SourceFile(std::string name, std::string text, Role role);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  Role role() const { return role_; }

  // Lines and columns count from 1, columns in characters. O(log n), however long the line.
  std::uint32_t lineOf(std::uint32_t offset) const;
  std::uint32_t columnOf(std::uint32_t offset) const;

  std::uint32_t lineStart(std::uint32_t line) const { return lineStarts_[line - 1]; }
  std::string_view lineText(std::uint32_t line) const;

private:
  std::uint32_t charactersBefore(std::uint32_t offset) const;

  std::string name_;
  std::string text_;
  Role role_;
  std::vector<std::uint32_t> lineStarts_;
  std::vector<std::uint32_t> charactersBeforeBlock_;
};

// A range of bytes in a file's text; nowhere if there is no file.
struct Span {
  const SourceFile* file = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  bool operator==(const Span&) const = default;
};

inline bool isWithin(Span inner, Span outer) {
  return inner.file == outer.file && inner.begin >= outer.begin && inner.end <= outer.end;
}

struct Origin {
  Span span;                   // for a form that a macro made, that of the call that a user wrote
  std::uint32_t expansion = 0; // which macro call made the form, if any
  std::uint32_t history = 0;   // for a name, what hygiene must know: see expander/hygiene.h
};

struct Place {
  const SourceFile* file = nullptr; // null if the place is unknown
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  bool isLibraryMade = false; // see Sources::markLibraryMade

  std::string_view fileName() const { return file ? std::string_view(file->name()) : "?"; }
  bool isInLibrary() const {
    return isLibraryMade || (file && file->role() != SourceFile::Role::User);
  }
};

Place placeOf(Span span);

// FILE:LINE:COL
std::string toString(Place place);

class Sources {
public:
  const SourceFile& addFile(std::string name, std::string text, SourceFile::Role role);

  // The prelude, the entry file, and then each module as it was first imported.
  const std::deque<SourceFile>& files() const { return files_; }

  OriginId addOrigin(const Origin& origin);
  OriginId nextOrigin() const { return origins_.size(); }
  void forgetOriginsFrom(OriginId first) { origins_.resize(first); }
  const Origin& origin(OriginId id) const { return origins_[id]; }
  Span spanOf(OriginId id) const { return origins_[id].span; }
  Place placeOf(OriginId id) const;

  // A function that a macro of the library defines is the library's, but has its place in the
  // user's file. This marks all code with the same span as `id`.
  void markLibraryMade(OriginId id);
  bool isLibraryMade(OriginId id) const;

private:
  std::deque<SourceFile> files_;
  std::deque<Origin> origins_{Origin{}};
  std::set<std::pair<const SourceFile*, std::uint32_t>> libraryMade_; // where the spans begin
};

} // namespace pavo
