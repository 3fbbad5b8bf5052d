// pavoc repl
#include "driver/commands/commands.h"
#include "driver/repl/console.h"
#include "driver/repl/pending_input.h"
#include "runtime/system/output.h"
#include "runtime/system/reader.h"

#include <csignal>

namespace pavo::driver {
namespace {

// A signal handler can be handed no pointer.
constinit std::atomic<bool> isInterrupted = false;

// Without SA_RESTART, so that it also ends the wait for a key.
void catchInterrupts() {
  struct sigaction action{};
  action.sa_handler = [](int) { isInterrupted = true; };
  sigaction(SIGINT, &action, nullptr);
}

// Whether the input is whole with this line.
bool addLine(repl::PendingInput& pending, std::string_view line) {
  const bool isCommand = pending.isEmpty() && Console::isOneLineCommand(line);
  pending.add(line);
  return isCommand || pending.isComplete();
}

void answerInput(Console& console, std::string_view input) {
  isInterrupted = false;
  if (input.find_first_not_of(" \t") != std::string_view::npos) {
    console.answer(input);
  }
}

// Pasted forms make one input, so that its functions see one another. A command is one of its own.
void answerLines(Console& console, LineEditor& editor, repl::PendingInput& pending,
                 llvm::StringRef lines) {
  if (lines.ends_with("\n")) {
    lines = lines.drop_back();
  }
  isInterrupted = false;
  bool isCommand = false;
  for (bool isLast = false; !isLast && !isInterrupted && !console.hasQuit();) {
    const auto [line, rest] = lines.split('\n');
    isLast = !lines.contains('\n');
    lines = rest;
    isCommand = pending.isEmpty() ? Console::isCommand(line) : isCommand;
    if (addLine(pending, line) && (isLast || isCommand || Console::isCommand(rest))) {
      const std::string input = pending.take();
      if (!input.empty()) {
        editor.remember(input);
      }
      answerInput(console, input);
    }
  }
}

Status converseAtTerminal(const Options& options) {
  Console console(options, Console::Audience::Person, isInterrupted);
  LineEditor editor([&](std::string_view line) { return console.complete(line); });
  os::letSignalsEndWaits();
  io::print("Pavo " PAVO_VERSION ". Type :help for the commands, and Ctrl-D to leave.\n");
  repl::PendingInput pending;
  while (!console.hasQuit()) {
    std::string line;
    const LineEditor::Result result = editor.read(pending.isEmpty() ? "pavo> " : "  ... ", line);
    if (result != LineEditor::Result::Line) {
      io::print("\n");
      if (result == LineEditor::Result::End && pending.isEmpty()) {
        break;
      }
      pending.take();
    } else {
      answerLines(console, editor, pending, line);
    }
  }
  return Status::Success;
}

// Shares the program's buffer of stdin, so that `read-line` gets the line after its form.
Status converseOverPipe(const Options& options) {
  Console console(options, Console::Audience::Program, isInterrupted);
  repl::PendingInput pending;
  while (!console.hasQuit()) {
    const auto [line, status] = io::standardInput().readLine();
    if (status != 0) {
      return fail(fmt::format("cannot read stdin: {}", os::describe(status)));
    }
    if (!line || addLine(pending, *line)) {
      answerInput(console, pending.take());
    }
    if (!line) {
      break;
    }
  }
  return Status::Success;
}

} // namespace

Status replCommand(const Options& options) {
  catchInterrupts();
  return isAtTerminal() ? converseAtTerminal(options) : converseOverPipe(options);
}

} // namespace pavo::driver
