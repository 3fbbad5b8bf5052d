// The base protocol, on stdin and stdout: each message is a header with its length, and then JSON.
#pragma once

#include <llvm/Support/JSON.h>

#include <optional>
#include <string>

namespace pavo::driver::lsp {

class Connection {
public:
  // The next message's body; none at the end of the input. After an error nothing more can be read.
  llvm::Expected<std::optional<std::string>> receive();

  // Whether some of another message has arrived, or does in a moment: an editor sends a change and
  // its request for completions one after the other.
  bool hasInput() const;

  static void send(llvm::json::Object message);

private:
  // False at the end of the input.
  bool fill();

  std::string buffer_;
};

} // namespace pavo::driver::lsp
