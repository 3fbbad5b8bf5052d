// The parts of libclang that `pavoc bind` uses. It is loaded only for that command, since it would
// slow every start of pavoc, which also has to work where it is not installed.
#pragma once

#include <clang-c/Index.h>
#include <llvm/Support/Error.h>

#include <string>
#include <vector>

// Each is `clang_NAME` in the library, and `clang.NAME` here.
#define PAVO_LIBCLANG_FUNCTIONS(X)                                                                 \
  X(createIndex)                                                                                   \
  X(parseTranslationUnit)                                                                          \
  X(getTranslationUnitCursor)                                                                      \
  X(getNumDiagnostics)                                                                             \
  X(getDiagnostic)                                                                                 \
  X(getDiagnosticSeverity)                                                                         \
  X(getDiagnosticLocation)                                                                         \
  X(getDiagnosticSpelling)                                                                         \
  X(getCString)                                                                                    \
  X(disposeString)                                                                                 \
  X(visitChildren)                                                                                 \
  X(getCursorSpelling)                                                                             \
  X(getCursorLocation)                                                                             \
  X(getCursorExtent)                                                                               \
  X(getCursorType)                                                                                 \
  X(getCursorLinkage)                                                                              \
  X(getCanonicalCursor)                                                                            \
  X(equalCursors)                                                                                  \
  X(getExpansionLocation)                                                                          \
  X(getLocation)                                                                                   \
  X(Location_isInSystemHeader)                                                                     \
  X(getFileName)                                                                                   \
  X(getIncludedFile)                                                                               \
  X(tokenize)                                                                                      \
  X(getTokenSpelling)                                                                              \
  X(disposeTokens)                                                                                 \
  X(Cursor_getMangling)                                                                            \
  X(Cursor_isAnonymous)                                                                            \
  X(Cursor_isBitField)                                                                             \
  X(Cursor_isMacroFunctionLike)                                                                    \
  X(Cursor_getOffsetOfField)                                                                       \
  X(Cursor_Evaluate)                                                                               \
  X(EvalResult_getKind)                                                                            \
  X(EvalResult_getAsLongLong)                                                                      \
  X(EvalResult_getAsDouble)                                                                        \
  X(EvalResult_getAsStr)                                                                           \
  X(EvalResult_dispose)                                                                            \
  X(getEnumConstantDeclValue)                                                                      \
  X(getCanonicalType)                                                                              \
  X(getTypeSpelling)                                                                               \
  X(getTypeDeclaration)                                                                            \
  X(getTypedefDeclUnderlyingType)                                                                  \
  X(getEnumDeclIntegerType)                                                                        \
  X(getPointeeType)                                                                                \
  X(getArrayElementType)                                                                           \
  X(getArraySize)                                                                                  \
  X(getResultType)                                                                                 \
  X(getNumArgTypes)                                                                                \
  X(getArgType)                                                                                    \
  X(isFunctionTypeVariadic)                                                                        \
  X(isConstQualifiedType)                                                                          \
  X(Type_getSizeOf)                                                                                \
  X(Type_getAlignOf)                                                                               \
  X(Type_visitFields)

namespace pavo::bind {

struct Libclang {
#define PAVO_MEMBER(name) decltype(&clang_##name) name = nullptr;
  PAVO_LIBCLANG_FUNCTIONS(PAVO_MEMBER)
#undef PAVO_MEMBER

  static llvm::Expected<Libclang> load();

  struct Position {
    CXFile file = nullptr;
    unsigned line = 0;
    unsigned column = 0;
  };

  // Disposes of it.
  std::string text(CXString string) const;
  std::string nameOf(CXCursor cursor) const { return text(getCursorSpelling(cursor)); }
  Position positionOf(CXSourceLocation location) const;
  Position positionOf(CXCursor cursor) const { return positionOf(getCursorLocation(cursor)); }
  std::vector<CXCursor> childrenOf(CXCursor cursor) const;
  std::vector<CXCursor> fieldsOf(CXType record) const;
  std::vector<std::string> tokensOf(CXTranslationUnit unit, CXCursor cursor) const;
};

} // namespace pavo::bind
