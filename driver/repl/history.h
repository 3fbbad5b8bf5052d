// What has been typed at the REPL, in libedit's list and in a file that all REPLs share.
//
// Each only appends to the file, under a lock, so none loses another's entries.
#pragma once

#include <string>

struct history;

namespace pavo::driver {

class InputHistory {
public:
  // Starts with the entries of the file.
  InputHistory();
  InputHistory(const InputHistory&) = delete;
  ~InputHistory();

  // Also saves it at once, so that nothing is lost however the process ends.
  void add(const std::string& entry);

  struct history* list() const { return list_; }

private:
  std::string path_; // empty for none
  struct history* list_;
};

} // namespace pavo::driver
