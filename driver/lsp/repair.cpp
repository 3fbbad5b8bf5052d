// A `(` that starts a line is taken to start a toplevel form, which confines a missing bracket or
// quote to the form that lacks it. Once brackets pair up, what the reader objects to is blanked
// out.
#include "driver/lsp/repair.h"

#include "driver/lsp/position.h"
#include "runtime/syntax/lexer.h"
#include "runtime/syntax/reader.h"

#include <algorithm>

namespace pavo::editor {
namespace {

// Blanking one thing can spoil another, as a map is left with an odd key.
constexpr int kMostRepairRounds = 8;

std::vector<syntax::Range> findFaults(std::string_view text) {
  struct Collector final : syntax::Listener {
    OriginId locate(syntax::Range) override { return 0; }
    void error(syntax::Problem problem) override { faults.push_back(problem.range); }

    std::vector<syntax::Range> faults;
  } collector;
  syntax::readAll(text, collector);
  return std::move(collector.faults);
}

std::string balanceForm(std::string text) {
  using enum syntax::TokenKind;
  const auto blank = [&](std::size_t begin, std::size_t end) {
    std::fill(text.begin() + begin, text.begin() + end, ' ');
  };
  std::vector<syntax::Range> openers;
  std::string closers;
  std::size_t end = 0; // of the last token, comments aside
  std::size_t base = 0;
  syntax::Lexer lexer(text);
  for (syntax::Token token = lexer.next(); token.kind != End; token = lexer.next()) {
    const syntax::Range range{base + token.range.begin, base + token.range.end};
    if (token.isUnclosed && token.kind != Char) {
      base = text.find('"', range.begin) + 1;
      blank(range.begin, base);
      lexer = syntax::Lexer(std::string_view(text).substr(base));
      continue;
    }
    end = token.kind == Comment ? end : range.end;
    if (token.kind == Open) {
      openers.push_back(range);
      closers += syntax::closerOf(token);
    } else if (token.kind == Close) {
      const std::size_t match = closers.rfind(token.text);
      if (match == std::string::npos) {
        blank(range.begin, range.end);
        continue;
      }
      for (std::size_t index = match + 1; index < openers.size(); ++index) {
        blank(openers[index].begin, openers[index].end);
      }
      openers.resize(match);
      closers.resize(match);
    }
  }
  std::ranges::reverse(closers);
  return text.insert(end, closers);
}

std::string balance(std::string_view text) {
  std::string balanced;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find("\n("), text.size() - 1) + 1;
    balanced += balanceForm(std::string(text.substr(0, length)));
    text.remove_prefix(length);
  }
  return balanced;
}

} // namespace

std::string blankOut(std::string_view text, std::vector<syntax::Range> ranges) {
  std::ranges::sort(ranges, {}, &syntax::Range::begin);
  std::string result;
  std::size_t done = 0;
  for (const syntax::Range range : ranges) {
    for (; done < range.end; ++done) {
      if (done < range.begin || text[done] == '\n') {
        result += text[done];
      } else {
        result.append(countUnits(text.substr(done, 1)), ' ');
      }
    }
  }
  return result.append(text.substr(done));
}

std::string repair(std::string text) {
  for (int round = 0; round < kMostRepairRounds; ++round) {
    std::vector<syntax::Range> faults = findFaults(text);
    if (faults.empty()) {
      return text;
    }
    text = balance(round == 0 ? text : blankOut(text, std::move(faults)));
  }
  return "";
}

} // namespace pavo::editor
