// A growing run of octets. Short ones need no allocation, and long ones are in the collected heap,
// where they count towards its limit.
#pragma once

#include "runtime/memory/heap.h"

#include <algorithm>
#include <cstring>
#include <string_view>

namespace pavo {

// A copy in collected memory.
inline std::string_view gcCopy(std::string_view octets) {
  auto* copy = static_cast<char*>(allocate(octets.size() + 1, Contents::Data));
  return {copy, std::ranges::copy(octets, copy).out};
}

// Must live where the collector looks, such as on the stack.
class Buffer {
public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  std::size_t size() const { return size_; }
  std::size_t room() const { return capacity_ - size_; }
  std::string_view view() const { return {data_, size_}; }
  bool isOnHeap() const { return data_ != inline_; }
  void truncate(std::size_t size) { size_ = size; }

  // Room for `count` more octets, of which `advance` then keeps those that were written.
  char* reserve(std::size_t count) {
    if (count > room()) [[unlikely]] {
      capacity_ = std::max(size_ + count, 2 * capacity_);
      data_ = static_cast<char*>(std::memcpy(allocate(capacity_, Contents::Data), data_, size_));
    }
    return data_ + size_;
  }
  void advance(std::size_t count) { size_ += count; }

  void append(char octet) {
    *reserve(1) = octet;
    advance(1);
  }
  void append(std::string_view octets) {
    std::ranges::copy(octets, reserve(octets.size()));
    advance(octets.size());
  }

private:
  char inline_[256];
  char* data_ = inline_;
  std::size_t size_ = 0;
  std::size_t capacity_ = sizeof inline_;
};

} // namespace pavo
