// The key is the command, and whatever else is known before any file is read. The entry has the
// transcript of the reading, which must still hold, then the diagnostics, then the executable.
#include "driver/cached_program.h"

#include "driver/cache/stamps.h"
#include "driver/pipeline.h"
#include "driver/system/installation.h"
#include "driver/system/output.h"

#include <llvm/ADT/StringExtras.h>

namespace pavo::driver {
namespace {

// In no transcript, and in no diagnostics as they are kept.
constexpr char kSeparator = '\0';

// Empty if the program is not to be cached.
std::string keyOf(const Session& session) {
  const Options& options = session.options();
  llvm::Expected<codegen::Backend> backend = codegen::Backend::create(options.backend);
  if (!backend) {
    llvm::consumeError(backend.takeError());
    return "";
  }
  if (session.cache() == nullptr || !options.printedPasses.empty()) {
    return "";
  }
  std::vector<std::string> words = {options.frontend.runsTests ? "tests" : "program",
                                    Disk::realFolder(""),
                                    options.file,
                                    backend->describe(),
                                    stampOfFolder(runtimeFolder(options.target())),
                                    colorOfStderr(options.color) == Color::On ? "colour" : "plain"};
  llvm::append_range(words, options.flagWords);
  return llvm::join(words, llvm::StringRef(&kSeparator, 1));
}

} // namespace

Status findOrBuildProgram(Session& session, std::string& executable) {
  const std::string key = keyOf(session);
  if (key.empty()) {
    return runPipeline(session, executable);
  }
  if (const std::optional<std::string> entry = session.cache()->find(key)) {
    const auto [transcript, rest] = llvm::StringRef(*entry).split(kSeparator);
    if (session.recording().agreesWith(transcript)) {
      const auto [diagnostics, bytes] = rest.split(kSeparator);
      writeStderr(llvm::fromHex(diagnostics));
      executable = bytes.str();
      session.endPhase("cached program");
      return Status::Success;
    }
  }
  const Status status = runPipeline(session, executable);
  if (status == Status::Success) {
    session.cache()->keep(key, session.recording().transcript() + kSeparator +
                                   llvm::toHex(session.shown()) + kSeparator + executable);
  }
  return status;
}

} // namespace pavo::driver
