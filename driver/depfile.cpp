#include "driver/depfile.h"

namespace pavo::driver {
namespace {

enum class Side : bool { Target, Prerequisite };

// How many times make takes one level of escapes off this letter as it reads a rule.
int timesUnescaped(char letter, Side side) {
  switch (letter) {
  case ' ':
  case '\t':
  case '#':
  case ':':
    return 1;
  case '|':
    return side == Side::Prerequisite ? 1 : 0;
  case ';': // it looks for a recipe both before and after it expands variables
    return 2;
  default:
    return 0;
  }
}

std::string escapeForMake(llvm::StringRef path, Side side) {
  std::string text;
  std::size_t backslashes = 0;
  for (const char letter : path) {
    // Backslashes are special only just before a special letter.
    for (int time = timesUnescaped(letter, side); time > 0; --time) {
      text.append(backslashes + 1, '\\');
      backslashes = 2 * backslashes + 1;
    }
    if (letter == '$') {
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
  std::string text = escapeForMake(output, Side::Target) + ":";
  for (const std::string& input : inputs) {
    text += " \\\n  " + escapeForMake(input, Side::Prerequisite);
  }
  text += "\n";
  // An empty rule for each module keeps make going after the module is deleted.
  for (const std::string& module : inputs.subspan(1)) {
    text += "\n" + escapeForMake(module, Side::Target) + ":\n";
  }
  return text;
}

} // namespace pavo::driver
