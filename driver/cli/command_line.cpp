// Sorts a command line into the command, FILE, flags and the program's own arguments before any
// flag is parsed, so that flags may stand anywhere and the program's arguments arrive untouched.
#include "driver/cli/command_line.h"

#include "driver/cli/flags.h"
#include "driver/repl/line_editor.h"
#include "driver/system/output.h"

#include <fmt/format.h>
#include <llvm/ADT/ArrayRef.h>

#include <algorithm>

namespace pavo::driver {
namespace {

using Arguments = llvm::ArrayRef<std::string>;

struct SortedLine {
  const Command* command = &allCommands().front();
  std::vector<std::string> files;
  std::vector<Flag> flags;
  Arguments programArguments;

  bool takes(Command::Takes what) const { return (command->takes & what) != 0; }
};

std::string didYouMean(llvm::StringRef word, const std::vector<std::string>& candidates) {
  const auto distance = [&](const std::string& other) { return word.edit_distance(other); };
  const std::string& nearest = *std::ranges::min_element(candidates, {}, distance);
  const bool isNear = distance(nearest) <= std::min<std::size_t>(2, word.size() / 2);
  return isNear ? fmt::format("; did you mean `{}`?", nearest) : "";
}

// Parts `--emit=asm`, `-O2` and `-MFdeps.d` into name and value.
Flag splitFlag(llvm::StringRef word, const Flags& known) {
  if (word.starts_with("--")) {
    const auto [name, value] = word.split('=');
    return {name.str(), word.contains('=') ? std::optional(value.str()) : std::nullopt};
  }
  for (const std::size_t length : {2, 3}) {
    const std::string name = word.take_front(length).str();
    if (word.size() > length && known.shapeOf(name) == Flags::Shape::WithValue) {
      return {name, word.drop_front(length).str()};
    }
  }
  return {word.str(), std::nullopt};
}

// Takes the flag's value from `rest` if it stands apart.
llvm::Expected<Flag> readFlag(llvm::StringRef word, Arguments& rest, const Flags& known) {
  Flag flag = splitFlag(word, known);
  const std::optional<Flags::Shape> shape = known.shapeOf(flag.name);
  if (!shape) {
    return llvm::createStringError("unknown flag `" + flag.name + "`" +
                                   didYouMean(flag.name, known.longNames()));
  }
  if (shape == Flags::Shape::Alone && flag.value) {
    return llvm::createStringError(flag.name + " takes no value");
  }
  if (shape == Flags::Shape::WithValue && !flag.value) {
    if (rest.empty()) {
      return llvm::createStringError(flag.name + " needs a value");
    }
    flag.value = rest.front();
    rest = rest.drop_front();
  }
  return flag;
}

void addWord(SortedLine& line, const std::string& word) {
  const auto named = allCommands().subspan(1);
  const auto command = std::ranges::find(named, word, &Command::name);
  if (command != named.end() && line.command->name.empty() && line.files.empty()) {
    line.command = &*command;
  } else {
    line.files.push_back(word);
  }
}

llvm::Expected<SortedLine> sortLine(Arguments rest) {
  Options unused;
  const Flags everyFlag(~0U, unused);
  SortedLine line;
  bool flagsEnded = false;
  while (!rest.empty() && (line.files.empty() || !line.takes(Command::ProgramArguments))) {
    const std::string& word = rest.front();
    rest = rest.drop_front();
    if (flagsEnded) {
      line.files.push_back(word);
    } else if (word == "--") {
      flagsEnded = true;
    } else if (word.size() < 2 || word.front() != '-' || word[1] == '>') { // `->` is a macro
      addWord(line, word);
    } else if (llvm::Expected<Flag> flag = readFlag(word, rest, everyFlag)) {
      line.flags.push_back(std::move(*flag));
    } else {
      return flag.takeError();
    }
  }
  line.programArguments = rest;
  return line;
}

std::string_view operandsOf(const Command& command) {
  constexpr std::pair<Command::Takes, std::string_view> kOperands[] = {
      {Command::ProgramArguments, " FILE [ARG]..."},
      {Command::NoFile, ""},
      {Command::ManyFiles, " FILE..."},
      {Command::NameOrFile, " NAME|FILE"},
      {Command::AnyPaths, " [PATH]..."},
  };
  for (const auto& [what, operands] : kOperands) {
    if ((command.takes & what) != 0) {
      return operands;
    }
  }
  return " FILE";
}

// The nameless command's help also lists the others.
std::string helpFor(const Command& command, const Flags& flags) {
  std::string text = "Usage:\n";
  for (const Command& other : allCommands()) {
    if (command.name.empty() || &other == &command) {
      const std::string synopsis = fmt::format("pavoc {}{}[FLAG]...{}", other.name,
                                               other.name.empty() ? "" : " ", operandsOf(other));
      text += fmt::format("  {:<37}{}\n", synopsis, other.summary);
    }
  }
  return text + flags.describe();
}

bool hasRightFileCount(const SortedLine& line) {
  if (line.takes(Command::NoFile)) {
    return line.files.empty();
  }
  if (line.takes(Command::AnyPaths)) {
    return true;
  }
  return line.takes(Command::ManyFiles) ? !line.files.empty() : line.files.size() == 1;
}

Status failOnFileCount(const SortedLine& line) {
  if (line.takes(Command::NoFile)) {
    return failUsage(fmt::format("`{}` takes no file", line.command->name));
  }
  if (line.takes(Command::NameOrFile)) {
    return failUsage(fmt::format("`{}` takes one name or file", line.command->name));
  }
  if (line.files.empty()) {
    return failUsage("no input file; see `pavoc --help`");
  }
  if (line.command->name.empty() && !llvm::StringRef(line.files[0]).contains('.')) {
    std::vector<std::string> names;
    for (const Command& command : allCommands().subspan(1)) {
      names.emplace_back(command.name);
    }
    return failUsage("unknown command `" + line.files[0] + "`" + didYouMean(line.files[0], names));
  }
  return failUsage("more than one input file: `" + line.files[0] + "` and `" + line.files[1] +
                   "`; name only the one that imports the others");
}

} // namespace

Status runCommandLine(std::span<const std::string> arguments) {
  if (arguments.empty() && isAtTerminal()) {
    return replCommand({});
  }
  llvm::Expected<SortedLine> line = sortLine({arguments.data(), arguments.size()});
  if (!line) {
    return failUsage(llvm::toString(line.takeError()));
  }
  const Command& command = *line->command;
  Options options;
  Flags flags(command.takes, options);
  for (const Flag& flag : line->flags) {
    if (!flags.shapeOf(flag.name)) {
      return failUsage(fmt::format("`{}` does not take {}", command.name, flag.name));
    }
  }
  if (llvm::Error error = flags.parse(line->flags)) {
    return failUsage(llvm::toString(std::move(error)));
  }

  if (flags.wantsHelp()) {
    return statusOf(writeStdout(helpFor(command, flags)));
  }
  if (const Flags::Action query = flags.query()) {
    return query(options);
  }
  if (!hasRightFileCount(*line)) {
    return failOnFileCount(*line);
  }
  options.file = line->files.empty() ? "" : line->files.front();
  options.files = line->files;
  options.programArguments = line->programArguments;
  for (const Flag& flag : line->flags) {
    options.flagWords.insert(options.flagWords.end(), {flag.name, flag.value.value_or("")});
  }
  return command.run(options);
}

} // namespace pavo::driver
