// The REPL's side of a conversation: runs each whole input, be it forms or a command, and prints
// what comes of it.
#pragma once

#include "driver/evaluation.h"
#include "driver/options.h"
#include "driver/repl/line_editor.h"
#include "driver/repl/workspace.h"
#include "driver/system/disk.h"

namespace pavo::driver {

// Holds collected memory, so it must live on the stack.
class Console {
public:
  enum class Audience : bool { Program, Person };

  Console(const Options& options, Audience audience, const std::atomic<bool>& isInterrupted);

  static bool isCommand(std::string_view input) { return commandOf(input) != nullptr; }
  // Whether the line is a command that ends with it, whatever brackets or quotes it has.
  static bool isOneLineCommand(std::string_view line);

  void answer(std::string_view input);
  bool hasQuit() const { return hasQuit_; }

  // `line` ends at the cursor.
  Completions complete(std::string_view line) const;

private:
  struct Command;
  static std::span<const Command> commands();
  static const Command* commandOf(std::string_view input);

  void evaluate(std::string_view text);
  void document(std::string_view name);
  void expand(std::string_view text);
  void load(std::string_view path);
  void help(std::string_view);
  void quit(std::string_view) { hasQuit_ = true; }

  void show(const repl::Reply& reply) const;

  const Options& options_;
  Audience audience_;
  const std::atomic<bool>& isInterrupted_;
  Disk disk_;
  repl::Workspace workspace_;
  bool hasQuit_ = false;
};

} // namespace pavo::driver
