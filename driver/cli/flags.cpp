// Declares each flag once, to CLI11, which then parses them and lays out their help. CLI11 is slow
// to compile and throws exceptions, so it stays within this file.
#include "driver/cli/flags.h"

#include "codegen/flow/pipeline.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace pavo::driver {
namespace {

constexpr std::size_t kHelpColumn = 30;

// CLI11 knows no long names with one dash or with `=`, so to it these have other names.
struct GccFlag {
  std::string_view usual;
  std::string_view internal; // one letter longer
};

// A name comes before any that it starts with.
constexpr GccFlag kGccFlags[] = {
    {"-MD", "--MD"}, {"-MF", "--MF"}, {"-Werror=all", "--Werror-all"}, {"-Werror", "--Werror"}};

std::string withCli11Dashes(const std::string& name) {
  const GccFlag* flag = std::ranges::find(kGccFlags, name, &GccFlag::usual);
  return flag != std::end(kGccFlags) ? std::string(flag->internal) : name;
}

std::string withUsualDashes(std::string text) {
  for (const auto& [usual, internal] : kGccFlags) {
    for (std::size_t at = 0; (at = text.find(internal, at)) != std::string::npos;) {
      text.replace(at, internal.size(), usual);
    }
  }
  return text;
}

} // namespace

Flags::~Flags() = default;

Flags::Flags(unsigned takes, Options& options) : app_(std::make_unique<CLI::App>()) {
  app_->set_help_flag();
  if ((takes & Command::OutputFlags) != 0) {
    addOutputFlags(options);
  }
  if ((takes & Command::CodeFlags) != 0) {
    addCodeFlags(options);
    addOptimiserFlags(options);
  }
  if ((takes & Command::SourceFlags) != 0) {
    addSourceFlags(options);
  }
  if ((takes & Command::FormatFlags) != 0) {
    addFormatFlags(options);
  }
  if ((takes & Command::TestFlags) != 0) {
    addTestFlags(options);
  }
  if ((takes & Command::ServerFlags) != 0) {
    addServerFlags();
  }
  if ((takes & Command::LibraryFlags) != 0) {
    addLibraryFlags(takes, options);
  }
  if ((takes & Command::HeaderFlags) != 0) {
    addHeaderFlags(options);
  }
  addQueries();
}

void Flags::addValue(const std::string& name, const std::string& placeholder,
                     const std::string& help,
                     const std::function<std::string(const std::string&)>& store) {
  const auto storeEach = [name, store](const CLI::results_t& values) {
    for (const std::string& value : values) {
      if (const std::string problem = store(value); !problem.empty()) {
        throw CLI::ValidationError(name, problem);
      }
    }
    return true;
  };
  app_->add_option(name, storeEach, help)->type_name(placeholder)->take_all();
}

void Flags::addText(const std::string& name, const std::string& placeholder,
                    const std::string& help, const std::function<void(const std::string&)>& store) {
  addValue(name, placeholder, help, [placeholder, store](const std::string& value) {
    store(value);
    return value.empty() ? placeholder + " is empty" : "";
  });
}

template <class T>
void Flags::addChoice(const std::string& name, T& variable, const std::string& help,
                      const std::vector<std::pair<std::string, T>>& choices) {
  const std::string words = llvm::join(llvm::make_first_range(choices), "|");
  addValue(name, words, help, [&variable, choices, words](const std::string& value) {
    for (const auto& [word, choice] : choices) {
      if (word == value) {
        variable = choice;
        return std::string();
      }
    }
    return fmt::format("`{}` is not one of {}", value, words);
  });
}

void Flags::addOutputFlags(Options& options) {
  startGroup("Output");
  addText("-o", "OUT", "write to OUT, or to stdout if it is `-`",
          [&](const std::string& path) { options.output = path; });
  addChoice("--emit", options.emit, "stop after this phase; text goes to stdout unless -o is given",
            {{"expanded", Emit::Expanded},
             {"core", Emit::Core},
             {"flow", Emit::Flow},
             {"llvm", Emit::Llvm},
             {"asm", Emit::Assembly},
             {"obj", Emit::Object},
             {"exe", Emit::Executable},
             {"lib", Emit::Library}});
  app_->add_flag("--MD", options.wantsDepfile, "also write a depfile, named like OUT with .d");
  addText("--MF", "FILE", "also write a depfile, named FILE", [&](const std::string& path) {
    options.wantsDepfile = true;
    options.depfile = path;
  });
}

