// The runs of octets in a string or bytes, as a range for `for`.
#pragma once

#include "runtime/collections/text.h"

#include <iterator>

namespace pavo::text {

class Runs {
public:
  explicit Runs(Value stringOrBytes) : text_(stringOrBytes), size_(octetCount(stringOrBytes)) {
    ++*this;
  }

  Runs begin() const { return *this; }
  std::default_sentinel_t end() const { return {}; }

  std::string_view operator*() const { return run_; }
  bool operator==(std::default_sentinel_t) const { return run_.empty(); }
  Runs& operator++() {
    offset_ += std::ssize(run_);
    run_ = offset_ < size_ ? runAt(text_, offset_) : std::string_view();
    return *this;
  }

private:
  Value text_;
  Int size_;
  Int offset_ = 0;
  std::string_view run_;
};

} // namespace pavo::text
