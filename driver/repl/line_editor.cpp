#include "driver/repl/line_editor.h"

#include "runtime/value/unicode.h"

#include <fmt/format.h>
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

constexpr std::size_t kUsualWidth = 80;
constexpr std::size_t kMostListedWords = 120;

// On request, a terminal puts marks around pasted text, which then need not be taken for keys.
constexpr const char* kMarkPastes = "\x1b[?2004h";
constexpr const char* kStopMarkingPastes = "\x1b[?2004l";
constexpr const char* kStartOfPaste = "\\e[200~"; // as libedit spells keys
constexpr std::wstring_view kEndOfPaste = L"\x1b[201~";

void tellTerminal(const char* request) {
  if (llvm::sys::Process::GetEnv("TERM").value_or("dumb") != "dumb") {
    std::fputs(request, stdout);
    std::fflush(stdout);
  }
}

unsigned char onPaste(editline* editor, int) {
  std::wstring text;
  wchar_t previous = 0;
  for (wchar_t next = 0; !text.ends_with(kEndOfPaste); previous = next) {
    if (el_wgetc(editor, &next) != 1) {
      return CC_ERROR;
    }
    if (next != L'\0' && (next != L'\n' || previous != L'\r')) {
      text += next == L'\r' ? L'\n' : next;
    }
  }
  text.resize(text.size() - kEndOfPaste.size());
  el_winsertstr(editor, text.c_str());
  return CC_REFRESH;
}

// Nobody types so fast, so this is a paste on a terminal that does not mark them.
bool isInputWaiting() {
  int count = 0;
  return ioctl(STDIN_FILENO, FIONREAD, &count) == 0 && count > 0;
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

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)) {
  chooseUtf8Locale();
  history_.emplace();
  editor_ = el_init("pavoc", stdin, stdout, stderr);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_PROMPT, onPrompt);
  el_set(editor_, EL_HIST, ::history, history_->list());
  el_set(editor_, EL_ADDFN, "pavo-complete", "Complete a name", onTab);
  el_set(editor_, EL_BIND, "^I", "pavo-complete", nullptr);
  el_set(editor_, EL_ADDFN, "pavo-paste", "Insert pasted text", onPaste);
  el_set(editor_, EL_BIND, kStartOfPaste, "pavo-paste", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  el_end(editor_);
}

LineEditor::Result LineEditor::read(std::string prompt, std::string& line) {
  prompt_ = std::move(prompt);
  // Before the prompt shows, or the terminal would echo and interpret a quick answer itself.
  el_set(editor_, EL_PREP_TERM, 1);
  tellTerminal(kMarkPastes);
  int count = 0;
  errno = 0;
  const char* text = el_gets(editor_, &count);
  const bool isInterrupted = count < 0 && errno == EINTR;
  tellTerminal(kStopMarkingPastes);
  if (text == nullptr) {
    return isInterrupted ? Result::Interrupted : Result::End;
  }
  line = text;
  if (line.ends_with('\n')) {
    line.pop_back();
  }
  return Result::Line;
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
  const std::string common = found.words.empty() ? "" : commonStartOf(found.words);
  if (common.size() > found.typed) {
    el_insertstr(editor, common.c_str() + found.typed);
    return CC_REFRESH;
  }
  if (isInputWaiting()) {
    el_insertstr(editor, "\t");
    return CC_REFRESH;
  }
  if (found.words.empty()) {
    return CC_REFRESH_BEEP;
  }
  if (found.words.size() == 1) {
    return CC_NORM;
  }
  std::fputs(("\n" + inColumns(found.words)).c_str(), stdout);
  return CC_REDISPLAY;
}

} // namespace pavo::driver