void Flags::addCodeFlags(Options& options) {
  startGroup("Code");
  addChoice("-O", options.backend.level, "how hard to optimise (default: 2)",
            {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}});
  app_->add_flag("-g", options.debugInfo, "add debug information, and let `trace` print");
  app_->add_flag("--remarks", options.remarks, "say which updates in loops may copy, and why");
  addValue("--target", "TRIPLE", "compile for this machine", [&](const std::string& spelling) {
    if (const codegen::Target* target = codegen::findTarget(spelling)) {
      options.backend.target = target;
      return std::string();
    }
    const auto triples = llvm::map_range(codegen::allTargets(), [](const codegen::Target& target) {
      return llvm::StringRef(target.triple);
    });
    return fmt::format("unknown target `{}`; the targets are {}", spelling,
                       llvm::join(triples, ", "));
  });
  addText("--cpu", "NAME|native", "use this CPU's instructions (default: run on any)",
          [&](const std::string& name) { options.backend.cpu = name; });
  addValue("-j", "N", "compile on N threads (default: one a core)", [&](const std::string& text) {
    const bool isCount = llvm::to_integer(text, options.threads, 10) && options.threads > 0;
    return isCount ? "" : "`" + text + "` is not a number of threads";
  });
  app_->add_flag("--no-cache", options.avoidsCache, "neither read nor write the cache");
}

void Flags::addOptimiserFlags(Options& options) {
  const auto addPassList = [this](const std::string& name, const std::string& help, auto& chosen,
                                  bool onlyOptional) {
    addValue(name, "PASS", help, [&chosen, onlyOptional](const std::string& pass) {
      std::vector<llvm::StringRef> names;
      for (const flow::PassInfo& each : flow::allPasses()) {
        if (each.isOptional || !onlyOptional) {
          names.emplace_back(each.name);
        }
      }
      if (onlyOptional) {
        names.insert(names.end(), {kColdCode, kLlvmPasses});
      }
      chosen.insert(pass);
      return llvm::is_contained(names, pass)
                 ? ""
                 : fmt::format("`{}` is not one of {}", pass, llvm::join(names, ", "));
    });
  };
  startGroup("Checking the optimiser");
  addPassList("--print-after", "print the flow graph to stderr after this pass",
              options.printedPasses, false);
  addPassList("--disable-pass", "leave this pass out", options.disabledPasses, true);
  app_->add_flag("--verify-each", options.verifiesEachPass,
                 "verify the flow graph after every pass");
  app_->add_flag("--check-ownership", options.checksOwnership,
                 "make the program stop if it reads a moved value");
}

void Flags::addSourceFlags(Options& options) {
  startGroup("Source");
  addText("-I", "DIR", "look for modules here, before the standard library",
          [&](const std::string& folder) { options.frontend.importFolders.push_back(folder); });
  addText("--feature", "NAME", "make (feature? NAME) hold",
          [&](const std::string& name) { options.frontend.features.push_back(name); });
  addValue("--macro-steps", "N", "let macros take this many steps", [&](const std::string& text) {
    std::int64_t& steps = options.frontend.macroSteps;
    const bool isCount = llvm::to_integer(text, steps, 10) && steps > 0;
    return isCount ? "" : "`" + text + "` is not a whole number from 1 to 2^63 - 1";
  });
  startGroup("Reports");
  app_->add_flag("-w", options.frontend.dropsWarnings, "give no warnings");
  app_->add_flag("--Werror", options.frontend.promotesWarnings, "make the older warnings errors");
  const auto promoteAll = [&options] {
    options.frontend.promotesWarnings = true;
    options.frontend.promotesNewerWarnings = true;
  };
  app_->add_flag_callback("--Werror-all", promoteAll, "make every warning an error");
  addChoice("--diagnostics", options.diagnostics, "write diagnostics for people, or for tools",
            {{"text", DiagnosticFormat::Text}, {"json", DiagnosticFormat::Json}});
  addChoice("--color", options.color, "colour diagnostics (default: on a terminal)",
            {{"auto", ColorChoice::Auto},
             {"always", ColorChoice::Always},
             {"never", ColorChoice::Never}});
  app_->add_flag("--time-report", options.timeReport,
                 "print each phase's and pass's time to stderr");
}

