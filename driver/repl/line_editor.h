// Reads lines from a terminal through libedit, with history and completion.
#pragma once

#include "driver/repl/history.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

struct editline;

namespace pavo::driver {

// Whether stdin and stdout are both one.
bool isAtTerminal();

std::size_t terminalWidth();

struct Completions {
  std::size_t typed = 0;          // how many bytes before the cursor begin each word
  std::vector<std::string> words; // in order
};

class LineEditor {
public:
  // Gets the line up to the cursor.
  using Completer = std::function<Completions(std::string_view)>;

  enum class Result : std::uint8_t { Line, Interrupted, End };

  explicit LineEditor(Completer completer);
  LineEditor(const LineEditor&) = delete;
  ~LineEditor();

  // A line that was pasted or recalled may hold line ends.
  Result read(std::string prompt, std::string& line);

  void remember(const std::string& entry) { history_->add(entry); }

private:
  static LineEditor& ownerOf(editline* editor);
  static char* onPrompt(editline* editor);
  static unsigned char onTab(editline* editor, int key);

  Completer completer_;
  std::string prompt_;
  std::optional<InputHistory> history_; // is read once the locale has been chosen
  editline* editor_;
};

} // namespace pavo::driver
