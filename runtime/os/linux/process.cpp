// `posix_spawn` copies no page tables, so it is as fast with a large heap as with none.
#include "runtime/os/process.h"

#include "runtime/os/linux/calls.h"

#include <algorithm>
#include <csignal>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace pavo::os {
namespace {

// With its `=`.
std::string_view nameOfEntry(std::string_view entry) {
  return entry.substr(0, entry.find('=') + 1);
}

std::vector<std::string> environmentOf(const Command& command) {
  std::vector<std::string> entries = command.environment;
  for (const std::string_view entry : environmentEntries()) {
    if (std::ranges::count(command.environment, nameOfEntry(entry), nameOfEntry) == 0) {
      entries.emplace_back(entry);
    }
  }
  return entries;
}

std::string_view searchPathIn(const std::vector<std::string>& environment) {
  constexpr std::string_view kName = "PATH=";
  const auto entry = std::ranges::find(environment, kName, nameOfEntry);
  return entry != environment.end() ? std::string_view(*entry).substr(kName.size())
                                    : "/usr/local/bin:/usr/bin:/bin";
}

// Whether the child could run `path`, from its own working folder.
Status checkProgram(const std::string& path, const Command& command) {
  const bool isRelative = command.folder && !path.starts_with('/');
  const std::string ours = isRelative ? *command.folder + '/' + path : path;
  const auto [file, status] = infoAt(ours.c_str(), LastLink::Follow);
  if (status != 0) {
    return status;
  }
  return file.kind == FileKind::File ? statusOf(access(ours.c_str(), X_OK)) : EACCES;
}

// `posix_spawnp` would search our PATH, and under QEMU could not tell us that it had failed.
Result<std::string> findProgram(const Command& command, std::string_view searchPath) {
  const std::string& name = command.arguments.front();
  if (name.find('/') != std::string::npos) {
    return {name, checkProgram(name, command)};
  }
  Status failure = ENOENT;
  for (std::size_t start = 0; start <= searchPath.size() && !name.empty();) {
    const std::string folder(searchPath.substr(start, searchPath.find(':', start) - start));
    start += folder.size() + 1;
    std::string candidate = (folder.empty() ? "." : folder) + '/' + name;
    const Status status = checkProgram(candidate, command);
    if (status == 0) {
      return {std::move(candidate)};
    }
    failure = status == EACCES ? status : failure;
  }
  return {.status = failure};
}

std::vector<char*> nullTerminated(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& string : strings) {
    pointers.push_back(const_cast<char*>(string.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

// What the child does before it becomes the program. After a failure, each step does nothing.
class SpawnPlan {
public:
  SpawnPlan() { posix_spawn_file_actions_init(&actions_); }
  SpawnPlan(const SpawnPlan&) = delete;
  ~SpawnPlan() { posix_spawn_file_actions_destroy(&actions_); }

  // Gives our end, if it is a pipe.
  OwnedDescriptor connect(Descriptor stream, Channel channel) {
    if (channel == Channel::Inherited || status_ != 0) {
      return {};
    }
    OwnedDescriptor ours;
    OwnedDescriptor& theirs = childsEnds_[stream];
    if (channel == Channel::Empty) {
      theirs = check(openAt(AT_FDCWD, "/dev/null", O_RDWR));
    } else if (int ends[2]; pipe2(ends, O_CLOEXEC) == 0) {
      theirs = check(adopt(ends[stream == kStdin ? 0 : 1]));
      ours = check(adopt(ends[stream == kStdin ? 1 : 0]));
    } else {
      note(errno);
    }
    if (status_ == 0) {
      note(posix_spawn_file_actions_adddup2(&actions_, theirs.get(), stream));
    }
    if (stream == kStdin && ours.isOpen()) {
      note(statusOf(fcntl(ours.get(), F_SETFL, O_NONBLOCK)));
    }
    return ours;
  }

  void moveTo(const std::string& folder) {
    note(posix_spawn_file_actions_addchdir_np(&actions_, folder.c_str()));
  }

  Result<ProcessId> spawn(const std::string& program, const std::vector<std::string>& arguments,
                          const std::vector<std::string>& environment) {
    pid_t id = 0;
    if (status_ == 0) {
      note(posix_spawn(&id, program.c_str(), &actions_, nullptr, nullTerminated(arguments).data(),
                       nullTerminated(environment).data()));
    }
    return {id, status_};
  }

private:
  void note(Status status) { status_ = status_ != 0 ? status_ : status; }

  OwnedDescriptor check(Result<OwnedDescriptor> result) {
    note(result.status);
    return std::move(result.value);
  }

  posix_spawn_file_actions_t actions_;
  OwnedDescriptor childsEnds_[3];
  Status status_ = 0;
};

// If our parent has left SIGCHLD ignored, the kernel would throw each child's status away.
void keepStatusesOfChildren() {
  if (struct sigaction action{};
      sigaction(SIGCHLD, nullptr, &action) == 0 && action.sa_handler == SIG_IGN) {
    std::signal(SIGCHLD, SIG_DFL);
  }
}

int asShellsReport(int waitStatus) {
  return WIFSIGNALED(waitStatus) ? 128 + WTERMSIG(waitStatus) : WEXITSTATUS(waitStatus);
}

} // namespace

Result<Process> startProcess(const Command& command) {
  const std::vector<std::string> environment = environmentOf(command);
  const auto [program, found] = findProgram(command, searchPathIn(environment));
  if (found != 0) {
    return {.status = found};
  }
  SpawnPlan plan;
  Process process{.in = plan.connect(kStdin, command.in),
                  .out = plan.connect(kStdout, command.out),
                  .err = plan.connect(kStderr, command.err)};
  if (command.folder) {
    plan.moveTo(*command.folder);
  }
  keepStatusesOfChildren();
  const auto [id, status] = plan.spawn(program, command.arguments, environment);
  process.id = id;
  return {std::move(process), status};
}

Result<int> waitForProcess(ProcessId id) {
  int waitStatus = 0;
  while (waitpid(static_cast<pid_t>(id), &waitStatus, 0) < 0) {
    if (!shouldResumeWait()) {
      return {.status = errno};
    }
  }
  return {asShellsReport(waitStatus)};
}

std::optional<int> statusIfEnded(ProcessId id) {
  int waitStatus = 0;
  if (waitpid(static_cast<pid_t>(id), &waitStatus, WNOHANG) <= 0) {
    return std::nullopt;
  }
  return asShellsReport(waitStatus);
}

Status killProcess(ProcessId id) {
  return statusOf(kill(static_cast<pid_t>(id), SIGKILL));
}

} // namespace pavo::os