void Flags::addFormatFlags(Options& options) {
  startGroup("Formatting");
  app_->add_flag("--check", options.onlyChecksFormat,
                 "only list the files that `fmt` would change");
}

void Flags::addTestFlags(Options& options) {
  startGroup("Testing");
  addValue("--filter", "WORD", "only run the tests whose names hold WORD",
           [&](const std::string& word) {
             options.frontend.testFilter = word;
             return "";
           });
}

// The protocol lets an editor add these to the command that starts a server.
void Flags::addServerFlags() {
  startGroup("Serving");
  app_->add_flag_callback("--stdio", [] {}, "speak on stdin and stdout, as `lsp` always does");
  addText("--clientProcessId", "PID", "ignored: `lsp` ends when its stdin does",
          [](const std::string&) {});
}

void Flags::addLibraryFlags(unsigned takes, Options& options) {
  codegen::LibraryOptions& libraries = options.libraries;
  startGroup("C libraries");
  addText("-l", "NAME", "link with the library libNAME",
          [&](const std::string& name) { libraries.names.push_back(name); });
  addText("-L", "DIR", "look for libraries here, before the usual folders",
          [&](const std::string& folder) { libraries.folders.push_back(folder); });
  addText("--link", "FILE", "link with this object or library",
          [&](const std::string& path) { libraries.files.push_back(path); });
  if ((takes & Command::CodeFlags) != 0) {
    app_->add_flag("--dynamic", libraries.isDynamic, "use shared libraries");
  }
}

void Flags::addHeaderFlags(Options& options) {
  startGroup("C headers");
  addText("--only", "PREFIX", "bind only the names that start so",
          [&](const std::string& prefix) { options.prefixes.push_back(prefix); });
  if (!shapeOf("-I")) { // the list of every flag has it already
    addText("-I", "DIR", "look for headers here, before the system's",
            [&](const std::string& folder) { options.frontend.importFolders.push_back(folder); });
  }
}

void Flags::addQueries() {
  const auto add = [this](const std::string& name, const std::string& help, Action action) {
    app_->add_flag_callback(name, [this, action] { query_ = action; }, help);
  };
  startGroup("Information");
  add("--print-targets", "list the targets, and which are installed", printTargets);
  add("--print-target", "print the triple of the chosen target", printTarget);
  add("--print-builtins", "print the reference of the builtins, in Markdown", printBuiltins);
  add("--version", "print the version", printVersion);
  app_->add_flag("-h,--help", wantsHelp_, "print this help");
}

void Flags::startGroup(const std::string& title) {
  app_->option_defaults()->group(title);
}

std::optional<Flags::Shape> Flags::shapeOf(const std::string& name) const {
  const CLI::Option* option = app_->get_option_no_throw(withCli11Dashes(name));
  if (option == nullptr) {
    return std::nullopt;
  }
  return option->get_items_expected_min() > 0 ? Shape::WithValue : Shape::Alone;
}

std::vector<std::string> Flags::longNames() const {
  std::vector<std::string> names;
  for (const CLI::Option* option : app_->get_options()) {
    for (const std::string& name : option->get_lnames()) {
      names.push_back(withUsualDashes("--" + name));
    }
  }
  return names;
}

std::string Flags::describe() const {
  CLI::Formatter formatter;
  formatter.column_width(kHelpColumn);
  std::string text = formatter.make_groups(app_.get(), CLI::AppFormatMode::Normal);
  text = llvm::join(llvm::split(text, "\n\n\n"), "\n\n");
  // Keeps the columns straight.
  for (const GccFlag& flag : kGccFlags) {
    if (const std::size_t at = text.find(flag.internal); at != std::string::npos) {
      text.insert(text.find("  ", at), " ");
    }
  }
  return withUsualDashes(text);
}

llvm::Error Flags::parse(const std::vector<Flag>& flags) {
  std::vector<std::string> arguments; // last first, as CLI11 wants them
  for (const Flag& flag : llvm::reverse(flags)) {
    if (flag.value) {
      arguments.push_back(*flag.value);
    }
    arguments.push_back(withCli11Dashes(flag.name));
  }
  try {
    app_->parse(arguments);
  } catch (const CLI::ParseError& error) {
    return llvm::createStringError(withUsualDashes(error.what()));
  }
  return llvm::Error::success();
}

} // namespace pavo::driver
