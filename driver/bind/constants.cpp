#include "driver/bind/constants.h"

#include "runtime/collections/text.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/unicode.h"

#include <fmt/format.h>
#include <llvm/ADT/ScopeExit.h>

#include <cmath>

namespace pavo::bind {
namespace {

constexpr const char* kNoConstant = "it is no number or string";

// Anything else could spoil the lines after its own.
bool mayBeExpression(const std::vector<std::string>& tokens) {
  int depth = 0;
  for (const std::string& token : tokens) {
    depth += token == "(" || token == "[" ? 1 : token == ")" || token == "]" ? -1 : 0;
    if (depth < 0 || token == "{" || token == "}" || token == ";" || (token == "," && depth == 0)) {
      return false;
    }
  }
  return depth == 0;
}

std::optional<CXCursor> findStringLiteral(const Libclang& clang, CXCursor cursor) {
  while (cursor.kind != CXCursor_StringLiteral) {
    const std::vector<CXCursor> children = clang.childrenOf(cursor);
    if (children.empty()) {
      return std::nullopt;
    }
    cursor = children.back();
  }
  return cursor;
}

Constant stringOf(const Libclang& clang, CXCursor variable, std::string_view octets) {
  // libclang has cut it at its first NUL, which also ends a wide one after a letter.
  const std::optional<CXCursor> literal = findStringLiteral(clang, variable);
  if (!literal || clang.Type_getSizeOf(clang.getCursorType(*literal)) != std::ssize(octets) + 1 ||
      !syntax::isUtf8(octets)) {
    return {"", "it is not plain text"};
  }
  return {syntax::repr(text::makeString(octets)), ""};
}

Constant valueOf(const Libclang& clang, CXCursor variable) {
  CXEvalResult result = clang.Cursor_Evaluate(variable);
  if (result == nullptr) {
    return {"", kNoConstant};
  }
  const auto dispose = llvm::make_scope_exit([&] { clang.EvalResult_dispose(result); });
  switch (clang.EvalResult_getKind(result)) {
  case CXEval_Int:
    if (clang.Type_getSizeOf(clang.getCursorType(variable)) > Int{sizeof(Int)}) {
      return {"", "it has more than 64 bits"};
    }
    return {std::to_string(clang.EvalResult_getAsLongLong(result)), ""};
  case CXEval_Float: {
    const double number = clang.EvalResult_getAsDouble(result);
    return std::isfinite(number) ? Constant{syntax::repr(Value::real(number)), ""}
                                 : Constant{"", "it is not finite"};
  }
  case CXEval_StrLiteral:
    return stringOf(clang, variable, clang.EvalResult_getAsStr(result));
  default:
    return {"", kNoConstant};
  }
}

} // namespace

std::vector<Constant> evaluateMacros(const Header& header, const std::vector<CXCursor>& macros) {
  const Libclang& clang = header.clang;
  std::vector<std::string> lines;
  for (const CXCursor& macro : macros) {
    const bool isTried = clang.Cursor_isMacroFunctionLike(macro) == 0 &&
                         mayBeExpression(clang.tokensOf(header.unit(), macro));
    lines.push_back(isTried ? fmt::format("static const __auto_type pavoc_bind_{} = {};",
                                          lines.size(), clang.nameOf(macro))
                            : "");
  }
  std::vector<Constant> constants;
  for (const std::optional<CXCursor>& variable : header.tryDeclarations(lines)) {
    const bool takesArguments = clang.Cursor_isMacroFunctionLike(macros[constants.size()]) != 0;
    constants.push_back(
        variable ? valueOf(clang, *variable)
                 : Constant{"", takesArguments ? "it is a macro with parameters" : kNoConstant});
  }
  return constants;
}

} // namespace pavo::bind
