// Finds documentation, for `pavoc doc` and the REPL's `:doc`.
#pragma once

#include "driver/doc/catalogue.h"
#include "driver/options.h"
#include "driver/system/disk.h"

#include <llvm/Support/Error.h>

namespace pavo::driver {

class Manual {
public:
  explicit Manual(const Options& options) : options_(options) {}

  // In Markdown. Prints the file's diagnostics if it has errors.
  llvm::Expected<std::string> pageOf(const std::string& path);

  // As plain text. `name` is that of a builtin or a macro, of a module that `import` would find,
  // or of a module's export, with or without the prefix. `otherNames` may be offered in its place.
  llvm::Expected<std::string> lookUp(const std::string& name,
                                     std::vector<std::string_view> otherNames = {});

private:
  llvm::Expected<ModulePage> load(const std::string& path);
  // Empty if there is no such module.
  std::string pathOfModule(std::string_view name);
  llvm::Expected<std::vector<Documentation>> exportsFor(const std::string& name);

  const Options& options_;
  Disk disk_;
};

} // namespace pavo::driver
