// A set of kinds: what a builtin accepts or gives, and the base of the compiler's types.
#pragma once

#include "runtime/value/value.h"

namespace pavo {

class KindSet {
public:
  constexpr KindSet() = default;
  template <class... Kinds>
  constexpr KindSet(Kind first, Kinds... rest) : bits_((bit(first) | ... | bit(rest))) {}

  static constexpr KindSet any() { return KindSet(bit(Kind::TailCall) - 1); }
  static constexpr KindSet bools() { return {Kind::False, Kind::True}; }
  static constexpr KindSet numbers() { return {Kind::Int, Kind::Float}; }
  // The collections that can hold any value.
  static constexpr KindSet compounds() {
    return {Kind::Array, Kind::Application, Kind::Set, Kind::Map};
  }
  static constexpr KindSet collections() { return compounds() | Kind::String | Kind::Bytes; }

  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool has(Kind kind) const { return (bits_ & bit(kind)) != 0; }
  constexpr bool overlaps(KindSet other) const { return (bits_ & other.bits_) != 0; }
  constexpr bool within(KindSet other) const { return (bits_ & ~other.bits_) == 0; }
  constexpr bool isSingle() const { return std::has_single_bit(bits_); }
  constexpr Kind first() const { return static_cast<Kind>(std::countr_zero(bits_)); }
  constexpr std::uint32_t bits() const { return bits_; }

  constexpr KindSet operator|(KindSet other) const { return KindSet(bits_ | other.bits_); }
  constexpr KindSet operator&(KindSet other) const { return KindSet(bits_ & other.bits_); }
  constexpr KindSet operator-(KindSet other) const { return KindSet(bits_ & ~other.bits_); }
  constexpr bool operator==(const KindSet&) const = default;

private:
  constexpr explicit KindSet(std::uint32_t bits) : bits_(bits) {}
  static constexpr std::uint32_t bit(Kind kind) { return 1U << static_cast<unsigned>(kind); }

  std::uint32_t bits_ = 0;
};

} // namespace pavo
