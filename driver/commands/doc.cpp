// pavoc doc NAME|FILE
#include "driver/commands/commands.h"
#include "driver/doc/manual.h"
#include "driver/system/output.h"

namespace pavo::driver {

Status docCommand(const Options& options) {
  Manual manual(options);
  const bool isFile = options.file.ends_with(".pavo");
  llvm::Expected<std::string> text =
      isFile ? manual.pageOf(options.file) : manual.lookUp(options.file);
  return text ? statusOf(writeStdout(*text)) : fail(text.takeError());
}

} // namespace pavo::driver
