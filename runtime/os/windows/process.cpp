// A child gets one line of text, which its C library splits into arguments again.
#include "runtime/os/process.h"

#include "runtime/os/windows/wide.h"

#include <algorithm>
#include <map>

namespace pavo::os {
namespace {

constexpr std::size_t kLongestCommandLine = 32'766;
constexpr DWORD kPipeBytes = DWORD{1} << 20;

// What Linux would give for SIGKILL.
constexpr UINT kKilledStatus = 137;

struct IgnoringCase {
  static int compare(std::wstring_view left, std::wstring_view right) {
    return CompareStringOrdinal(left.data(), static_cast<int>(left.size()), right.data(),
                                static_cast<int>(right.size()), TRUE);
  }
  bool operator()(std::wstring_view left, std::wstring_view right) const {
    return compare(left, right) == CSTR_LESS_THAN;
  }
};

// In the order in which Windows wants them.
using Variables = std::map<std::wstring, std::wstring, IgnoringCase>;

Result<Variables> variablesOf(const Command& command) {
  Variables variables;
  const auto set = [&](std::wstring_view entry) {
    const std::size_t length = entry.find(L'=', 1); // a drive's working folder is called `=C:`
    variables[std::wstring(entry.substr(0, length))] = entry.substr(length + 1);
  };
  wchar_t* ours = GetEnvironmentStringsW();
  for (const wchar_t* entry = ours; *entry != L'\0'; entry += std::wcslen(entry) + 1) {
    set(entry);
  }
  FreeEnvironmentStringsW(ours);
  for (const std::string& entry : command.environment) {
    const auto [wide, status] = toWide(entry);
    if (status != 0) {
      return {.status = status};
    }
    set(wide);
  }
  return {std::move(variables)};
}

std::wstring blockOf(const Variables& variables) {
  std::wstring block;
  for (const auto& [name, value] : variables) {
    block.append(name).append(1, L'=').append(value).append(1, L'\0');
  }
  return block + L'\0';
}

bool hasExtension(std::wstring_view path, std::wstring_view extension) {
  return path.size() >= extension.size() &&
         IgnoringCase::compare(path.substr(path.size() - extension.size()), extension) ==
             CSTR_EQUAL;
}

// The file that the child's working folder gives `path`, or that with `.exe` after it. A batch file
// would go through `cmd.exe`, for which no quoting is safe.
Result<std::wstring> programAt(const std::string& path, const Command& command) {
  const bool isRooted = path.starts_with('/') || (path.size() > 1 && path[1] == ':');
  const std::string ours = command.folder && !isRooted ? *command.folder + '/' + path : path;
  Status failure = ENOENT;
  for (const std::string& candidate : {ours + ".exe", ours}) {
    const auto [file, status] = infoAt(candidate.c_str(), LastLink::Follow);
    if (status == 0 && file.kind == FileKind::File) {
      Result<std::wstring> full = toWidePath(candidate);
      // A long path keeps the dots and spaces at its end, which `CreateProcessW` may yet drop.
      const std::wstring bare = full.value.substr(0, full.value.find_last_not_of(L". ") + 1);
      const bool namesStream = candidate.find(':', folderOf(candidate).size()) != std::string::npos;
      if (hasExtension(bare, L".bat") || hasExtension(bare, L".cmd") || namesStream) {
        full.status = ENOEXEC;
      }
      return full;
    }
    failure = status == 0 ? EACCES : status;
  }
  return {.status = failure};
}

// `CreateProcessW` would search our PATH, and the working folder before it.
Result<std::wstring> findProgram(const Command& command, const Variables& variables) {
  const std::string name = withSlashes(command.arguments.front());
  if (!folderOf(name).empty()) {
    return programAt(name, command);
  }
  const auto variable = variables.find(L"PATH");
  std::string folders = variable != variables.end() ? fromWidePath(variable->second) : "";
  std::erase(folders, '"');
  for (std::size_t start = 0; start < folders.size() && !name.empty();) {
    std::string candidate = folders.substr(start, folders.find(';', start) - start);
    start += candidate.size() + 1;
    if (!candidate.empty()) {
      Result<std::wstring> program = programAt(candidate.append("/").append(name), command);
      if (program.status == 0 || program.status == ENOEXEC) {
        return program;
      }
    }
  }
  return {.status = ENOENT};
}

// Backslashes stand for themselves, except before a quote, where they count in pairs.
void appendQuoted(std::string& line, const std::string& argument) {
  if (!argument.empty() && argument.find_first_of(" \t\n\v\"*?'{") == std::string::npos) {
    line += argument;
    return;
  }
  line += '"';
  std::size_t backslashes = 0;
  for (const char octet : argument) {
    line.append(octet == '"' ? backslashes + 1 : 0, '\\');
    line += octet;
    backslashes = octet == '\\' ? backslashes + 1 : 0;
  }
  line.append(backslashes, '\\');
  line += '"';
}

// The program's own name has no escapes, and needs none: no file has a quote in its name.
Result<std::wstring> commandLineOf(const Command& command) {
  std::string line = '"' + command.arguments.front() + '"';
  std::ranges::replace(line, '/', '\\');
  for (const std::string& argument : std::span(command.arguments).subspan(1)) {
    line += ' ';
    appendQuoted(line, argument);
  }
  Result<std::wstring> wide = toWide(line);
  wide.status = wide.value.size() > kLongestCommandLine ? E2BIG : wide.status;
  return wide;
}

// The child's three streams. No other handle of ours can be inherited, and these live only until it
// has started.
class Streams {
public:
  // Gives our end, if it is a pipe.
  OwnedDescriptor connect(Descriptor stream, Channel channel) {
    OwnedDescriptor ours;
    OwnedDescriptor original;
    if (channel == Channel::Empty) {
      original = openExisting("NUL", GENERIC_READ | GENERIC_WRITE, LastLink::Follow).value;
    } else if (channel == Channel::Piped) {
      HANDLE ends[2];
      if (CreatePipe(&ends[0], &ends[1], nullptr, kPipeBytes) == 0) {
        status = lastStatus();
        return {};
      }
      original = adopt(ends[stream == kStdin ? 0 : 1]).value;
      ours = adopt(ends[stream == kStdin ? 1 : 0]).value;
      if (DWORD mode = PIPE_NOWAIT; stream == kStdin) {
        SetNamedPipeHandleState(ends[1], &mode, nullptr, nullptr);
      }
    }
    // If a stream of ours is closed, so is the child's.
    HANDLE self = GetCurrentProcess();
    HANDLE source = handleOf(channel == Channel::Inherited ? stream : original.get());
    if (HANDLE copy = nullptr;
        source != INVALID_HANDLE_VALUE &&
        DuplicateHandle(self, source, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS) != 0) {
      childsEnds_[stream] = adopt(copy).value;
    }
    return ours;
  }

