#include "driver/depfile.h"

namespace pavo::driver {
namespace {

std::string escapeForMake(llvm::StringRef path) {
  std::string text;
  std::size_t backslashes = 0;
  for (const char letter : path) {
    if (llvm::StringRef(" \t#:").contains(letter)) {
      // Backslashes are special only just before such a letter.
      text.append(backslashes + 1, '\\');
    } else if (letter == '$') {
      text += '$';
    }
    backslashes = letter == '\\' ? backslashes + 1 : 0;
    text += letter;
  }
  return text;
}

} // namespace

llvm::Expected<std::string> formatDepfile(const std::string& output,
                                          std::span<const std::string> inputs) {
  const auto hasLineBreak = [](llvm::StringRef path) { return path.contains('\n'); };
  if (hasLineBreak(output) || llvm::any_of(inputs, hasLineBreak)) {
    return llvm::createStringError("a depfile cannot name a path that holds a line break");
  }
  std::string text = escapeForMake(output) + ":";
  for (const std::string& input : inputs) {
    text += " \\\n  " + escapeForMake(input);
  }
  text += "\n";
  // An empty rule for each module keeps make going after the module is deleted.
  for (const std::string& module : inputs.subspan(1)) {
    text += "\n" + escapeForMake(module) + ":\n";
  }
  return text;
}

} // namespace pavo::driver
