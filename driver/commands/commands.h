// What pavoc can be asked to do. A command is a file in this folder and a row in commands.cpp.
#pragma once

#include "driver/options.h"
#include "driver/status.h"

#include <span>
#include <string_view>

namespace pavo::driver {

struct Command {
  // What a command's line may hold.
  enum Takes : std::uint16_t {
    SourceFlags = 1,
    CodeFlags = 2,
    OutputFlags = 4,
    FormatFlags = 8,
    ProgramArguments = 16, // all that follows FILE
    NoFile = 32,
    ManyFiles = 64,
    NameOrFile = 128,
    AnyPaths = 256, // also none
    TestFlags = 512,
    ServerFlags = 1024,
    LibraryFlags = 2048,
    HeaderFlags = 4096,
  };

  std::string_view name; // empty for the one that needs no name
  std::string_view summary;
  unsigned takes;
  Status (*run)(const Options&);
};

// The nameless command comes first.
std::span<const Command> allCommands();

Status compileCommand(const Options& options);
Status runCommand(const Options& options);
Status evalCommand(const Options& options);
Status checkCommand(const Options& options);
Status testCommand(const Options& options);
Status replCommand(const Options& options);
Status fmtCommand(const Options& options);
Status docCommand(const Options& options);
Status lspCommand(const Options& options);
Status bindCommand(const Options& options);

// These answer the flags of the same names.
Status printVersion(const Options& options);
Status printTarget(const Options& options);
Status printTargets(const Options& options);
Status printBuiltins(const Options& options);

} // namespace pavo::driver
