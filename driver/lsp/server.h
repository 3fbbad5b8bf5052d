// The language server's life: takes each message in turn, and publishes diagnostics whenever none
// is waiting, so that a burst of keystrokes costs one analysis.
#pragma once

#include "driver/lsp/connection.h"
#include "driver/lsp/project.h"
#include "driver/status.h"

namespace pavo::driver::lsp {

// Holds collected memory, so it must live on the stack.
class Server {
public:
  explicit Server(FrontendOptions options) : project_(std::move(options)) {}

  // Until the editor says `exit` or closes stdin. Success if it asked for `shutdown` first.
  Status run();

private:
  enum class State : std::uint8_t { Starting, Serving, ShutDown };

  void handleRequest(const json::Value& id, llvm::StringRef method, const json::Value& params);
  void answerQuery(const json::Value& id, llvm::StringRef method, const json::Value& params);
  void handleNotification(llvm::StringRef method, const json::Value& params);
  void initialize(const json::Value& params);
  void watchFiles();
  bool checkOneDocument();

  Connection connection_;
  Project project_;
  State state_ = State::Starting;
};

} // namespace pavo::driver::lsp
