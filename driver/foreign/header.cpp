#include "driver/foreign/header.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

constexpr std::string_view kHeader = R"(/* The functions of a Pavo library. Made by pavoc.
 * Link with the archive, and then with: {}-lstdc++ -lm
 *
 * Any thread may call them, and the calls take turns. One that throws gives zero. A string that one
 * gives lasts until the thread's next call. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {{
#endif

{}
/* The report of what this thread's latest call has thrown, or NULL. */
const char* pavo_error(void);

#ifdef __cplusplus
}}
#endif
)";

std::string declareInC(foreign::Declaration function) {
  std::vector<llvm::StringRef> parameters;
  for (const foreign::Type parameter : function.type().parameters()) {
    parameters.emplace_back(parameter.scalar().spelling);
  }
  return fmt::format("{} {}({});\n", function.type().result().scalar().spelling, function.symbol(),
                     parameters.empty() ? "void" : llvm::join(parameters, ", "));
}

} // namespace

std::string headerPathFor(const std::string& archive) {
  llvm::StringRef name = llvm::sys::path::stem(archive);
  if (name != "lib") {
    name.consume_front("lib");
  }
  llvm::SmallString<256> path = llvm::sys::path::parent_path(archive);
  llvm::sys::path::append(path, name + ".h");
  return std::string(path);
}

std::string makeHeader(const core::Linkage& linkage,
                       std::span<const codegen::LibraryFile> libraries) {
  std::string shared;
  for (const codegen::LibraryFile& library : libraries) {
    if (library.isShared) {
      shared += fmt::format("-l:{} ", llvm::sys::path::filename(library.path).str());
    }
  }
  std::string functions;
  for (const foreign::Declaration function : linkage.exports) {
    functions += declareInC(function);
  }
  return fmt::format(kHeader, shared, functions);
}

} // namespace pavo::driver
