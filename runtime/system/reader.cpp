// What is asked for is always gathered in the one buffer, and handed out as a view of it. Each
// octet is searched once, however long its line is.
#include "runtime/system/reader.h"

#include "runtime/memory/heap.h"
#include "runtime/os/files.h"
#include "runtime/system/output.h"
#include "runtime/value/unicode.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace pavo::io {
namespace {

// A buffer starts small, as most files are, and doubles whenever a read fills it.
constexpr std::size_t kFirstCapacity = std::size_t{4} << 10;
constexpr std::size_t kUsualCapacity = std::size_t{64} << 10;

constinit Reader stdinReader(os::kStdin);

} // namespace

Reader& standardInput() {
  return stdinReader;
}

os::Result<std::optional<std::string_view>> Reader::readLine() {
  std::size_t lineEnd = unread().find('\n');
  while (lineEnd == std::string_view::npos && !hasEnded_) {
    const std::size_t searched = unread().size();
    if (const os::Status status = refill()) {
      return {.status = status};
    }
    lineEnd = unread().find('\n', searched);
  }

  const bool isFirst = !hasBegun_;
  const bool hasLineEnd = lineEnd != std::string_view::npos;
  std::string_view line = take(hasLineEnd ? lineEnd + 1 : unread().size());
  if (isFirst) {
    line = syntax::withoutByteOrderMark(line);
  }
  if (line.empty()) {
    return {};
  }
  if (hasLineEnd) {
    line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  }
  ++linesRead_;
  return {line};
}

os::Result<std::string_view> Reader::read(std::size_t count) {
  while (unread().size() < count && !hasEnded_) {
    if (const os::Status status = refill()) {
      return {.status = status};
    }
  }
  return {take(count)};
}

os::Result<std::string_view> Reader::readRest() {
  // The size is only a guess: a file may grow, and those in /proc claim to be empty.
  const os::FileInfo file = os::infoOf(source()).value;
  if (file.kind == os::FileKind::File && file.size > 0) {
    resize(unread().size() + static_cast<std::size_t>(file.size) + 1);
  }
  return read(std::numeric_limits<std::size_t>::max());
}

os::Status Reader::readAhead() {
  if (end_ == capacity_) {
    makeRoom();
  }
  const auto [count, status] = os::readSome(descriptor_, {octets_ + end_, capacity_ - end_});
  end_ += count;
  hasEnded_ = count == 0 && status == 0;
  return status;
}

void Reader::stop() {
  begin_ = end_;
  resize(0);
  hasEnded_ = true;
}

std::string_view Reader::take(std::size_t count) {
  const std::string_view taken = unread().substr(0, count);
  begin_ += taken.size();
  hasBegun_ = hasBegun_ || !taken.empty();
  // One long line must not cost memory for good. The view keeps the old buffer while it is needed.
  if (capacity_ > 4 * kUsualCapacity && unread().size() < taken.size() / 2) [[unlikely]] {
    resize(unread().size());
  }
  return taken;
}

os::Status Reader::refill() {
  const std::size_t before = unread().size();
  flushEverything();
  // To get its input through to a child, that may have read ahead on this very reader.
  return hasEnded_ || unread().size() > before ? 0 : readAhead();
}

void Reader::makeRoom() {
  const std::size_t size = unread().size();
  if (capacity_ < kUsualCapacity || size > capacity_ / 2) {
    return resize(std::max(2 * capacity_, kFirstCapacity));
  }
  std::memmove(octets_, octets_ + begin_, size);
  begin_ = 0;
  end_ = size;
}

void Reader::resize(std::size_t capacity) {
  const std::string_view kept = unread();
  octets_ = capacity > 0 ? static_cast<char*>(allocate(capacity, Contents::Data)) : nullptr;
  std::ranges::copy(kept, octets_);
  capacity_ = capacity;
  begin_ = 0;
  end_ = kept.size();
}

} // namespace pavo::io
