#include "codegen/link/windows.h"

#include <llvm/ADT/STLExtras.h>

namespace pavo::codegen {

// The last four only import from DLLs that every Windows has.
llvm::ArrayRef<const char*> systemFilesForWindows() {
  static constexpr const char* kFiles[] = {
      "crt2.o",        "crtbegin.o",    "crtend.o",      "libstdc++.a",  "libmingw32.a",
      "libgcc.a",      "libgcc_eh.a",   "libmoldname.a", "libmingwex.a", "libmsvcrt.a",
      "libadvapi32.a", "libkernel32.a", "libntdll.a"};
  return kFiles;
}

std::vector<std::string> argumentsForWindows(const std::string& object,
                                             llvm::ArrayRef<std::string> runtime,
                                             const LinkOptions& options) {
  std::vector<std::string> arguments = {
      "-lldmingw",
      "-machine:x64",
      "-subsystem:console",
      "-entry:mainCRTStartup",
      "-opt:ref",
      "-opt:noicf",
      "-noimplib",
      "-exclude-all-symbols",
      "-lldignoreenv", // or it would obey LIB and LINK
      "-timestamp:0",  // so that the same program gives the same bytes
      "-alternatename:__image_base__=__ImageBase",
      options.keepDebugInfo ? "-debug:dwarf" : "-debug:symtab"};
  if (options.usesC) {
    arguments.emplace_back("-includeoptional:pavo_externs"); // see codegen/ir/foreign/symbols.h
  }
  arguments.push_back("-wholearchive:" + object);
  for (const LibraryFile& library : options.libraries) {
    arguments.push_back(library.path);
  }
  llvm::append_range(arguments, runtime);
  for (const char* name : systemFilesForWindows()) {
    arguments.push_back(options.runtimeFolder + "/" + name);
  }
  return arguments;
}

} // namespace pavo::codegen
