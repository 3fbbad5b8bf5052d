#include "driver/commands/commands.h"

namespace pavo::driver {

std::span<const Command> allCommands() {
  constexpr unsigned kProgramFlags = Command::SourceFlags | Command::CodeFlags;
  static constexpr Command kCommands[] = {
      {"", "compile FILE to a static executable", kProgramFlags | Command::OutputFlags,
       compileCommand},
      {"run", "compile FILE and run it", kProgramFlags | Command::ProgramArguments, runCommand},
      {"eval", "run FILE in the evaluator", kProgramFlags | Command::ProgramArguments, evalCommand},
      {"check", "only report errors and warnings", kProgramFlags, checkCommand},
  };
  return kCommands;
}

} // namespace pavo::driver
