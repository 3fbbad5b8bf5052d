// The effects on files and folders. Every failure is an `:err-io` that names the path.
#include "runtime/system/files.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/order.h"
#include "runtime/collections/text.h"
#include "runtime/value/unicode.h"

#include <cerrno>
#include <climits>

namespace pavo::builtins {
namespace {

// Calls `action` with the path as a C string. A NUL would cut that short and name another file.
template <class Action>
io::Status atPath(Value path, Action action) {
  if (text::octetCount(path) >= PATH_MAX) {
    return ENAMETOOLONG;
  }
  const std::string name = text::toStdString(path);
  return name.find('\0') == std::string::npos ? action(name.c_str()) : EINVAL;
}

Value nilOrError(Value path, io::Status status) {
  return status == 0 ? Value::nil() : errors::io(path, io::describe(status));
}

Value decodeText(std::string_view octets) {
  return syntax::isUtf8(octets) ? text::makeString(syntax::withoutByteOrderMark(octets))
                                : errors::utf8();
}

template <Value (*Decode)(std::string_view)>
Value readFile(Value path) {
  Buffer contents;
  const io::Status status =
      atPath(path, [&](const char* name) { return io::readFile(name, contents); });
  return status == 0 ? Decode(contents.view()) : nilOrError(path, status);
}

template <io::Status (*Write)(const char*, std::string_view)>
Value writeFile(Value path, Value contents) {
  return nilOrError(path,
                    atPath(path, [&](const char* name) { return Write(name, flatten(contents)); }));
}

template <io::Status (*Action)(const char*)>
Value perform(Value path) {
  return nilOrError(path, atPath(path, Action));
}

// Throws if there is no telling, as in a folder that may not be searched.
Value exists(Value path) {
  switch (const io::Status status = atPath(path, io::findFile)) {
  case 0:
    return Value::boolean(true);
  case ENOENT:
  case ENOTDIR:
  case ENAMETOOLONG:
  case ELOOP:
  case EINVAL:
    return Value::boolean(false);
  default:
    return nilOrError(path, status);
  }
}

Value list(Value path) {
  std::vector<std::string> entries;
  const io::Status status =
      atPath(path, [&](const char* name) { return io::listFolder(name, entries); });
  if (status != 0) {
    return nilOrError(path, status);
  }
  GcVector<Value> names(entries.size());
  std::ranges::transform(entries, names.begin(), stringFromSystem);
  std::ranges::sort(names, [](Value x, Value y) { return compare(x, y) < 0; });
  return seq::fromItems(Kind::Array, names);
}

} // namespace

PAVO_DEFINE(FileRead, readFile<text::makeBytes>);
PAVO_DEFINE(FileReadStr, readFile<decodeText>);
PAVO_DEFINE(FileWrite, writeFile<io::replaceFile>);
PAVO_DEFINE(FileAppend, writeFile<io::appendToFile>);
PAVO_DEFINE(FileExists, exists);
PAVO_DEFINE(FileRemove, perform<io::removeFile>);
PAVO_DEFINE(DirList, list);
PAVO_DEFINE(DirCreate, perform<io::createFolder>);

} // namespace pavo::builtins
