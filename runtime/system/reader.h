// Reads a descriptor through a buffer, by lines or by counts. Whatever the program has written is
// flushed before any read of the system, since that might wait for an answer to it.
#pragma once

#include "runtime/os/descriptor.h"

#include <optional>

namespace pavo::io {

// Must live where the collector looks. A view that it gives is valid until the next read. A failure
// consumes nothing.
class Reader {
public:
  constexpr explicit Reader(os::Descriptor descriptor) : descriptor_(descriptor) {}

  // Without its LF or CRLF, and the first without a byte-order mark. None at the end.
  os::Result<std::optional<std::string_view>> readLine();
  std::size_t linesRead() const { return linesRead_; }

  // Fewer than `count` octets only at the end.
  os::Result<std::string_view> read(std::size_t count);
  os::Result<std::string_view> readRest();

  // One read of the system, into the buffer, which grows if need be. For a pipe that is ready,
  // whose writer must not be kept waiting. It flushes nothing.
  [[nodiscard]] os::Status readAhead();

  // Drops what is unread, and takes the input to have ended.
  void stop();

  // Whether the descriptor has given all that it has; some of that may still be unread.
  bool hasEnded() const { return hasEnded_; }
  // What to wait for before `readAhead`: the descriptor, until then.
  os::Descriptor source() const { return hasEnded_ ? os::kNoDescriptor : descriptor_; }

private:
  std::string_view unread() const { return {octets_ + begin_, end_ - begin_}; }
  std::string_view take(std::size_t count);
  os::Status refill();
  void makeRoom();
  void resize(std::size_t capacity);

  os::Descriptor descriptor_;
  char* octets_ = nullptr;
  std::size_t capacity_ = 0;
  std::size_t begin_ = 0; // of what is unread
  std::size_t end_ = 0;
  std::size_t linesRead_ = 0;
  bool hasBegun_ = false;
  bool hasEnded_ = false; // for good, though a terminal could be asked again
};

inline constexpr std::string_view kStdinName = "/dev/stdin"; // in errors

// The one buffer of stdin, which all who read it share.
Reader& standardInput();

} // namespace pavo::io
