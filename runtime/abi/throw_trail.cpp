// A throw starts by storing its site in `pavo_site`. The first relay then starts a trail, and puts
// the trail's number in the spare top bits of that word. So a new throw drops the old trail at no
// cost, and a `try` that puts the word back, as no handler has matched, takes its trail up again.
#include "runtime/abi/throw_trail.h"

#include <algorithm>
#include <cstdlib>

namespace pavo {
namespace {

constexpr Word kTrailNumberShift = 48;
constexpr Word kSiteBits = (Word{1} << kTrailNumberShift) - 1;
constexpr Word kMostTrailNumbers = 0xffff;
constexpr std::size_t kLeastTrailCapacity = 64;

// Not in the collected heap, so that a relay never collects. A null site stands for lost calls.
class ThrowTrail {
public:
  void relay(Word site) {
    if (pavo_site != owner_) {
      // A builtin that is called as a value throws from the site of that very call.
      const bool startsHere = pavo_site == site;
      start();
      if (startsHere) {
        return;
      }
    }
    append(reinterpret_cast<const Site*>(site));
  }

  std::span<const Site* const> sites() {
    if (pavo_site != owner_) {
      start();
    }
    return {sites_, size_};
  }

private:
  void start() {
    // A guard of that `try` has thrown and caught something else in the meantime.
    const bool wasOverwritten = pavo_site > kSiteBits;
    number_ = number_ < kMostTrailNumbers ? number_ + 1 : 1;
    owner_ = pavo_site = (pavo_site & kSiteBits) | number_ << kTrailNumberShift;
    size_ = 0;
    if (wasOverwritten) {
      append(nullptr);
    }
  }

  void append(const Site* site) {
    if (size_ < capacity_) [[likely]] {
      sites_[size_++] = site;
    } else {
      growFor(site);
    }
  }

  [[gnu::noinline]] void growFor(const Site* site) {
    const std::size_t capacity = std::max(kLeastTrailCapacity, 2 * capacity_);
    if (void* grown = std::realloc(sites_, capacity * sizeof(const Site*))) {
      sites_ = static_cast<const Site**>(grown);
      capacity_ = capacity;
      sites_[size_++] = site;
    } else if (size_ != 0) {
      sites_[size_ - 1] = nullptr;
    }
  }

  Word owner_ = 0; // what `pavo_site` holds while this is the trail of the throw in flight
  Word number_ = 0;
  const Site** sites_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

constinit ThrowTrail throwTrail;

} // namespace

Value pavo_relay_error(Word tag, Word payload, Word site) {
  throwTrail.relay(site);
  return {tag, payload};
}

const Site* currentSite() {
  return reinterpret_cast<const Site*>(pavo_site & kSiteBits);
}

void listTrailOfThrow(CallList& calls) {
  if (const Site* thrownAt = currentSite()) {
    thrownAt->list(calls);
  }
  for (const Site* site : throwTrail.sites()) {
    if (site != nullptr) {
      site->list(calls);
    } else {
      calls.addUnknown();
    }
  }
}

} // namespace pavo
