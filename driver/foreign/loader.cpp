#include "driver/foreign/loader.h"

#include "codegen/link/linker.h"
#include "driver/system/installation.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/BinaryFormat/Magic.h>

#include <dlfcn.h>

namespace pavo::driver {
namespace {

bool isLoadable(const codegen::LibraryFile& file) {
  llvm::file_magic magic;
  return !llvm::identify_magic(file.path, magic) && magic == llvm::file_magic::elf_shared_object;
}

} // namespace

llvm::Error Loader::open(const std::string& path) {
  // Global, as one library may use another without naming it.
  void* handle = dlopen(path.c_str(), RTLD_LAZY | RTLD_GLOBAL);
  if (handle == nullptr) {
    return llvm::createStringError(dlerror());
  }
  handles_.push_back(handle);
  return llvm::Error::success();
}

llvm::Error Loader::load(llvm::ArrayRef<codegen::LibraryFile> files) {
  std::vector<codegen::LibraryFile> others;
  for (const codegen::LibraryFile& file : files) {
    if (!isLoadable(file)) {
      others.push_back(file);
    } else if (llvm::Error error = open(file.path)) {
      return error;
    }
  }
  if (others.empty()) {
    return llvm::Error::success();
  }
  llvm::Expected<std::string> bytes =
      codegen::linkShared(others, runtimeFolder(codegen::hostTarget()));
  if (!bytes) {
    return bytes.takeError();
  }
  llvm::Expected<codegen::MemoryFile> file = codegen::MemoryFile::create("libraries", *bytes);
  if (!file) {
    return file.takeError();
  }
  llvm::append_range(inputs_, others);
  // What the command line links comes first, as it does in an executable.
  const auto first = static_cast<std::ptrdiff_t>(handles_.size());
  llvm::Error error = open(linked_.emplace_back(std::move(*file)).path());
  std::rotate(handles_.begin(), handles_.begin() + first, handles_.end());
  return error;
}

void* Loader::find(const std::string& symbol) {
  for (void* handle : handles_) {
    if (void* address = dlsym(handle, symbol.c_str())) {
      return address;
    }
  }
  // It needs the C library and the mathematical one, so a search of it takes them in.
  static void* const system = dlopen("libstdc++.so.6", RTLD_LAZY);
  return system != nullptr ? dlsym(system, symbol.c_str()) : nullptr;
}

std::vector<std::string> Loader::findLacking(llvm::ArrayRef<std::string> functions) const {
  if (inputs_.empty() || functions.empty()) {
    return {};
  }
  std::vector<std::string> symbols =
      codegen::findUndefined(functions, inputs_, runtimeFolder(codegen::hostTarget()));
  std::erase_if(symbols, [](const std::string& name) { return dlsym(RTLD_DEFAULT, name.c_str()); });
  return symbols;
}

} // namespace pavo::driver
