// A function that has returned leaves its words below the stack pointer. A later frame that does
// not overwrite them all shows them to the collector again, for as long as it runs. So code that is
// about to start something long first *wipes* the stack below itself.
//
// A wipe takes as long as a few dozen calls. Each place that wipes is therefore allowed only a few
// for each collection, which is enough: what runs between two collections cannot pile up garbage.
#pragma once

#include <cstddef>

namespace pavo {

inline constexpr std::size_t kWipesPerCollection = 4;

extern "C" {
// How many wipes each place may have made by now.
extern std::size_t pavo_wipes_allowed;

// Wipes, and counts that in `made`.
[[gnu::noinline]] void pavo_wipe_stack(std::size_t* made);
}

// The collector scans its own frames too, and its earlier calls leave the addresses of blocks
// there. Each would keep alive the first object of its block. This wipes just enough for those
// frames.
[[gnu::noinline]] void wipeForCollector();

// One place that wipes. Compiled code has a counter for each, and does the same inline.
class StackWiper {
public:
  [[gnu::always_inline]] void wipeIfDue() const {
    if (made_ < pavo_wipes_allowed) [[unlikely]] {
      pavo_wipe_stack(&made_);
    }
  }

private:
  mutable std::size_t made_ = 0;
};

} // namespace pavo
