// The effects that run other programs. A failure names the program as its path.
#include "runtime/builtins/define.h"
#include "runtime/builtins/handles.h"
#include "runtime/builtins/support.h"
#include "runtime/builtins/system_names.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/value/name.h"

namespace pavo::builtins {
namespace {

// The arguments of `process-run` or `process-start`. Each step gives `nil` or a thrown value.
class ProcessRequest {
public:
  Value read(Value argv, std::optional<Value> options) {
    if (countOf(argv) == 0) {
      return errors::collectionEmpty();
    }
    program_ = seq::get(argv, 0);
    Value outcome;
    for (Int i = 0; i < countOf(argv) && !outcome.isThrown(); ++i) {
      outcome = readText(seq::get(argv, i), command_.arguments.emplace_back());
    }
    for (Int i = 0; options && i < countOf(*options) && !outcome.isThrown(); ++i) {
      outcome = readOption(sorted::keyAt(*options, i), sorted::valueAt(*options, i));
    }
    return outcome;
  }

  // `in` and `err` are the channels for when the options do not decide them.
  os::Result<os::Process> start(os::Channel in, os::Channel err) {
    using enum os::Channel;
    command_.in = input_ ? Piped : inherits_ ? Inherited : in;
    command_.out = inherits_ ? Inherited : Piped;
    command_.err = inherits_ ? Inherited : err;
    io::flush();
    os::Result<os::Process> process;
    onFileSystem([&] {
      process = os::startProcess(command_);
      return process.status;
    });
    return process;
  }

  Value program() const { return program_; }
  std::optional<std::string_view> input() const { return input_; }

private:
  Value readText(Value string, std::string& octets) const {
    if (!string.is(Kind::String)) {
      return errors::type(Kind::String, string);
    }
    octets = nameForSystem(string);
    if (octets.find('\0') != std::string::npos) {
      return errors::io(program_, "An argument or a variable cannot hold a NUL");
    }
    return Value::nil();
  }

  Value readOption(Value key, Value value) {
    const auto is = [&](Value name) {
      return key.is(Kind::Keyword) && key.payload == name.payload;
    };
    if (is("in"_kw)) {
      return readInput(value);
    }
    if (is("env"_kw)) {
      return readEnvironment(value);
    }
    if (is("dir"_kw)) {
      return readFolder(value);
    }
    if (is("inherit"_kw)) {
      inherits_ = value.isTruthy();
      return Value::nil();
    }
    return errors::lookup(key);
  }

  Value readInput(Value input) {
    if (!input.is(Kind::String) && !input.is(Kind::Bytes)) {
      return errors::type(Kind::String, input);
    }
    input_ = flatten(input);
    return Value::nil();
  }

  Value readEnvironment(Value variables) {
    if (!variables.is(Kind::Map)) {
      return errors::type(Kind::Map, variables);
    }
    Value outcome;
    for (Int i = 0; i < countOf(variables) && !outcome.isThrown(); ++i) {
      outcome = readVariable(sorted::keyAt(variables, i), sorted::valueAt(variables, i));
    }
    return outcome;
  }

  Value readVariable(Value key, Value value) {
    std::string name;
    std::string text;
    if (const Value outcome = readText(key, name); outcome.isThrown()) {
      return outcome;
    }
    if (name.empty() || name.find('=') != std::string::npos) {
      return errors::io(program_, "The name of a variable cannot be empty, or hold a `=`");
    }
    const Value outcome = readText(value, text);
    command_.environment.push_back(name + '=' + text);
    return outcome;
  }

  // It is tried here, as the child could not say whether the folder or the program was at fault.
  Value readFolder(Value path) {
    if (!path.is(Kind::String)) {
      return errors::type(Kind::String, path);
    }
    const auto tryFolder = [&](const std::string& name) {
      command_.folder = name;
      const std::string inside = name.empty() ? name : name + "/.";
      return os::infoAt(inside.c_str(), os::LastLink::Follow).status;
    };
    return nilOrError(path, atPath(path, tryFolder));
  }

  Value program_;
  os::Command command_;
  std::optional<std::string_view> input_;
  bool inherits_ = false;
};

Value runProcess(Value argv, std::optional<Value> options) {
  ProcessRequest request;
  if (const Value outcome = request.read(argv, options); outcome.isThrown()) {
    return outcome;
  }
  auto [process, started] = request.start(os::Channel::Empty, os::Channel::Piped);
  if (started != 0) {
    return ioError(request.program(), started);
  }
  const auto [transcript, status] = io::runToEnd(std::move(process), request.input().value_or(""));
  if (status != 0) {
    return ioError(request.program(), status);
  }
  const Value entries[] = {"err"_kw,    text::makeBytes(transcript.err),
                           "out"_kw,    text::makeBytes(transcript.out),
                           "status"_kw, Value::integer(transcript.status)};
  return sorted::makeMap(entries);
}

Value handleOrNil(io::Stream* stream) {
  return stream != nullptr ? makeHandle(stream) : Value::nil();
}

Value startProcess(Value argv, std::optional<Value> options) {
  ProcessRequest request;
  if (const Value outcome = request.read(argv, options); outcome.isThrown()) {
    return outcome;
  }
  auto [process, started] = request.start(os::Channel::Piped, os::Channel::Inherited);
  if (started != 0) {
    return ioError(request.program(), started);
  }
  io::Child* child = io::Child::adopt(std::move(process), text::toStdString(request.program()));
  const Value entries[] = {"in"_kw,      handleOrNil(child->in()),
                           "out"_kw,     handleOrNil(child->out()),
                           "process"_kw, makeHandle(child)};
  const os::Status status = request.input() ? child->giveOnly(*request.input()) : 0;
  return status == 0 ? sorted::makeMap(entries) : ioError(request.program(), status);
}

// Calls `action` with the child in a map that `process-start` gave.
template <class Action>
Value withChild(Value process, Action action) {
  io::Child* child = asChild(sorted::find(process, "process"_kw).value_or(Value::nil()));
  return child != nullptr ? action(*child) : errors::type("process"_kw, process);
}

Value waitForProcess(Value process) {
  return withChild(process, [](io::Child& child) {
    const auto [ending, status] = child.wait();
    return status == 0 ? Value::integer(ending) : ioError(text::makeString(child.name()), status);
  });
}

Value killProcess(Value process) {
  return withChild(process, [](io::Child& child) {
    return nilOrError(text::makeString(child.name()), child.kill());
  });
}

} // namespace

PAVO_DEFINE(ProcessRun, runProcess);
PAVO_DEFINE(ProcessStart, startProcess);
PAVO_DEFINE(ProcessWait, waitForProcess);
PAVO_DEFINE(ProcessKill, killProcess);

} // namespace pavo::builtins
