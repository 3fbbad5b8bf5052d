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

// Where vm.memfd_noexec is 1, only a file that asks for it may be run. Linux before 6.3 rejects the
// flag, and so does a setting of 2, under which the file is still good for linking.
int createDescriptor(const std::string& label) {
  constexpr unsigned kMayBeRun = 0x10; // MFD_EXEC, which older headers lack
  const int descriptor = memfd_create(label.c_str(), MFD_CLOEXEC | kMayBeRun);
  const bool isRejected = descriptor < 0 && (errno == EINVAL || errno == EACCES);
  return isRejected ? memfd_create(label.c_str(), MFD_CLOEXEC) : descriptor;
}

} // namespace

llvm::Expected<MemoryFile> MemoryFile::create(const std::string& label, std::string_view contents) {
  const MemoryFile first(createDescriptor(label.substr(0, kLongestLabel)));
  if (first.descriptor_ < 0) {
    return memoryFileError(llvm::errnoAsErrorCode());
  }
  // If a standard stream is closed, the file must not take its place.
  MemoryFile file(fcntl(first.descriptor_, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (file.descriptor_ < 0) {
    return memoryFileError(llvm::errnoAsErrorCode());
  }
  if (access(file.path().c_str(), F_OK) != 0) {
    return llvm::createStringError("pavoc needs /proc to link or run a program; mount it");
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
