#include "driver/repl/console.h"

#include "driver/doc/manual.h"
#include "driver/repl/display.h"
#include "driver/session.h"
#include "runtime/syntax/spelling.h"
#include "runtime/syntax/writer.h"
#include "runtime/system/output.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pavo::driver {
namespace {

void say(std::string_view lines) {
  io::print(lines);
  io::flush();
}

// The folders and Pavo files whose paths start with `typed`.
std::vector<std::string> pathsFrom(llvm::StringRef typed) {
  const std::string folder = typed.take_front(typed.rfind('/') + 1).str();
  std::vector<std::string> paths;
  std::error_code code;
  for (llvm::sys::fs::directory_iterator entry(folder.empty() ? "." : folder, code), end;
       !code && entry != end; entry.increment(code)) {
    std::string path = folder + llvm::sys::path::filename(entry->path()).str();
    path += llvm::sys::fs::is_directory(path) ? "/" : "";
    if (path.starts_with(typed) && (path.ends_with('/') || path.ends_with(".pavo"))) {
      paths.push_back(std::move(path));
    }
  }
  std::ranges::sort(paths);
  return paths;
}

} // namespace

struct Console::Command {
  std::string_view name;
  std::string_view operand; // empty if it takes none
  std::string_view summary;
  void (Console::*run)(std::string_view);
};

std::span<const Console::Command> Console::commands() {
  static constexpr Command kCommands[] = {
      {":doc", "NAME", "explain a name", &Console::document},
      {":expand", "FORM", "show what a macro call becomes", &Console::expand},
      {":help", "", "show this list", &Console::help},
      {":load", "FILE", "run a file, and keep its definitions", &Console::load},
      {":quit", "", "leave, as Ctrl-D does", &Console::quit},
  };
  return kCommands;
}

const Console::Command* Console::commandOf(std::string_view input) {
  const std::string_view word = llvm::getToken(input).first;
  const auto found = std::ranges::find(commands(), word, &Command::name);
  return found != commands().end() ? &*found : nullptr;
}

bool Console::isOneLineCommand(std::string_view line) {
  const Command* command = commandOf(line);
  return command != nullptr && command->run != &Console::expand;
}

Console::Console(const Options& options, Audience audience, const std::atomic<bool>& isInterrupted)
    : options_(options), audience_(audience), isInterrupted_(isInterrupted),
      workspace_(disk_, frontendOptionsFor(options), options.libraries, isInterrupted) {}

void Console::answer(std::string_view input) {
  const Command* command = commandOf(input);
  if (command == nullptr) {
    return evaluate(input);
  }
  const llvm::StringRef operand = llvm::getToken(input).second.trim();
  if (operand.empty() != command->operand.empty()) {
    fail(fmt::format("`{}` takes {}{}", command->name, operand.empty() ? "a " : "nothing",
                     command->operand));
    return;
  }
  (this->*command->run)(operand);
}

void Console::evaluate(std::string_view text) {
  const GcVector<GcVector<Value>> groups = workspace_.read(text);
  showDiagnostics(workspace_.diagnostics(), options_);
  for (const GcVector<Value>& group : groups) {
    show(workspace_.run(group));
    if (isInterrupted_) {
      break;
    }
  }
}

void Console::document(std::string_view name) {
  std::vector<std::string_view> known;
  for (const VisibleName& visible : visibleNames(workspace_.environment(), "")) {
    if (visible.name == name) {
      return say(toPlainText(documentationOf(name, *visible.binding)));
    }
    known.push_back(visible.name);
  }
  if (llvm::Expected<std::string> text = Manual(options_).lookUp(std::string(name), known)) {
    say(*text);
  } else {
    fail(text.takeError());
  }
}

void Console::expand(std::string_view text) {
  const GcVector<GcVector<Value>> groups = workspace_.read(text);
  showDiagnostics(workspace_.diagnostics(), options_);
  for (const GcVector<Value>& group : groups) {
    for (const Value form : group) {
      show(workspace_.expand(form));
    }
  }
}

void Console::load(std::string_view path) {
  const bool isQuoted = path.size() > 1 && path.starts_with('"') && path.ends_with('"');
  show(workspace_.load(std::string(isQuoted ? path.substr(1, path.size() - 2) : path)));
}

void Console::help(std::string_view) {
  for (const Command& command : commands()) {
    say(fmt::format("{:<16}{}\n", fmt::format("{} {}", command.name, command.operand),
                    command.summary));
  }
  say("Anything else is evaluated. `*1` is the latest value, and `*e` the latest to be thrown.\n"
      "Tab completes a name, and Ctrl-C stops what is running.\n");
}

void Console::show(const repl::Reply& reply) const {
  using Kind = repl::Reply::Kind;
  const Value value = reply.value;
  const EvaluatedProgram program(workspace_.sources(), workspace_.activations());
  io::flush();
  // The terminal has echoed `^C`.
  const bool followsEcho = audience_ == Audience::Person && isInterrupted_;
  say(io::isMidLine() || followsEcho ? "\n" : "");
  showDiagnostics(workspace_.diagnostics(), options_);
  if (reply.kind == Kind::Value) {
    say((audience_ == Audience::Person ? repl::display(value, terminalWidth())
                                       : syntax::repr(value, kMostBytesReported)) +
        "\n");
  } else if (reply.kind == Kind::Threw) {
    program.reportThrow(value);
  } else if (reply.halt == repl::Halt::Diverged) {
    io::printError(describeDivergence(value));
    printCalls(program);
  } else if (reply.halt == repl::Halt::StackOverflow) {
    io::printError("stack overflow\n");
    printCalls(program);
  } else if (reply.kind == Kind::Halted) {
    io::printError("interrupted\n");
  }
}

Completions Console::complete(std::string_view line) const {
  if (const Command* command = commandOf(line);
      command != nullptr && command->run == &Console::load && !line.ends_with(command->name)) {
    const llvm::StringRef path = llvm::getToken(line).second.ltrim();
    return {path.size(), pathsFrom(path)};
  }
  const auto start = std::find_if_not(line.rbegin(), line.rend(), syntax::isNameChar).base();
  const std::string_view word(start, line.end());
  Completions found{word.size(), {}};
  if (line.starts_with(':') && word.size() + 1 == line.size()) {
    found.typed = line.size();
    for (const Command& command : commands()) {
      if (command.name.starts_with(line)) {
        found.words.push_back(std::string(command.name) + (command.operand.empty() ? "" : " "));
      }
    }
  } else if (word.empty()) {
    found.words = {"  "}; // there, it indents
  } else {
    for (const VisibleName& visible : visibleNames(workspace_.environment(), word)) {
      found.words.emplace_back(visible.name);
    }
  }
  return found;
}

} // namespace pavo::driver