  STARTUPINFOW startup() const {
    STARTUPINFOW info{};
    info.cb = sizeof info;
    info.dwFlags = STARTF_USESTDHANDLES;
    info.hStdInput = handleOf(childsEnds_[kStdin].get());
    info.hStdOutput = handleOf(childsEnds_[kStdout].get());
    info.hStdError = handleOf(childsEnds_[kStderr].get());
    return info;
  }

  Status status = 0;

private:
  OwnedDescriptor childsEnds_[3];
};

// Windows ends a process with the code of what has stopped it.
int asShellsReport(DWORD code) {
  switch (code) {
  case CONTROL_C_EXIT:
    return 130;
  case EXCEPTION_ACCESS_VIOLATION:
  case EXCEPTION_STACK_OVERFLOW:
    return 139;
  default:
    return static_cast<int>(code);
  }
}

std::optional<int> statusWithin(ProcessId id, DWORD milliseconds) {
  auto* process = reinterpret_cast<HANDLE>(id);
  if (WaitForSingleObject(process, milliseconds) != WAIT_OBJECT_0) {
    return std::nullopt;
  }
  DWORD code = 0;
  GetExitCodeProcess(process, &code);
  CloseHandle(process);
  return asShellsReport(code);
}

} // namespace

Result<Process> startProcess(const Command& command) {
  const Result<Variables> variables = variablesOf(command);
  const Result<std::wstring> program = findProgram(command, variables.value);
  const Result<std::wstring> folder = toWidePath(command.folder.value_or("."));
  Result<std::wstring> line = commandLineOf(command);
  // Or a child would keep our own streams open, although it has pipes in their place.
  for (const Descriptor stream : {kStdin, kStdout, kStderr}) {
    SetHandleInformation(handleOf(stream), HANDLE_FLAG_INHERIT, 0);
  }
  Streams streams;
  Process process{.in = streams.connect(kStdin, command.in),
                  .out = streams.connect(kStdout, command.out),
                  .err = streams.connect(kStderr, command.err)};
  for (const Status status :
       {variables.status, program.status, folder.status, line.status, streams.status}) {
    if (status != 0) {
      return {.status = status};
    }
  }
  STARTUPINFOW startup = streams.startup();
  PROCESS_INFORMATION started{};
  if (CreateProcessW(program.value.c_str(), line.value.data(), nullptr, nullptr, TRUE,
                     CREATE_UNICODE_ENVIRONMENT, blockOf(variables.value).data(),
                     command.folder ? folder.value.c_str() : nullptr, &startup, &started) == 0) {
    return {.status = lastStatus()};
  }
  CloseHandle(started.hThread);
  process.id = reinterpret_cast<ProcessId>(started.hProcess);
  return {std::move(process)};
}

Result<int> waitForProcess(ProcessId id) {
  const std::optional<int> status = statusWithin(id, INFINITE);
  return {status.value_or(0), status ? 0 : ECHILD};
}

std::optional<int> statusIfEnded(ProcessId id) {
  return statusWithin(id, 0);
}

// It fails with EACCES if the child is ending anyway.
Status killProcess(ProcessId id) {
  const Status status = statusOf(TerminateProcess(reinterpret_cast<HANDLE>(id), kKilledStatus));
  return status == EACCES ? 0 : status;
}

} // namespace pavo::os
