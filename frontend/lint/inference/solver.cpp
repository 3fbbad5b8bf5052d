// Frames are run until none is stale. One that was made for arguments which later grew is left
// behind with what it found, so conclusions come only from those that the statements still reach.
#include "frontend/lint/inference/solver.h"

#include "frontend/core/children.h"
#include "frontend/lint/inference/interpreter.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::lint {
namespace {

constexpr std::size_t kLeastSteps = 100'000;
constexpr std::size_t kStepsPerNode = 50;

// Past this many, the arguments of a site's calls are joined, which ends any recursion.
constexpr unsigned kMostFramesPerSite = 8;
// Past this nesting, a callee waits its turn, which spares the stack.
constexpr unsigned kDeepestCall = 1000;
constexpr std::size_t kMostCallers = 32;

template <class Node>
std::size_t countNodes(const Node& node) {
  std::size_t count = 1;
  forEachChild(node, [&count](const auto& child) { count += countNodes(child); });
  return count;
}

} // namespace

const Estimate* Solver::ofConstant(const core::Constant& constant) {
  const Estimate*& estimate = constants_[&constant];
  if (estimate == nullptr) {
    estimate = estimates.ofValue(constant.value);
  }
  return estimate;
}

Store& Solver::ownStore(const core::Variable& variable, Frame& frame) {
  return (variable.isToplevel ? toplevelVariables_ : frame.variables)[&variable];
}

Store& Solver::visibleStore(const core::Variable& variable, Frame& frame) {
  Frame* owner = &frame;
  while (!variable.isToplevel && owner->closure && !owner->variables.contains(&variable)) {
    owner = owner->closure->maker;
  }
  return ownStore(variable, *owner);
}

const Estimate* Solver::read(Store& store, Frame& reader) {
  if (store.readers.empty() || store.readers.back() != &reader) {
    store.readers.push_back(&reader);
  }
  return store.value != nullptr ? store.value : estimates.nothing();
}

void Solver::replace(Store& store, const Estimate* value) {
  if (std::exchange(store.value, value) == value) {
    return;
  }
  for (Frame* reader : std::exchange(store.readers, {})) {
    if (!std::exchange(reader->isStale, true)) {
      stale_.push_back(reader);
    }
  }
}

void Solver::widen(Store& store, const Estimate* value) {
  if (!value->isNothing()) {
    value = estimates.withoutNumber(value);
    replace(store, store.value != nullptr ? estimates.join(store.value, value) : value);
  }
}

Frame& Solver::frameOf(const Callee& closure, const Arguments& arguments) {
  const auto [entry, isNew] = frames_.try_emplace({&closure, arguments});
  Frame& frame = entry->second;
  if (isNew) {
    frame.closure = &closure;
    frame.arguments = arguments;
    stale_.push_back(&frame);
  }
  return frame;
}

Frame& Solver::enter(const Callee& closure, const core::Expr& site, Arguments arguments) {
  // A number's value matters only to the checks of ranges that `types` puts into functions.
  if (std::ranges::any_of(arguments,
                          [](const Estimate* each) { return each->number.has_value(); }) &&
      authorOf_(closure.lambda()) != Author::LibraryMacro) {
    for (const Estimate*& argument : arguments) {
      argument = estimates.withoutNumber(argument);
    }
  }
  if (!frames_.contains({&closure, arguments})) {
    Site& calls = sites_[{&closure, &site}];
    if (++calls.frameCount > kMostFramesPerSite) {
      calls.joined.resize(arguments.size(), estimates.nothing());
      for (std::size_t index = 0; index < arguments.size(); ++index) {
        calls.joined[index] = estimates.join(calls.joined[index], arguments[index]);
      }
      arguments = calls.joined;
    }
  }
  Frame& frame = frameOf(closure, arguments);
  if (nesting < kDeepestCall) {
    run(frame);
  }
  return frame;
}

void Solver::run(Frame& frame) {
  while (frame.isStale && !frame.isRunning && step()) {
    frame.isStale = false;
    frame.isRunning = true;
    frame.trace = {};
    widen(frame.result, Interpreter(*this, frame).run());
    frame.isRunning = false;
  }
}

void Solver::runStaleFrames() {
  for (; !stale_.empty(); stale_.pop_front()) {
    run(*stale_.front());
  }
}

// Breadth first, so each route is a shortest one.
std::vector<Solver::Route> Solver::findRoutes() const {
  std::vector<Route> routes;
  std::unordered_set<const Frame*> reached;
  const auto reach = [&](const Frame* frame, std::size_t caller, OriginId call) {
    if (reached.insert(frame).second) {
      routes.push_back({frame, caller, call});
    }
  };
  for (const Frame& statement : statements_) {
    reach(&statement, routes.size(), 0);
  }
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const Frame::Trace& trace = routes[index].frame->trace;
    for (const Callee* closure : trace.closures) {
      if (const auto found = uncalled_.find(closure); found != uncalled_.end()) {
        reach(found->second, index, 0);
      }
    }
    for (const auto& [call, callee] : trace.calls) {
      reach(callee, index, call);
    }
  }
  return routes;
}

Arguments Solver::unknownArguments(const Callee& closure) {
  Arguments arguments(closure.lambda().parameters.size(), estimates.anything());
  if (closure.lambda().rest != nullptr) {
    arguments.push_back(estimates.of(Kind::Array));
  }
  return arguments;
}

// Such as an export, or a function that went into a cell. False if there are none.
bool Solver::runUncalledClosures(const std::vector<Route>& routes) {
  std::unordered_set<const core::Expr*> called;
  for (const Route& route : routes) {
    called.insert(route.frame->closure != nullptr ? route.frame->closure->code : nullptr);
  }
  const std::size_t known = uncalled_.size();
  for (const Route& route : routes) {
    for (const Callee* closure : route.frame->trace.closures) {
      if (step() && !called.contains(closure->code) &&
          authorOf_(closure->lambda()) != Author::Library) {
        uncalled_.emplace(closure, &frameOf(*closure, unknownArguments(*closure)));
      }
    }
  }
  runStaleFrames();
  return uncalled_.size() > known;
}

Conclusions Solver::solve(std::span<const core::Expr* const> statements) {
  for (const core::Expr* statement : statements) {
    run(statements_.emplace_back(Frame{.statement = statement}));
    runStaleFrames();
  }
  std::vector<Route> routes = findRoutes();
  while (runUncalledClosures(routes)) {
    routes = findRoutes();
  }
  Conclusions all;
  for (std::size_t index = 0; index < routes.size() && stepsLeft_ > 0; ++index) {
    const Frame& frame = *routes[index].frame;
    const auto& [mixes, refusals] = frame.trace.conclusions;
    all.refusals.insert(all.refusals.end(), refusals.begin(), refusals.end());
    for (const std::vector<Mix>* found : {&mixes, &frame.earlyMixes}) {
      for (Mix mix : *found) {
        for (std::size_t at = index; routes[at].call != 0 && mix.callers.size() < kMostCallers;
             at = routes[at].caller) {
          mix.callers.push_back(routes[at].call);
        }
        all.mixes.push_back(std::move(mix));
      }
    }
  }
  return all;
}

Conclusions infer(std::span<const core::Expr* const> statements,
                  const std::function<Author(const core::Lambda&)>& authorOf) {
  std::size_t steps = kLeastSteps;
  for (const core::Expr* statement : statements) {
    steps += kStepsPerNode * countNodes(*statement);
  }
  return Solver(steps, authorOf).solve(statements);
}

} // namespace pavo::lint
