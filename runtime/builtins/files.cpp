// The effects on files and folders. Every failure is an `:err-io` that names the path.
#include "runtime/system/files.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/text.h"
#include "runtime/os/folders.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {
namespace {

Word firstLineNotUtf8(std::string_view octets) {
  for (Word line = 1;; ++line) {
    const std::size_t end = octets.find('\n');
    if (end == std::string_view::npos || !syntax::isUtf8(octets.substr(0, end))) {
      return line;
    }
    octets.remove_prefix(end + 1);
  }
}

Value readText(Value path) {
  const auto [octets, status] = resultAtPath(path, io::readFile);
  if (status != 0) {
    return ioError(path, status);
  }
  return syntax::isUtf8(octets) ? text::makeString(syntax::withoutByteOrderMark(octets))
                                : errors::utf8(path, firstLineNotUtf8(octets));
}

Value readBytes(Value path) {
  const auto [octets, status] = resultAtPath(path, io::readFile);
  return status == 0 ? text::makeBytes(octets) : ioError(path, status);
}

Value writeFile(Value path, Value stringOrBytes) {
  os::Contents contents(flatten(stringOrBytes));
  const auto write = [&](const char* name) { return io::writeFile(name, contents); };
  return nilOrError(path, atPath(path, write));
}

Value appendToFile(Value path, Value stringOrBytes) {
  os::Contents contents(flatten(stringOrBytes));
  const auto append = [&](const char* name) { return io::appendToFile(name, contents); };
  return nilOrError(path, atPath(path, append));
}

// Throws if there is no telling, as in a folder that may not be searched.
Value exists(Value path) {
  const auto find = [](const char* name) { return os::infoAt(name, os::LastLink::Follow).status; };
  switch (const os::Status status = atPath(path, find)) {
  case 0:
    return Value::boolean(true);
  case ENOENT:
  case ENOTDIR:
  case ENAMETOOLONG:
  case ELOOP:
  case EINVAL:
    return Value::boolean(false);
  default:
    return ioError(path, status);
  }
}

Value list(Value path) {
  auto [names, status] = resultAtPath(path, os::listFolder);
  if (status != 0) {
    return ioError(path, status);
  }
  // Strings sort as their UTF-8 does.
  std::ranges::transform(names, names.begin(), escapeName);
  std::ranges::sort(names);
  GcVector<Value> strings(names.size());
  std::ranges::transform(names, strings.begin(), text::makeString);
  return seq::fromItems(Kind::Array, strings);
}

} // namespace

PAVO_DEFINE(FileRead, readBytes);
PAVO_DEFINE(FileReadStr, readText);
PAVO_DEFINE(FileWrite, writeFile);
PAVO_DEFINE(FileAppend, appendToFile);
PAVO_DEFINE(FileExists, exists);
PAVO_DEFINE(FileRemove, [](Value path) { return nilOrError(path, atPath(path, os::removeFile)); });
PAVO_DEFINE(DirList, list);
PAVO_DEFINE(DirCreate, [](Value path) { return nilOrError(path, atPath(path, os::createFolder)); });

} // namespace pavo::builtins
