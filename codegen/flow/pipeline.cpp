// Runs the passes of passes.def in order, and keeps track of which invariants hold.
#include "codegen/flow/pipeline.h"

#include "codegen/flow/lower/lowering.h"
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"
#include "codegen/flow/verify/verify.h"

#include <fmt/format.h>

namespace pavo::flow {
namespace {

enum class PassId : std::uint8_t {
#define PAVO_PASS(Id, ...) Id,
#include "codegen/flow/passes.def"
};

using enum PassId;

constexpr PassId kOpening[] = {Lower, Simplify, InlineLoops, Simplify};

// Removing the checks that cannot fail makes accessors small enough to inline.
constexpr PassId kBeforeRounds[] = {NumberTypes, Simplify, Narrow, InferTypes, Simplify};

// Repeated while it changes anything, as each round can carry a function or a type one call deeper.
constexpr PassId kRound[] = {Inline,     Simplify,     BypassHandlers, Promote,
                             Simplify,   ExpandUnions, NumberValues,   Narrow,
                             InferTypes, FoldCases,    PassFields,     Specialise,
                             Simplify,   Dissolve,     FuseZips,       Thread};
constexpr int kMostRounds = 10;

constexpr PassId kAfterRounds[] = {ExpandTemplates, Unroll, Simplify};

// Each round opens the aggregates that were fields of those before.
constexpr PassId kFieldRound[] = {CallWithFields, Dissolve};
constexpr int kMostFieldRounds = 3;

constexpr PassId kClosing[] = {InferTypes,      PruneThrows,   Simplify,
                               ConvertClosures, SplitToplevel, AnalyseCalls,
                               PlaceBoxes,      ForwardReads,  PostponeUpdates};

// Repeated after `reread-items`, whose every round goes one container further in.
constexpr PassId kUses[] = {AnalyseBorrowers, DecideUses};
constexpr int kMostRereadings = 4;

constexpr PassId kAccesses[] = {DecideItems, DecideCells, AnalyseQuotes, FreeDead};

// Specialising and splitting may double the program, and add this many instructions to a small one.
constexpr std::size_t kLeastGrowth = 4000;

// What the passes of one compilation share.
struct Run {
  const core::Program& source;
  const Options& options;
  std::size_t budget = kLeastGrowth;

  // A debugger wants to find the calls and variables that the source has.
  bool isForDebugger() const { return options.debugSources != nullptr; }
  bool freesMemory() const { return options.optimise && !isForDebugger(); }
  Inlining inlining(Inlining wanted) const { return isForDebugger() ? Inlining::Enclosed : wanted; }
  Splitting splitting() const { return isForDebugger() ? Splitting::Rare : Splitting::AtLoops; }
};

struct Pass {
  enum class Duty : std::uint8_t { Optional, Required, Analysis };

  std::string_view name;
  Duty duty;
  Invariants needs;
  Invariants gives;
  Invariants spoils;
  bool (*body)(Program& program, Run& run);
};

// A body that does not say is taken to have changed the code.
template <class Body>
bool changes(Body body) {
  if constexpr (std::is_void_v<decltype(body())>) {
    body();
    return true;
  } else {
    return body();
  }
}

constexpr Pass kPasses[] = {
#define PAVO_PASS(Id, name, duty, needs, gives, spoils, body)                                      \
  {name,                                                                                           \
   Pass::Duty::duty,                                                                               \
   needs,                                                                                          \
   gives,                                                                                          \
   spoils,                                                                                         \
   [](Program& program, [[maybe_unused]] Run& run) { return changes([&] { return body; }); }},
#include "codegen/flow/passes.def"
};

class Pipeline {
public:
  Pipeline(Program& program, const core::Program& source, const Options& options)
      : program_(program), options_(options), run_{source, options} {}

  void runAll() {
    run(kOpening);
    if (options_.optimise) {
      for (const Function* function : program_.functions) {
        run_.budget += function->size();
      }
      run(kBeforeRounds);
      repeat(kRound, kMostRounds);
      // Not before: a copied call is no longer its function's only one, which hinders inlining.
      if (run(SplitChoices)) {
        repeat(kRound, kMostRounds);
      }
      run(kAfterRounds);
      repeat(kFieldRound, kMostFieldRounds);
    }
    run(kClosing);
    run(kUses);
    if (run(FindConsumers)) {
      run(kUses);
    }
    for (int round = 0; round < kMostRereadings && run(RereadItems); ++round) {
      run(kUses);
    }
    run(kAccesses);
    if (!options_.verifiesEachPass) {
      check("the last pass");
    }
  }

private:
  void repeat(std::span<const PassId> passes, int mostRounds) {
    for (int round = 0; round < mostRounds && run(passes); ++round) {
    }
  }

  // Gives whether any changed more than the clean-up between them does.
  bool run(std::span<const PassId> passes) {
    bool changed = false;
    for (const PassId id : passes) {
      changed |= run(id) && id != Simplify;
    }
    return changed;
  }

  bool run(PassId id) {
    const Pass& pass = kPasses[static_cast<std::size_t>(id)];
    if (pass.duty == Pass::Duty::Optional && options_.disabledPasses.contains(pass.name)) {
      return false;
    }
    if (id == Simplify && isSimplified_) {
      return false;
    }
    if ((pass.needs & ~holding_) == Typed) {
      run(InferTypes);
    }
    if ((pass.needs & ~holding_) != 0) {
      fail(fmt::format("`{}` runs before what it needs", pass.name));
    }
    const bool keepsCode = options_.verifiesEachPass && pass.duty == Pass::Duty::Analysis;
    const std::size_t before = keepsCode ? fingerprint(program_) : 0;
    const bool changed = pass.body(program_, run_);
    holding_ = (holding_ & ~(changed ? pass.spoils : 0)) | pass.gives;
    isSimplified_ = id == Simplify || (isSimplified_ && !changed && id != InferTypes);
    report(pass.name);
    if (keepsCode && fingerprint(program_) != before) {
      fail(fmt::format("`{}` has changed the code", pass.name));
    }
    if (options_.verifiesEachPass) {
      check(fmt::format("`{}`", pass.name));
    }
    return changed;
  }

  void check(std::string_view pass) const {
    if (const std::optional<std::string> fault = verify(program_, holding_)) {
      fail(fmt::format("the flow graph is wrong after {}: {}", pass, *fault));
    }
    report("verify");
  }

  void report(std::string_view name) const {
    if (options_.afterPass) {
      options_.afterPass(name, program_);
    }
  }

  [[noreturn]] void fail(const std::string& fault) const {
    if (options_.onFault) {
      options_.onFault(fault);
    }
    std::abort();
  }

  Program& program_;
  const Options& options_;
  Run run_;
  Invariants holding_ = 0;
  bool isSimplified_ = false; // and neither code nor types have changed since
};

} // namespace

Program build(const core::Program& source, const Options& options) {
  Program program;
  Pipeline(program, source, options).runAll();
  return program;
}

std::vector<PassInfo> allPasses() {
  std::vector<PassInfo> passes;
  for (const Pass& pass : kPasses) {
    passes.push_back({pass.name, pass.duty == Pass::Duty::Optional});
  }
  return passes;
}

} // namespace pavo::flow
