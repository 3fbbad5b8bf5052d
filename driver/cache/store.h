// The cache's files. Any number of processes may use them at once, and none waits for another.
//
// An entry appears by a rename, and ends in a checksum, so it is whole or it is ignored. No failure
// is reported: what cannot be found or kept is only compiled again.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace pavo::driver {

class Store {
public:
  // Nothing if there is no folder for it that only this user can write to.
  static std::optional<Store> open();

  // An entry is found only by the compiler that kept it. A key may have any length.
  std::optional<std::string> find(std::string_view key) const;
  void keep(std::string_view key, std::string_view contents) const;

private:
  Store(std::string folder, std::uint64_t mostBytes);

  std::string pathOf(std::string_view key) const;

  std::string folder_;
  std::uint64_t mostBytes_;
  std::string compiler_;
};

} // namespace pavo::driver
