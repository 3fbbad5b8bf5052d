#include "driver/repl/line_editor.h"

#include "runtime/value/unicode.h"

#include <fmt/format.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Process.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <histedit.h>
#include <langinfo.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace pavo::driver {
namespace {

constexpr int kHistoryEntries = 1000;
constexpr std::size_t kUsualWidth = 80;
constexpr std::size_t kMostListedWords = 120;

std::string findHistoryPath() {
  using llvm::sys::Process;
  if (const std::optional<std::string> path = Process::GetEnv("PAVO_HISTORY")) {
    return *path;
  }
  const std::string state = Process::GetEnv("XDG_STATE_HOME").value_or("");
  const std::string home = Process::GetEnv("HOME").value_or("");
  if (state.empty() && home.empty()) {
    return "";
  }
  return (state.empty() ? home + "/.local/state" : state) + "/pavo/history";
}

// Source is UTF-8 whatever the locale, but libedit goes by the locale.
void chooseUtf8Locale() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") {
    std::setlocale(LC_CTYPE, "C.UTF-8");
  }
}

std::string commonStartOf(const std::vector<std::string>& sorted) {
  const std::string& first = sorted.front();
  std::size_t length = std::ranges::mismatch(first, sorted.back()).in1 - first.begin();
  while (length > 0 && syntax::isContinuation(first[length])) {
    --length;
  }
  return first.substr(0, length);
}

std::string inColumns(const std::vector<std::string>& words) {
  const std::size_t shown = std::min(words.size(), kMostListedWords);
  const std::size_t width = std::ranges::max(words, {}, &std::string::size).size() + 2;
  const std::size_t columns = std::max<std::size_t>(1, terminalWidth() / width);
  std::string text;
  for (std::size_t index = 0; index < shown; ++index) {
    const bool endsRow = (index + 1) % columns == 0 || index + 1 == shown;
    text += endsRow ? words[index] + "\n" : fmt::format("{:<{}}", words[index], width);
  }
  return shown < words.size() ? fmt::format("{}... {} more\n", text, words.size() - shown) : text;
}

} // namespace

bool isAtTerminal() {
  return isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0;
}

std::size_t terminalWidth() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                         : kUsualWidth;
}

LineEditor::LineEditor(Completer completer)
    : completer_(std::move(completer)), historyPath_(findHistoryPath()) {
  chooseUtf8Locale();
  history_ = history_init();
  HistEvent event;
  ::history(history_, &event, H_SETSIZE, kHistoryEntries);
  ::history(history_, &event, H_SETUNIQUE, 1);
  if (!historyPath_.empty()) {
    // Without a place for it, the history just does not last.
    llvm::sys::fs::create_directories(llvm::sys::path::parent_path(historyPath_));
    ::history(history_, &event, H_LOAD, historyPath_.c_str());
  }

  editor_ = el_init("pavoc", stdin, stdout, stderr);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_PROMPT, onPrompt);
  el_set(editor_, EL_HIST, ::history, history_);
  el_set(editor_, EL_ADDFN, "pavo-complete", "Complete a name", onTab);
  el_set(editor_, EL_BIND, "^I", "pavo-complete", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  el_end(editor_);
  history_end(history_);
}

LineEditor::Result LineEditor::read(std::string prompt, std::string& line) {
  prompt_ = std::move(prompt);
  // Before the prompt shows, or the terminal would echo and interpret a quick answer itself.
  el_set(editor_, EL_PREP_TERM, 1);
  int count = 0;
  errno = 0;
  const char* text = el_gets(editor_, &count);
  if (text == nullptr) {
    return count < 0 && errno == EINTR ? Result::Interrupted : Result::End;
  }
  line = text;
  if (line.ends_with('\n')) {
    line.pop_back();
  }
  return Result::Line;
}

void LineEditor::remember(const std::string& entry) {
  HistEvent event;
  ::history(history_, &event, H_ENTER, entry.c_str());
  // Saving replaces the file and its permissions, which a device must be spared.
  if (!historyPath_.empty() &&
      (llvm::sys::fs::is_regular_file(historyPath_) || !llvm::sys::fs::exists(historyPath_))) {
    ::history(history_, &event, H_SAVE, historyPath_.c_str());
  }
}

LineEditor& LineEditor::ownerOf(editline* editor) {
  void* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *static_cast<LineEditor*>(owner);
}

char* LineEditor::onPrompt(editline* editor) {
  return ownerOf(editor).prompt_.data();
}

unsigned char LineEditor::onTab(editline* editor, int) {
  const LineInfo* line = el_line(editor);
  const Completions found = ownerOf(editor).completer_({line->buffer, line->cursor});
  if (found.words.empty()) {
    return CC_REFRESH_BEEP;
  }
  if (const std::string common = commonStartOf(found.words); common.size() > found.typed) {
    el_insertstr(editor, common.c_str() + found.typed);
    return CC_REFRESH;
  }
  if (found.words.size() == 1) {
    return CC_NORM;
  }
  std::fputs(("\n" + inColumns(found.words)).c_str(), stdout);
  return CC_REDISPLAY;
}

} // namespace pavo::driver
