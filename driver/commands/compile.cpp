// pavoc FILE
#include "driver/commands/commands.h"
#include "driver/depfile.h"
#include "driver/foreign/header.h"
#include "driver/pipeline.h"
#include "driver/system/output.h"

#include <filesystem>
#include <unistd.h>

namespace pavo::driver {
namespace {

bool isText(Emit emit) {
  return emit < Emit::Object;
}

std::string outputPath(const Options& options) {
  if (!options.output.empty()) {
    return options.output;
  }
  if (isText(options.emit)) {
    return std::string(kStdoutPath);
  }
  const std::string stem = std::filesystem::path(options.file).stem();
  if (options.emit == Emit::Library) {
    return "lib" + stem + ".a";
  }
  const std::string name = options.emit == Emit::Object
                               ? stem + ".o"
                               : stem + std::string(options.target().system->executableSuffix);
  return name == kStdoutPath ? "./" + name : name;
}

// Empty if none is wanted.
std::string depfilePath(const Options& options, const std::string& output) {
  if (!options.wantsDepfile || !options.depfile.empty()) {
    return options.depfile;
  }
  return std::filesystem::path(output).replace_extension(".d");
}

Status checkDestinations(const Options& options, const std::string& output,
                         const std::string& depfile) {
  if (options.emit == Emit::Library) {
    if (output == kStdoutPath) {
      return failUsage("a library needs an output file, to have its header beside it");
    }
    const std::string header = headerPathFor(output);
    if (isSameFile(header, output) || (!depfile.empty() && isSameFile(header, depfile))) {
      return failUsage("`" + header + "` is where the library's header goes");
    }
  }
  if (output != kStdoutPath) {
    const bool collide = !depfile.empty() && isSameFile(output, depfile);
    return collide ? failUsage("`" + output + "` is both the output and the depfile")
                   : Status::Success;
  }
  if (!depfile.empty()) {
    return failUsage("a depfile needs an output file to describe; name one with -o");
  }
  if (!isText(options.emit) && isatty(STDOUT_FILENO) != 0) {
    return failUsage("refusing to write binary output to a terminal");
  }
  return Status::Success;
}

// The modules are known only once the program is loaded.
Status checkSparesInputs(const Session& session, const std::string& path, const char* flag) {
  for (const std::string& input : session.inputs()) {
    if (path != kStdoutPath && isSameFile(input, path)) {
      return failUsage("refusing to overwrite the input `" + input + "`; name another file with " +
                       flag);
    }
  }
  return Status::Success;
}

Status writeDepfile(const Session& session, const std::string& path, const std::string& output) {
  if (const Status status = checkSparesInputs(session, path, "-MF"); status != Status::Success) {
    return status;
  }
  llvm::Expected<std::string> text = formatDepfile(output, session.inputs());
  return statusOf(text ? writeOutput(path, *text, FileKind::Data) : text.takeError());
}

Status writeHeader(const Session& session, const std::string& path) {
  if (const Status status = checkSparesInputs(session, path, "-o"); status != Status::Success) {
    return status;
  }
  const std::string text = makeHeader(session.linkage(), session.libraries().found());
  return statusOf(writeOutput(path, text, FileKind::Data));
}

} // namespace

Status compileCommand(const Options& options) {
  const std::string output = outputPath(options);
  const std::string depfile = depfilePath(options, output);
  Session session(options);
  std::string bytes;

  Status status = checkDestinations(options, output, depfile);
  if (status == Status::Success) {
    status = runPipeline(session, bytes);
  }
  if (status == Status::Success) {
    status = checkSparesInputs(session, output, "-o");
  }
  // The output goes last, so that it is never newer than a depfile that could not be written.
  if (status == Status::Success && !depfile.empty()) {
    status = writeDepfile(session, depfile, output);
  }
  if (status == Status::Success && options.emit == Emit::Library) {
    status = writeHeader(session, headerPathFor(output));
  }
  if (status == Status::Success) {
    const FileKind kind = options.emit == Emit::Executable ? FileKind::Executable : FileKind::Data;
    status = statusOf(writeOutput(output, bytes, kind));
    session.endPhase("write");
    session.reportTimes();
  }
  return status;
}

} // namespace pavo::driver
