#include "runtime/system/files.h"

#include "runtime/os/termination.h"
#include "runtime/system/output.h"
#include "runtime/system/reader.h"

namespace pavo::io {
namespace {

os::Status writeToStandardStream(os::Descriptor stream, os::Contents& contents) {
  flush();
  return contents.writeTo(stream).status;
}

} // namespace

std::optional<os::Descriptor> standardStreamAt(const char* path) {
  const auto [file, status] = os::infoAt(path, os::LastLink::Follow);
  for (const os::Descriptor stream : {os::kStdout, os::kStderr}) {
    if (status == 0 && os::infoOf(stream).value.identity == file.identity) {
      return stream;
    }
  }
  return std::nullopt;
}

os::Result<std::string_view> readFile(const char* path) {
  const auto [file, status] = os::openFile(path, os::OpenMode::Read);
  if (status != 0) {
    return {.status = status};
  }
  return Reader(file.get()).readRest();
}

os::Status writeFile(const char* path, os::Contents& contents, os::Mode mode) {
  if (const std::optional<os::Descriptor> stream = standardStreamAt(path)) {
    return writeToStandardStream(*stream, contents);
  }
  return os::replaceFile(path, contents, mode);
}

os::Status appendToFile(const char* path, os::Contents& contents) {
  if (const std::optional<os::Descriptor> stream = standardStreamAt(path)) {
    return writeToStandardStream(*stream, contents);
  }
  auto [file, status] = os::openFile(path, os::OpenMode::Append);
  if (status != 0) {
    return status;
  }
  const os::BrokenPipesAsErrors brokenPipes;
  return file.close(contents.writeTo(file.get()).status);
}

} // namespace pavo::io
