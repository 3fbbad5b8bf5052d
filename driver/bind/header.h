// A C header, as libclang has parsed it.
#pragma once

#include "driver/bind/libclang.h"

#include <optional>
#include <set>

namespace pavo::bind {

// What libclang makes is never freed, since the process ends with the command.
class Header {
public:
  // `name` is a path, or else what stands in an `#include <…>`. Fails if the header has errors.
  static llvm::Expected<Header> read(const Libclang& clang, const std::string& name,
                                     const std::vector<std::string>& includeFolders);

  const Libclang& clang;

  CXTranslationUnit unit() const { return unit_; }

  // Its toplevel declarations and macros. Those of a header that it includes count too, unless that
  // is one of the system's which stands on its own, as <stdio.h> does and <bits/mathcalls.h> does
  // not.
  std::vector<CXCursor> contents() const;

  // Parses it once more, with these lines after it. Gives what each line declares, if it is sound.
  std::vector<std::optional<CXCursor>> tryDeclarations(const std::vector<std::string>& lines) const;

private:
  Header(const Libclang& clang, std::string inclusion, std::vector<std::string> flags)
      : clang(clang), inclusion_(std::move(inclusion)), flags_(std::move(flags)) {}

  CXTranslationUnit parse(const std::string& source) const;
  std::vector<CXDiagnostic> errorsIn(CXTranslationUnit unit) const;
  bool isInOwnSource(Libclang::Position position) const;
  bool bringsPart(CXCursor directive) const;
  std::set<CXFile> ownFiles(const std::vector<CXCursor>& all) const;

  std::string inclusion_; // one line
  std::vector<std::string> flags_;
  CXTranslationUnit unit_ = nullptr;
};

} // namespace pavo::bind
