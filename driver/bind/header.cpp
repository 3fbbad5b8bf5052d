#include "driver/bind/header.h"

#include <fmt/format.h>

#include <utility>

namespace pavo::bind {
namespace {

// The file that includes the header. It is only in memory.
constexpr const char* kOwnSource = "pavoc-bind.c";

} // namespace

llvm::Expected<Header> Header::read(const Libclang& clang, const std::string& name,
                                    const std::vector<std::string>& includeFolders) {
  if (name.find_first_of("\"\n\r") != std::string::npos) {
    return llvm::createStringError("C cannot include a path with a quote or a line break in it");
  }
  std::vector<std::string> flags = {"-xc", "-w", "-ferror-limit=0", "-fno-builtin"};
  for (const std::string& folder : includeFolders) {
    flags.insert(flags.end(), {"-I", folder});
  }
  // Quotes look in the working folder first, and then where `<…>` does.
  Header header(clang, fmt::format("#include \"{}\"\n", name), std::move(flags));
  header.unit_ = header.parse(header.inclusion_);
  if (header.unit_ == nullptr) {
    return llvm::createStringError("libclang cannot parse '" + name + "'");
  }
  const std::vector<CXDiagnostic> errors = header.errorsIn(header.unit_);
  if (errors.empty()) {
    return header;
  }
  const Libclang::Position at = clang.positionOf(clang.getDiagnosticLocation(errors[0]));
  const std::string message = clang.text(clang.getDiagnosticSpelling(errors[0]));
  if (header.isInOwnSource(at)) {
    return llvm::createStringError(fmt::format("cannot read '{}': {}", name, message));
  }
  return llvm::createStringError(fmt::format("{}:{}:{}: {}", clang.text(clang.getFileName(at.file)),
                                             at.line, at.column, message));
}

CXTranslationUnit Header::parse(const std::string& source) const {
  std::vector<const char*> arguments;
  for (const std::string& flag : flags_) {
    arguments.push_back(flag.c_str());
  }
  CXUnsavedFile file{kOwnSource, source.data(), source.size()};
  return clang.parseTranslationUnit(clang.createIndex(0, 0), kOwnSource, arguments.data(),
                                    static_cast<int>(arguments.size()), &file, 1,
                                    CXTranslationUnit_DetailedPreprocessingRecord |
                                        CXTranslationUnit_SkipFunctionBodies);
}

std::vector<CXDiagnostic> Header::errorsIn(CXTranslationUnit unit) const {
  std::vector<CXDiagnostic> errors;
  for (unsigned index = 0, count = clang.getNumDiagnostics(unit); index < count; ++index) {
    CXDiagnostic diagnostic = clang.getDiagnostic(unit, index);
    if (clang.getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error) {
      errors.push_back(diagnostic);
    }
  }
  return errors;
}

bool Header::isInOwnSource(Libclang::Position position) const {
  return clang.text(clang.getFileName(position.file)) == kOwnSource;
}

bool Header::bringsPart(CXCursor directive) const {
  CXFile file = clang.getIncludedFile(directive);
  const std::string name = clang.nameOf(directive);
  const bool standsAlone = name.find('/') == std::string::npos || name.starts_with("sys/");
  return file != nullptr &&
         (!standsAlone || clang.tokensOf(unit_, directive).back().starts_with('"') ||
          clang.Location_isInSystemHeader(clang.getLocation(unit_, file, 1, 1)) == 0);
}

std::set<CXFile> Header::ownFiles(const std::vector<CXCursor>& all) const {
  std::set<CXFile> files;
  // A file may become a part only after its own directives have gone by.
  for (bool grew = true; std::exchange(grew, false);) {
    for (const CXCursor& cursor : all) {
      if (cursor.kind != CXCursor_InclusionDirective) {
        continue;
      }
      const Libclang::Position at = clang.positionOf(cursor);
      if (isInOwnSource(at) || (files.contains(at.file) && bringsPart(cursor))) {
        grew |= files.insert(clang.getIncludedFile(cursor)).second;
      }
    }
  }
  return files;
}

std::vector<CXCursor> Header::contents() const {
  std::vector<CXCursor> all = clang.childrenOf(clang.getTranslationUnitCursor(unit_));
  const std::set<CXFile> files = ownFiles(all);
  std::erase_if(all, [&](CXCursor each) { return !files.contains(clang.positionOf(each).file); });
  return all;
}

std::vector<std::optional<CXCursor>>
Header::tryDeclarations(const std::vector<std::string>& lines) const {
  constexpr unsigned kFirstLine = 2;
  std::string source = inclusion_;
  for (const std::string& line : lines) {
    source += line + "\n";
  }
  std::vector<std::optional<CXCursor>> declared(lines.size());
  CXTranslationUnit unit = parse(source);
  if (unit == nullptr) {
    return declared;
  }
  const auto set = [&](Libclang::Position at, std::optional<CXCursor> cursor) {
    if (at.line - kFirstLine < lines.size() && isInOwnSource(at)) {
      declared[at.line - kFirstLine] = cursor;
    }
  };
  for (const CXCursor& cursor : clang.childrenOf(clang.getTranslationUnitCursor(unit))) {
    if (cursor.kind == CXCursor_VarDecl) {
      set(clang.positionOf(cursor), cursor);
    }
  }
  for (CXDiagnostic error : errorsIn(unit)) {
    set(clang.positionOf(clang.getDiagnosticLocation(error)), std::nullopt);
  }
  return declared;
}

} // namespace pavo::bind
