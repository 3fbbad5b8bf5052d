// pavoc --print-builtins: docs/builtins.md, from the table that declares the builtins.
#include "driver/commands/commands.h"
#include "driver/doc/documentation.h"
#include "driver/system/output.h"
#include "runtime/builtins/builtin.h"

#include <fmt/format.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/StringExtras.h>

namespace pavo::driver {
namespace {

constexpr std::string_view kIntroduction = R"(# Builtins

<!-- Made from runtime/builtins/builtins.def by `pavoc --print-builtins > docs/builtins.md`. -->

In a call, `x?` may be left out and `x…` stands for any number of arguments. A `default` is returned
in place of a lookup, empty-collection or conversion error. Every builtin throws `:err-num-args` for
a wrong number of arguments, and `:err-type` for an argument of a wrong type. An *effect* is bound
only in the entry file and in the modules that it is granted to.
)";

std::string tableCell(llvm::StringRef text) {
  return llvm::join(llvm::split(text, '|'), "\\|");
}

std::string tableRow(const Builtin& builtin) {
  return fmt::format("| `{}` | {}{} |\n", tableCell(usageOf(builtin)),
                     builtin.has(Builtin::Effect) ? "*Effect.* " : "", tableCell(builtin.doc));
}

} // namespace

Status printBuiltins(const Options&) {
  llvm::MapVector<llvm::StringRef, std::string> rowsByGroup;
  for (const Builtin& builtin : allBuiltins()) {
    rowsByGroup[builtin.group] += tableRow(builtin);
  }
  std::string text(kIntroduction);
  for (const auto& [group, rows] : rowsByGroup) {
    text += fmt::format("\n## {}\n\n| builtin | meaning |\n|---|---|\n{}", group.str(), rows);
  }
  return statusOf(writeStdout(text));
}

} // namespace pavo::driver
