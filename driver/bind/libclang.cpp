#include "driver/bind/libclang.h"

#include <llvm/Config/llvm-config.h>

#include <dlfcn.h>

namespace pavo::bind {
namespace {

// Debian's name, and LLVM's own. Another version would bring a second LLVM into this process.
void* openLibclang() {
  const std::string major = std::to_string(LLVM_VERSION_MAJOR);
  for (const std::string& name :
       {"libclang-" + major + ".so." + major,
        "libclang.so." + major + "." + std::to_string(LLVM_VERSION_MINOR)}) {
    if (void* library = dlopen(name.c_str(), RTLD_LAZY)) {
      return library;
    }
  }
  return nullptr;
}

} // namespace

llvm::Expected<Libclang> Libclang::load() {
  void* library = openLibclang();
  Libclang clang;
  bool isWhole = library != nullptr;
#define PAVO_LOOK_UP(name)                                                                         \
  isWhole = isWhole &&                                                                             \
            (clang.name = reinterpret_cast<decltype(clang.name)>(dlsym(library, "clang_" #name)));
  PAVO_LIBCLANG_FUNCTIONS(PAVO_LOOK_UP)
#undef PAVO_LOOK_UP
  if (!isWhole) {
    const std::string major = std::to_string(LLVM_VERSION_MAJOR);
    return llvm::createStringError("`bind` needs libclang " + major +
                                   "; install the packages libclang1-" + major +
                                   " and libclang-common-" + major + "-dev");
  }
  return clang;
}

std::string Libclang::text(CXString string) const {
  const char* characters = getCString(string);
  std::string copy = characters != nullptr ? characters : "";
  disposeString(string);
  return copy;
}

Libclang::Position Libclang::positionOf(CXSourceLocation location) const {
  Position position;
  getExpansionLocation(location, &position.file, &position.line, &position.column, nullptr);
  return position;
}

std::vector<CXCursor> Libclang::childrenOf(CXCursor cursor) const {
  std::vector<CXCursor> children;
  const auto collect = [](CXCursor child, CXCursor, CXClientData all) {
    static_cast<std::vector<CXCursor>*>(all)->push_back(child);
    return CXChildVisit_Continue;
  };
  visitChildren(cursor, collect, &children);
  return children;
}

std::vector<CXCursor> Libclang::fieldsOf(CXType record) const {
  std::vector<CXCursor> fields;
  const auto collect = [](CXCursor field, CXClientData all) {
    static_cast<std::vector<CXCursor>*>(all)->push_back(field);
    return CXVisit_Continue;
  };
  Type_visitFields(record, collect, &fields);
  return fields;
}

std::vector<std::string> Libclang::tokensOf(CXTranslationUnit unit, CXCursor cursor) const {
  CXToken* tokens = nullptr;
  unsigned count = 0;
  tokenize(unit, getCursorExtent(cursor), &tokens, &count);
  std::vector<std::string> spellings(count);
  for (unsigned index = 0; index < count; ++index) {
    spellings[index] = text(getTokenSpelling(unit, tokens[index]));
  }
  disposeTokens(unit, tokens, count);
  return spellings;
}

} // namespace pavo::bind
