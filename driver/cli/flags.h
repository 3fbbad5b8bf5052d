// The flags that a command takes.
#pragma once

#include "driver/commands/commands.h"

#include <functional>
#include <optional>

namespace CLI {
class App;
} // namespace CLI

namespace pavo::driver {

struct Flag {
  std::string name;
  std::optional<std::string> value;
};

class Flags {
public:
  enum class Shape : std::uint8_t { Alone, WithValue };
  using Action = Status (*)(const Options&);

  // `takes` is a set of Command::Takes. Parsing stores into `options`.
  Flags(unsigned takes, Options& options);
  ~Flags();

  // Nothing if there is no such flag.
  std::optional<Shape> shapeOf(const std::string& name) const;
  std::vector<std::string> longNames() const;
  std::string describe() const;

  llvm::Error parse(const std::vector<Flag>& flags);
  bool wantsHelp() const { return wantsHelp_; }
  // What a flag such as `--version` asks for in place of the command, or null.
  Action query() const { return query_; }

private:
  void addOutputFlags(Options& options);
  void addCodeFlags(Options& options);
  void addOptimiserFlags(Options& options);
  void addSourceFlags(Options& options);
  void addFormatFlags(Options& options);
  void addTestFlags(Options& options);
  void addServerFlags();
  void addLibraryFlags(unsigned takes, Options& options);
  void addHeaderFlags(Options& options);
  void addQueries();
  void startGroup(const std::string& title);

  // `store` says what is wrong with a value, or nothing. Any flag may repeat.
  void addValue(const std::string& name, const std::string& placeholder, const std::string& help,
                const std::function<std::string(const std::string&)>& store);
  void addText(const std::string& name, const std::string& placeholder, const std::string& help,
               const std::function<void(const std::string&)>& store);
  template <class T>
  void addChoice(const std::string& name, T& variable, const std::string& help,
                 const std::vector<std::pair<std::string, T>>& choices);

  std::unique_ptr<CLI::App> app_;
  bool wantsHelp_ = false;
  Action query_ = nullptr;
};

} // namespace pavo::driver
