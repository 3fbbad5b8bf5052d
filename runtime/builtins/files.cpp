// The effects on whole files. Every failure is an `:err-io` that names the path.
#include "runtime/system/files.h"

#include "runtime/builtins/define.h"
#include "runtime/builtins/file_info.h"
#include "runtime/builtins/support.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/value/name.h"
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

Value keywordOf(os::FileKind kind) {
  switch (kind) {
  case os::FileKind::File:
    return "file"_kw;
  case os::FileKind::Folder:
    return "dir"_kw;
  case os::FileKind::Link:
    return "link"_kw;
  case os::FileKind::Other:
    break;
  }
  return "other"_kw;
}

os::Result<os::FileInfo> infoOfEntry(Value path) {
  return resultAtPath(path,
                      [](const char* name) { return os::infoAt(name, os::LastLink::Describe); });
}

Fallible fileInfo(Value path) {
  switch (const auto [file, status] = infoOfEntry(path); status) {
  case 0:
    return describeFile(file);
  case ENOENT:
    return Failure{[](Value got) { return ioError(got, ENOENT); }, path};
  case ENOTDIR:
    return Failure{[](Value got) { return ioError(got, ENOTDIR); }, path};
  default:
    return ioError(path, status);
  }
}

Value resolveFile(Value path) {
  const auto [resolved, status] = resultAtPath(path, os::resolvePath);
  return status == 0 ? stringFromSystem(resolved) : ioError(path, status);
}

Value renameFile(Value from, Value to) {
  const os::Result<std::string> source = pathForSystem(from);
  const auto rename = [&](const char* name) { return os::renameFile(source.value.c_str(), name); };
  const os::Status status = source.status != 0 ? source.status : atPath(to, rename);
  // The system does not say which of the two is at fault.
  return status == 0 ? Value::nil() : ioError(infoOfEntry(from).status != 0 ? from : to, status);
}

Value copyFile(Value from, Value to) {
  const os::Result<os::OwnedDescriptor> source =
      resultAtPath(from, [](const char* name) { return os::openFile(name, os::OpenMode::Read); });
  const os::FileInfo original = os::infoOf(source.value.get()).value;
  if (source.status != 0 || original.kind == os::FileKind::Folder) {
    return ioError(from, source.status != 0 ? source.status : EISDIR);
  }
  const bool isRegular = original.kind == os::FileKind::File;
  const os::Mode mode = original.mode & (isRegular ? os::kProgramMode : os::kDataMode);
  os::Contents contents(source.value.get());
  const os::Status status = atPath(to, [&](const char* name) {
    const bool isItself =
        os::infoAt(name, os::LastLink::Follow).value.identity == original.identity;
    return isItself && isRegular ? 0 : io::writeFile(name, contents, mode);
  });
  return nilOrError(contents.hasFailedToRead() ? from : to, status);
}

} // namespace

Value describeFile(const os::FileInfo& file) {
  const Value entries[] = {
      "kind"_kw,     keywordOf(file.kind),          "mode"_kw, Value::integer(file.mode),
      "modified"_kw, Value::integer(file.modified), "size"_kw, Value::integer(file.size)};
  return sorted::makeMap(entries);
}

PAVO_DEFINE(FileRead, readBytes);
PAVO_DEFINE(FileReadStr, readText);
PAVO_DEFINE(FileWrite, writeFile);
PAVO_DEFINE(FileAppend, appendToFile);
PAVO_DEFINE(FileExists, exists);
PAVO_DEFINE(FileRemove, [](Value path) { return nilOrError(path, atPath(path, os::removeFile)); });
PAVO_DEFINE(FileInfo, fileInfo);
PAVO_DEFINE(FileResolve, resolveFile);
PAVO_DEFINE(FileRename, renameFile);
PAVO_DEFINE(FileCopy, copyFile);

} // namespace pavo::builtins
