#include "codegen/link/memory_file.h"

#include "runtime/os/descriptor.h"
#include "runtime/system/ending.h"

#include <llvm/Support/MemoryBuffer.h>

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace pavo::codegen {
namespace {

constexpr std::size_t kLongestLabel = 200;

llvm::Error memoryFileError(std::error_code code) {
  if (code == std::errc::not_enough_memory) {
    outOfMemory();
  }
  return llvm::createStringError("cannot use a file in memory: " + llvm::Twine(code.message()));
}

} // namespace

llvm::Expected<MemoryFile> MemoryFile::create(const std::string& label, std::string_view contents) {
  const MemoryFile first(memfd_create(label.substr(0, kLongestLabel).c_str(), MFD_CLOEXEC));
  if (first.descriptor_ < 0) {
    return memoryFileError(llvm::errnoAsErrorCode());
  }
  // If a standard stream is closed, the file must not take its place.
  MemoryFile file(fcntl(first.descriptor_, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (file.descriptor_ < 0) {
    return memoryFileError(llvm::errnoAsErrorCode());
  }
  if (const os::Status status = os::writeAll(file.descriptor_, contents)) {
    return memoryFileError({status, std::generic_category()});
  }
  return file;
}

MemoryFile::~MemoryFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

llvm::Expected<std::string> MemoryFile::read() const {
  const auto buffer = llvm::MemoryBuffer::getOpenFile(descriptor_, "", -1, false);
  if (!buffer) {
    return memoryFileError(buffer.getError());
  }
  return (*buffer)->getBuffer().str();
}

} // namespace pavo::codegen
