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

Value decodeText(std::string_view octets) {
  return syntax::isUtf8(octets) ? text::makeString(syntax::withoutByteOrderMark(octets))
                                : errors::utf8();
}

template <Value (*Decode)(std::string_view)>
Value readFile(Value path) {
  const auto [contents, status] = resultAtPath(path, io::readFile);
  return status == 0 ? Decode(contents) : ioError(path, status);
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

PAVO_DEFINE(FileRead, readFile<text::makeBytes>);
PAVO_DEFINE(FileReadStr, readFile<decodeText>);
PAVO_DEFINE(FileWrite, writeFile);
PAVO_DEFINE(FileAppend, appendToFile);
PAVO_DEFINE(FileExists, exists);
PAVO_DEFINE(FileRemove, [](Value path) { return nilOrError(path, atPath(path, os::removeFile)); });
PAVO_DEFINE(DirList, list);
PAVO_DEFINE(DirCreate, [](Value path) { return nilOrError(path, atPath(path, os::createFolder)); });

} // namespace pavo::builtins
