#include "driver/commands/commands.h"

namespace pavo::driver {

std::span<const Command> allCommands() {
  constexpr unsigned kProgramFlags =
      Command::SourceFlags | Command::CodeFlags | Command::LibraryFlags;
  static constexpr Command kCommands[] = {
      {"", "compile FILE to a static executable", kProgramFlags | Command::OutputFlags,
       compileCommand},
      {"run", "compile FILE and run it", kProgramFlags | Command::ProgramArguments, runCommand},
      {"eval", "run FILE in the evaluator", kProgramFlags | Command::ProgramArguments, evalCommand},
      {"check", "only report errors and warnings", kProgramFlags, checkCommand},
      {"test", "run the tests of files and folders",
       kProgramFlags | Command::TestFlags | Command::AnyPaths, testCommand},
      {"repl", "evaluate forms as they are typed",
       Command::SourceFlags | Command::LibraryFlags | Command::NoFile, replCommand},
      {"fmt", "format files in place, or `-` to stdout", Command::FormatFlags | Command::ManyFiles,
       fmtCommand},
      {"doc", "explain a name, or print a module's page",
       Command::SourceFlags | Command::NameOrFile, docCommand},
      {"lsp", "serve an editor, on stdin and stdout",
       Command::SourceFlags | Command::ServerFlags | Command::NoFile, lspCommand},
      {"bind", "print a module for the C header FILE", Command::HeaderFlags, bindCommand},
  };
  return kCommands;
}

} // namespace pavo::driver
