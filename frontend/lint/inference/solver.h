// The state of an inference: which functions have been run on which arguments, and which of those
// runs are out of date because something that they read has changed since.
#pragma once

#include "frontend/lint/inference/estimate.h"
#include "frontend/lint/inference/inference.h"

#include <deque>
#include <tuple>
#include <unordered_map>

namespace pavo::lint {

struct Frame;

using Arguments = std::vector<const Estimate*>;

// A variable, a function's result, or the content of a type's opaques.
struct Store {
  const Estimate* value = nullptr; // null until it is first written
  std::vector<Frame*> readers = {};
};

// What a test has shown about an immutable variable. Facts form a list, the latest first.
struct Fact {
  const core::Variable* variable;
  KindSet kinds;
  const Fact* earlier;

  bool operator<(const Fact& other) const {
    return std::tuple(variable, kinds.bits(), earlier) <
           std::tuple(other.variable, other.kinds.bits(), other.earlier);
  }
};

// A known function. Which fields are set depends on its sort.
struct Callee {
  enum class Sort : std::uint8_t { Closure, Builtin, Hide, Unhide };

  Sort sort;
  const core::Expr* code = nullptr; // a Lambda or a BuiltinRef
  Frame* maker = nullptr;           // of a closure
  const Fact* facts = nullptr;      // that held where the closure was made
  Store* opaqueType = nullptr;

  auto operator<=>(const Callee&) const = default;

  const core::Lambda& lambda() const { return code->as<core::Lambda>(); }
};

// A toplevel statement, or a closure with one list of arguments.
struct Frame {
  const core::Expr* statement = nullptr;
  const Callee* closure = nullptr;
  Arguments arguments = {}; // one for each parameter, and then the array of the rest

  std::unordered_map<const core::Variable*, Store> variables = {};
  Store result = {};
  bool isStale = true;
  bool isRunning = false;

  // What its latest run came across.
  struct Trace {
    std::vector<std::pair<OriginId, Frame*>> calls;
    std::vector<const Callee*> closures;
    Conclusions conclusions;
    std::optional<Refusal> failedCheck; // of one of its own parameters; it has no call yet
  } trace = {};

  // Those of a mutable variable's first value, as in `(> x best)` before `best` is assigned. Later
  // runs see all of its values at once, and so could not find them again.
  std::vector<Mix> earlyMixes = {};
};

class Solver {
public:
  Solver(std::size_t steps, const std::function<Author(const core::Lambda&)>& authorOf)
      : authorOf_(authorOf), stepsLeft_(steps) {}

  Conclusions solve(std::span<const core::Expr* const> statements);

  // The rest is for the interpreter.

  Estimates estimates;
  // What each immutable variable was defined as, if that was by a plain name.
  std::unordered_map<const core::Variable*, const core::Expr*> definitions;
  unsigned nesting = 0; // of the expressions that are being run, over all frames

  // False once the steps are used up.
  bool step() { return stepsLeft_ > 0 && --stepsLeft_ > 0; }

  const Estimate* ofConstant(const core::Constant& constant);
  const Callee* intern(const Callee& callee) { return &*callees_.insert(callee).first; }
  const Fact* intern(const Fact& fact) { return &*facts_.insert(fact).first; }
  Store& opaqueTypeMadeBy(const core::Expr& call) { return opaqueTypes_[&call]; }

  // The store that a variable which `frame` binds, or can see, has there.
  Store& ownStore(const core::Variable& variable, Frame& frame);
  Store& visibleStore(const core::Variable& variable, Frame& frame);

  const Estimate* read(Store& store, Frame& reader);
  void replace(Store& store, const Estimate* value);
  void widen(Store& store, const Estimate* value);

  // The frame of a call at `site`, run if that is due.
  Frame& enter(const Callee& closure, const core::Expr& site, Arguments arguments);

private:
  // The calls of one closure from one place.
  struct Site {
    unsigned frameCount = 0;
    Arguments joined;
  };
  // How a frame is reached.
  struct Route {
    const Frame* frame;
    std::size_t caller; // an index among the routes; its own for a statement
    OriginId call;
  };

  Frame& frameOf(const Callee& closure, const Arguments& arguments);
  Arguments unknownArguments(const Callee& closure);
  void run(Frame& frame);
  void runStaleFrames();
  std::vector<Route> findRoutes() const;
  bool runUncalledClosures(const std::vector<Route>& routes);

  const std::function<Author(const core::Lambda&)>& authorOf_;
  std::size_t stepsLeft_;

  std::deque<Frame> statements_;
  std::map<std::pair<const Callee*, Arguments>, Frame> frames_;
  std::map<std::pair<const Callee*, const core::Expr*>, Site> sites_;
  std::unordered_map<const Callee*, const Frame*> uncalled_;
  std::deque<Frame*> stale_;

  std::set<Callee> callees_;
  std::set<Fact> facts_;
  std::unordered_map<const core::Variable*, Store> toplevelVariables_;
  std::unordered_map<const core::Expr*, Store> opaqueTypes_;
  std::unordered_map<const core::Constant*, const Estimate*> constants_;
};

} // namespace pavo::lint
