// pavoc test PATH...
// Each file that has tests becomes a program of its own. If a test ends that program, as a stack
// overflow does, it is started again for the tests that are left.
#include "codegen/link/memory_file.h"
#include "driver/cached_program.h"
#include "driver/commands/commands.h"
#include "driver/system/emulator.h"
#include "driver/system/output.h"
#include "driver/system/source_files.h"
#include "runtime/process/test_journal.h"
#include "runtime/syntax/decode.h"
#include "runtime/syntax/lexer.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>

#include <algorithm>
#include <cstdlib>
#include <fcntl.h>
#include <set>

namespace pavo::driver {
namespace {

struct Tally {
  std::size_t passed = 0;
  std::size_t failed = 0;
};

// All that can be told of a file with errors.
bool mentionsTest(std::string_view bytes) {
  const std::string text = syntax::decodeSource(bytes).text;
  syntax::Lexer lexer(text);
  std::string_view previous;
  for (syntax::Token token = lexer.next(); token.kind != syntax::TokenKind::End;
       token = lexer.next()) {
    if (std::exchange(previous, token.text) == "(" && token.text == "deftest") {
      return true;
    }
  }
  return false;
}

// The headings of a file's tests, which macros may have made. Nothing if the file has errors.
std::optional<std::vector<std::string>> findTests(const Options& options) {
  FrontendOptions quiet = frontendOptionsFor(options);
  quiet.dropsWarnings = true;
  Disk disk;
  Frontend frontend(disk, quiet);
  return frontend.load(options.file) ? std::optional(frontend.tests()) : std::nullopt;
}

// A file that the programs which we start can open by its path.
llvm::Expected<codegen::MemoryFile> createSharedFile(const std::string& label,
                                                     std::string_view contents) {
  llvm::Expected<codegen::MemoryFile> file = codegen::MemoryFile::create(label, contents);
  if (file) {
    fcntl(file->descriptor(), F_SETFD, 0);
  }
  return file;
}

struct Run {
  std::string marks;  // from its journal
  std::string ending; // in words; empty for status 0
};

llvm::Expected<Run> runTestsFrom(std::size_t first, llvm::ArrayRef<llvm::StringRef> command,
                                 const codegen::Target& target) {
  llvm::Expected<codegen::MemoryFile> journal = createSharedFile("journal", "");
  if (!journal) {
    return journal.takeError();
  }
  setenv(journal::kPathVariable, pathForChild(*journal, target).c_str(), 1);
  setenv(journal::kSkippedVariable, std::to_string(first).c_str(), 1);
  const std::optional<llvm::StringRef> noInput[] = {"", std::nullopt, std::nullopt};
  std::string problem;
  bool hasNotStarted = false;
  const int status = llvm::sys::ExecuteAndWait(command.front(), command, std::nullopt, noInput, 0,
                                               0, &problem, &hasNotStarted);
  if (hasNotStarted) {
    return llvm::createStringError("cannot start the tests: " + problem);
  }
  llvm::Expected<std::string> marks = journal->read();
  if (!marks) {
    return marks.takeError();
  }
  return Run{*marks, status > 0 ? fmt::format("status {}", status) : problem};
}

llvm::Error runProgram(const Options& options, const std::vector<std::string>& tests,
                       llvm::ArrayRef<llvm::StringRef> command, Tally& tally) {
  for (std::size_t done = 0; done < tests.size();) {
    llvm::Expected<Run> run = runTestsFrom(done, command, options.target());
    if (!run) {
      return run.takeError();
    }
    const std::size_t started = std::ranges::count(run->marks, journal::kStarted);
    const std::size_t passed = std::ranges::count(run->marks, journal::kPassed);
    done = std::min(done + started, tests.size());
    tally.passed += passed;
    tally.failed += started - passed;

    const std::string ending = run->ending.empty() ? "status 0" : run->ending;
    if (run->marks.ends_with(journal::kStarted)) {
      if (llvm::Error error = writeStdout(
              fmt::format("{}\nit ended the program ({})\n", tests[done - 1], ending))) {
        return error;
      }
    } else if (done < tests.size() || !run->ending.empty()) {
      tally.failed += std::max<std::size_t>(tests.size() - done, 1);
      return writeStdout(fmt::format("FAIL {}: the program ended {} its tests ({})\n", options.file,
                                     done < tests.size() ? "before" : "after", ending));
    }
  }
  return llvm::Error::success();
}

// `emulator` is empty for this machine.
llvm::Error testFile(const Options& options, bool isNamed, const std::string& emulator,
                     Tally& tally) {
  const std::string& path = options.file;
  if (!llvm::sys::fs::is_regular_file(path)) {
    return llvm::createStringError("`" + path + "` is neither a regular file nor a folder");
  }
  const std::optional<std::vector<std::string>> tests = findTests(options);
  if (tests ? tests->empty() : !isNamed && !mentionsTest(Disk().read(path).bytes)) {
    return llvm::Error::success();
  }
  Session session(options);
  std::string bytes;
  if (findOrBuildProgram(session, bytes) != Status::Success || !tests) {
    tally.failed += tests ? tests->size() : 1;
    return writeStdout(fmt::format("FAIL {}: it does not compile\n", path));
  }
  session.reportTimes();
  llvm::Expected<codegen::MemoryFile> program =
      createSharedFile(llvm::sys::path::stem(path).str(), bytes);
  if (!program) {
    return program.takeError();
  }
  const std::string programPath = pathForChild(*program, options.target());
  const llvm::StringRef command[] = {emulator, programPath};
  return runProgram(options, *tests, llvm::ArrayRef(command).drop_front(emulator.empty() ? 1 : 0),
                    tally);
}

} // namespace

Status testCommand(const Options& options) {
  std::string emulator;
  if (&options.target() != &codegen::hostTarget()) {
    if (llvm::Error error = prepareEmulator(options.target()).moveInto(emulator)) {
      return fail(std::move(error));
    }
  }
  Options oneFile = options;
  oneFile.frontend.runsTests = true;
  Tally tally;
  const auto countIfFailed = [&tally](llvm::Error error) {
    tally.failed += statusOf(std::move(error)) != Status::Success ? 1 : 0;
  };
  std::set<std::string> tested;
  for (const std::string& operand :
       options.files.empty() ? std::vector<std::string>{"."} : options.files) {
    std::vector<std::string> paths;
    countIfFailed(sourcesAt(operand).moveInto(paths));
    for (const std::string& path : paths) {
      oneFile.file = llvm::sys::path::remove_leading_dotslash(path);
      if (tested.insert(Disk::realFolder(path)).second) {
        countIfFailed(testFile(oneFile, path == operand, emulator, tally));
      }
    }
  }
  const std::string& filter = options.frontend.testFilter;
  if (tally.passed + tally.failed == 0) {
    fail(filter.empty() ? "no tests were found" : "no test has `" + filter + "` in its name");
  }
  const Status written =
      statusOf(writeStdout(fmt::format("{} passed, {} failed\n", tally.passed, tally.failed)));
  return tally.passed > 0 && tally.failed == 0 ? written : Status::Failure;
}

} // namespace pavo::driver
