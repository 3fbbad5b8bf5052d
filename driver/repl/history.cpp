#include "driver/repl/history.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Process.h>

#include <cstdio>
#include <fcntl.h>
#include <histedit.h>
#include <memory>
#include <sys/file.h>
#include <unistd.h>

namespace pavo::driver {
namespace {

constexpr int kHistoryEntries = 1000;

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

struct history* newList() {
  struct history* list = history_init();
  HistEvent event;
  history(list, &event, H_SETSIZE, kHistoryEntries);
  history(list, &event, H_SETUNIQUE, 1);
  return list;
}

using LockedFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

// Null if it cannot be written, and then the history just does not last. Saving sets the file's
// permissions, which a device must be spared.
LockedFile openForAppending(const std::string& path) {
  const bool isDevice = llvm::sys::fs::exists(path) && !llvm::sys::fs::is_regular_file(path);
  const int descriptor =
      isDevice ? -1
               : open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) {
    return {nullptr, std::fclose};
  }
  flock(descriptor, LOCK_EX);
  // libedit writes its header at position 0.
  lseek(descriptor, 0, SEEK_END);
  return {fdopen(descriptor, "a"), std::fclose};
}

} // namespace

InputHistory::InputHistory() : path_(findHistoryPath()), list_(newList()) {
  if (path_.empty()) {
    return;
  }
  llvm::sys::fs::create_directories(llvm::sys::path::parent_path(path_));
  const LockedFile file = openForAppending(path_);
  HistEvent event;
  // The list keeps only the latest entries. Now and then, the file is cut down to those.
  if (history(list_, &event, H_LOAD, path_.c_str()) > 2 * kHistoryEntries && file) {
    history(list_, &event, H_SAVE, path_.c_str());
  }
}

InputHistory::~InputHistory() {
  history_end(list_);
}

void InputHistory::add(const std::string& entry) {
  HistEvent event;
  const bool isNew = history(list_, &event, H_ENTER, entry.c_str()) > 0;
  if (!isNew || path_.empty()) {
    return;
  }
  if (const LockedFile file = openForAppending(path_)) {
    struct history* alone = newList();
    history(alone, &event, H_ENTER, entry.c_str());
    history(alone, &event, H_SAVE_FP, file.get());
    history_end(alone);
  }
}

} // namespace pavo::driver
