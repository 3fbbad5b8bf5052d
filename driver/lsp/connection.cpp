#include "driver/lsp/connection.h"

#include "runtime/os/descriptor.h"
#include "runtime/system/output.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <poll.h>
#include <unistd.h>

namespace pavo::driver::lsp {
namespace {

constexpr std::string_view kEndOfHeader = "\r\n\r\n";
constexpr std::size_t kMostHeaderBytes = 4096;
constexpr std::size_t kMostBodyMegabytes = 256;
constexpr int kMomentMilliseconds = 5;

llvm::Expected<std::size_t> contentLengthIn(llvm::StringRef header) {
  for (llvm::StringRef line : llvm::split(header, "\r\n")) {
    std::size_t length = 0;
    if (!line.consume_front_insensitive("content-length:")) {
      continue;
    }
    if (!llvm::to_integer(line.trim(), length, 10) || length > kMostBodyMegabytes << 20) {
      return llvm::createStringError("a message's Content-Length is not a number of bytes up to " +
                                     llvm::Twine(kMostBodyMegabytes) + " MB");
    }
    return length;
  }
  return llvm::createStringError("a message has no Content-Length header");
}

} // namespace

bool Connection::fill() {
  char chunk[1 << 16];
  const std::size_t count = os::readSome(os::kStdin, chunk).value;
  buffer_.append(chunk, count);
  return count > 0;
}

llvm::Expected<std::optional<std::string>> Connection::receive() {
  std::size_t headerSize = 0;
  while ((headerSize = buffer_.find(kEndOfHeader)) == std::string::npos) {
    if (buffer_.size() > kMostHeaderBytes) {
      return llvm::createStringError("a message's header does not end");
    }
    if (!fill()) {
      return std::nullopt;
    }
  }
  llvm::Expected<std::size_t> length = contentLengthIn({buffer_.data(), headerSize});
  if (!length) {
    return length.takeError();
  }
  const std::size_t start = headerSize + kEndOfHeader.size();
  while (buffer_.size() < start + *length) {
    if (!fill()) {
      return std::nullopt;
    }
  }
  std::string body = buffer_.substr(start, *length);
  buffer_.erase(0, start + *length);
  return body;
}

bool Connection::hasInput() const {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return !buffer_.empty() ||
         (poll(&input, 1, kMomentMilliseconds) > 0 && (input.revents & POLLIN) != 0);
}

void Connection::send(llvm::json::Object message) {
  message["jsonrpc"] = "2.0";
  std::string body;
  llvm::raw_string_ostream(body) << llvm::json::Value(std::move(message));
  io::print(fmt::format("Content-Length: {}{}{}", body.size(), kEndOfHeader, body));
  io::flush();
}

} // namespace pavo::driver::lsp
