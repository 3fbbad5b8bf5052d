// Makes an array of parts of one string. A part is given by offsets into the string's octets.
#pragma once

#include "runtime/builtins/support.h"
#include "runtime/collections/limits.h"
#include "runtime/collections/text.h"

namespace pavo::builtins {

class Parts {
public:
  explicit Parts(Value string) : string_(string.shared()), octets_(flatten(string)) {}

  std::string_view octets() const { return octets_; }

  // A slice where `seq::slice` would give one.
  Value part(std::size_t start, std::size_t end) const {
    const std::string_view octets(octets_.data() + start, end - start);
    if (string_.layout() != Layout::Octets) {
      return text::makeString(octets);
    }
    if (string_.flatCount() > limits::kLongSequence && std::ssize(octets) <= limits::kSmallOctets) {
      return text::makeAscii(octets);
    }
    const Word tag = tags::flat(Kind::String, Layout::Octets, octets.size());
    return Value::object(tag, octets.empty() ? nullptr : octets.data());
  }

  void add(std::size_t start, std::size_t end) { add(part(start, end)); }

  void add(Value item) {
    if (waiting_ == std::size(batch_)) {
      flush();
    }
    batch_[waiting_++] = item;
  }

  Value finish() {
    if (countOf(array_) == 0) {
      return seq::fromItems(Kind::Array, {batch_, waiting_});
    }
    flush();
    return array_;
  }

private:
  void flush() {
    for (const Value item : std::span(batch_, std::exchange(waiting_, 0))) {
      array_ = seq::pushBack(array_, item);
    }
  }

  Value string_;
  std::string_view octets_;
  Value array_ = Value::empty(Kind::Array);
  // The few parts of a line go from here into an array of just their size.
  Value batch_[16];
  std::size_t waiting_ = 0;
};

} // namespace pavo::builtins
