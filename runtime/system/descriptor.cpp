// The retry loops around the system calls.
#include "runtime/system/descriptor.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace pavo::io {
namespace {

constinit bool signalsEndReads = false;

// After a call has failed: whether to make it again. Waits for a descriptor that is not ready.
bool shouldRetry(int descriptor, short event) {
  if (errno == EAGAIN) {
    pollfd request{descriptor, event, 0};
    return poll(&request, 1, -1) >= 0 || errno == EINTR;
  }
  return errno == EINTR;
}

} // namespace

std::string_view describe(Status status) {
  const char* description = strerrordesc_np(status);
  return description != nullptr ? description : "Unknown error";
}

Status statusOf(int result) {
  return result < 0 ? errno : 0;
}

// Opening a named pipe waits, and so can be interrupted.
int openFile(const char* path, int flags, mode_t mode) {
  return static_cast<int>(TEMP_FAILURE_RETRY(open(path, flags | O_CLOEXEC | O_NOCTTY, mode)));
}

Status closeAfter(int descriptor, Status earlier) {
  const Status status = statusOf(close(descriptor));
  return earlier != 0 || status == EINTR ? earlier : status;
}

Status writeAll(int descriptor, std::string_view octets) {
  while (!octets.empty()) {
    const ssize_t count = write(descriptor, octets.data(), octets.size());
    if (count > 0) {
      octets.remove_prefix(count);
    } else if (count == 0) {
      return ENOSPC;
    } else if (!shouldRetry(descriptor, POLLOUT)) {
      return errno;
    }
  }
  return 0;
}

void letSignalsEndReads() {
  signalsEndReads = true;
}

ReadResult readSome(int descriptor, char* into, std::size_t most) {
  while (true) {
    if (const ssize_t count = read(descriptor, into, most); count >= 0) {
      return {static_cast<std::size_t>(count), 0};
    }
    if ((errno == EINTR && signalsEndReads) || !shouldRetry(descriptor, POLLIN)) {
      return {0, errno};
    }
  }
}

Status readToEnd(int descriptor, Buffer& out) {
  // The size is only a guess: a file may grow, and those in /proc claim to be empty.
  if (struct stat file{}; fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode)) {
    out.reserve(file.st_size + 1);
  }
  while (true) {
    char* into = out.reserve(1);
    const ReadResult result = readSome(descriptor, into, out.room());
    if (result.count == 0) {
      return result.status;
    }
    out.advance(result.count);
  }
}

} // namespace pavo::io
