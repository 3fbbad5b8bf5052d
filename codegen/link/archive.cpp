#include "codegen/link/archive.h"

#include <llvm/BinaryFormat/Magic.h>
#include <llvm/ObjCopy/ConfigManager.h>
#include <llvm/ObjCopy/ObjCopy.h>
#include <llvm/Object/ArchiveWriter.h>
#include <llvm/Object/Binary.h>
#include <llvm/Support/Path.h>

namespace pavo::codegen {
namespace {

constexpr llvm::StringLiteral kOwnMember = "pavo.o";

llvm::Expected<std::string> hideAllBut(std::span<const std::string> exports,
                                       std::string_view object) {
  namespace objcopy = llvm::objcopy;
  objcopy::ConfigManager config;
  for (const std::string& symbol : exports) {
    llvm::cantFail(config.Common.SymbolsToKeepGlobal.addMatcher(objcopy::NameOrPattern::create(
        symbol, objcopy::MatchStyle::Literal, [](llvm::Error error) { return error; })));
  }
  auto binary = llvm::object::createBinary({llvm::StringRef(object), kOwnMember});
  if (!binary) {
    return binary.takeError();
  }
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  if (llvm::Error error = objcopy::executeObjcopyOnBinary(config, **binary, stream)) {
    return error;
  }
  return bytes;
}

class Members {
public:
  // It copies both the name and the bytes.
  void add(llvm::StringRef name, llvm::StringRef bytes) {
    llvm::NewArchiveMember& member = all_.emplace_back();
    member.Buf = llvm::MemoryBuffer::getMemBufferCopy(bytes, llvm::sys::path::filename(name));
    member.MemberName = member.Buf->getBufferIdentifier();
  }

  llvm::Error addFile(const std::string& path) {
    auto file = llvm::MemoryBuffer::getFile(path);
    if (!file) {
      return llvm::errorCodeToError(file.getError());
    }
    if (llvm::identify_magic((*file)->getBuffer()) == llvm::file_magic::elf_relocatable) {
      add(path, (*file)->getBuffer());
      return llvm::Error::success();
    }
    auto archive = llvm::object::Archive::create(**file);
    return archive ? addArchive(**archive) : archive.takeError();
  }

  llvm::Expected<std::string> write() const {
    auto buffer = llvm::writeArchiveToBuffer(all_, llvm::SymtabWritingMode::NormalSymtab,
                                             llvm::object::Archive::K_GNU,
                                             /*Deterministic=*/true, /*Thin=*/false);
    if (!buffer) {
      return buffer.takeError();
    }
    return (*buffer)->getBuffer().str();
  }

private:
  llvm::Error addArchive(const llvm::object::Archive& archive) {
    llvm::Error error = llvm::Error::success();
    for (const llvm::object::Archive::Child& child : archive.children(error)) {
      llvm::Expected<llvm::MemoryBufferRef> member = child.getMemoryBufferRef();
      if (!member) {
        return llvm::joinErrors(std::move(error), member.takeError());
      }
      add(member->getBufferIdentifier(), member->getBuffer());
    }
    return error;
  }

  std::vector<llvm::NewArchiveMember> all_;
};

} // namespace

llvm::Expected<std::string> makeArchive(std::string_view object,
                                        std::span<const std::string> exports,
                                        std::span<const LibraryFile> libraries) {
  llvm::Expected<std::string> own = hideAllBut(exports, object);
  if (!own) {
    return own.takeError();
  }
  Members members;
  members.add(kOwnMember, *own);
  for (const LibraryFile& library : libraries) {
    if (library.isShared) {
      continue;
    }
    if (llvm::Error error = members.addFile(library.path)) {
      return llvm::createFileError(library.path, std::move(error));
    }
  }
  return members.write();
}

} // namespace pavo::codegen
