// From libclang's types to Pavo's. A failure says why one cannot be expressed.
#pragma once

#include "driver/bind/libclang.h"
#include "runtime/foreign/type.h"

#include <map>

namespace pavo::bind {

// Whether this name of C reads as one identifier of Pavo, which can be defined.
bool isPavoName(const std::string& name);

class Types {
public:
  explicit Types(const Libclang& clang) : clang_(clang) {}

  // `result [type…]`.
  llvm::Expected<std::string> spellFunction(CXType function) const;
  // `(field type)…`, one a line.
  llvm::Expected<std::string> spellFields(CXType record) const;

  // From now on a field of this type goes by that name.
  void nameStruct(CXType record, const std::string& name);

private:
  struct Spelled {
    std::string text;
    foreign::Type type;
  };

  llvm::Expected<Spelled> stored(CXType written) const;
  llvm::Expected<Spelled> passed(CXType written) const;
  llvm::Expected<Spelled> fields(CXType record) const;
  Spelled pointerTo(CXType pointee) const;
  bool isCalled(CXType written, std::string_view name) const;
  std::string keyOf(CXType record) const;

  const Libclang& clang_;
  std::map<std::string, std::string> structNames_;
};

} // namespace pavo::bind
