// Neighbouring functions form a part, the optimised apart from the others. Where a part ends
// depends on the names of its functions, so after an edit the cuts soon fall as before. A part also
// gets a copy of each small function that it calls, for inlining. Data lies with its users if they
// are all in one part, and otherwise in the last, with `main`.
#include "codegen/backend/parts.h"

#include "codegen/backend/extractor.h"

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Support/xxhash.h>

namespace pavo::codegen {
namespace {

// In instructions. LLVM takes as long to start on a part as to optimise a hundred.
constexpr std::size_t kLeastOptimisedPart = 600;
constexpr std::size_t kLeastUnoptimisedPart = 4000;
constexpr std::size_t kLargestImport = 120;
constexpr std::size_t kImportDepth = 2;
constexpr std::uint64_t kFunctionsPerCut = 4;

struct Plan {
  bool isOptimised = false;
  std::size_t size = 0;
  llvm::SetVector<llvm::Function*> functions;
  llvm::SetVector<llvm::Function*> imports;
};

// Who refers to a global, or has it.
using Home = std::size_t;
constexpr Home kSeveralParts = ~Home{0};

// Data that is known only by its contents. Other data, such as tables of places, may change at any
// edit, and so is kept away from optimised code.
bool isAnonymous(const llvm::GlobalValue& global) {
  return llvm::isa<llvm::GlobalVariable>(global) && global.hasGlobalUnnamedAddr();
}

class Splitter {
public:
  explicit Splitter(llvm::Module& module) : module_(module) {}

  std::vector<Part> run() {
    planParts(true, kLeastOptimisedPart);
    planParts(false, kLeastUnoptimisedPart);
    for (Home part = 0; part < plans_.size(); ++part) {
      for (const llvm::Function* function : plans_[part].functions) {
        owners_[function] = part;
      }
    }
    for (Home part = 0; part < plans_.size(); ++part) {
      chooseImports(plans_[part]);
      noteUsesOfPart(part);
    }
    placeData();
    std::vector<Part> parts;
    for (Home part = 0; part < plans_.size(); ++part) {
      parts.push_back(extract(part));
    }
    return parts;
  }

private:
  Home dataPart() const { return plans_.size() - 1; }

  void planParts(bool isOptimised, std::size_t leastSize) {
    bool isOpen = false;
    for (llvm::Function& function : module_) {
      if (function.isDeclaration() || function.hasOptNone() == isOptimised) {
        continue;
      }
      const std::size_t size = sizes_[&function] = function.getInstructionCount();
      const bool likesCut = llvm::xxh3_64bits(function.getName()) % kFunctionsPerCut == 0;
      const bool isEntry = function.getName().ends_with(".entry");
      if (!isOpen || (!isEntry && (size >= leastSize ||
                                   plans_.back().size >= (likesCut ? 1 : 3) * leastSize))) {
        plans_.emplace_back().isOptimised = isOptimised;
        isOpen = true;
      }
      plans_.back().functions.insert(&function);
      plans_.back().size += size;
    }
  }

  void chooseImports(Plan& plan) const {
    std::vector<llvm::Function*> callers(plan.functions.begin(), plan.functions.end());
    for (std::size_t depth = 0; plan.isOptimised && depth < kImportDepth; ++depth) {
      for (llvm::Function* caller : std::exchange(callers, {})) {
        for (llvm::Instruction& instruction : llvm::instructions(*caller)) {
          const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
          llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
          if (callee != nullptr && !callee->isDeclaration() && !call->isNoInline() &&
              sizes_.lookup(callee) <= kLargestImport && !plan.functions.contains(callee) &&
              plan.imports.insert(callee)) {
            callers.push_back(callee);
          }
        }
      }
    }
  }

  void noteUsesOfPart(Home part) {
    for (llvm::Function* function :
         llvm::concat<llvm::Function* const>(plans_[part].functions, plans_[part].imports)) {
      user_ = function;
      for (llvm::Instruction& instruction : llvm::instructions(*function)) {
        for (llvm::Value* operand : instruction.operands()) {
          noteUse(*operand, part);
        }
      }
    }
  }

  void noteUse(llvm::Value& value, Home part) {
    auto* constant = llvm::dyn_cast<llvm::Constant>(&value);
    if (constant == nullptr || llvm::isa<llvm::ConstantData>(constant)) {
      return;
    }
    const auto [user, isFirst] = users_.try_emplace(constant, part);
    if (!isFirst && (user->second == part || user->second == kSeveralParts)) {
      return;
    }
    user->second = isFirst ? part : kSeveralParts;
    if (auto* global = llvm::dyn_cast<llvm::GlobalValue>(constant)) {
      if (llvm::isa<llvm::Function>(global)) {
        return;
      }
      if (!isAnonymous(*global)) {
        return; // `placeData` goes on from it
      }
      if (isFirst) {
        global->setName(user_->getName() + ".data." + llvm::Twine(dataCounts_[user_]++));
      }
    }
    const Home home = user->second;
    for (llvm::Value* operand : constant->operands()) {
      noteUse(*operand, home);
    }
  }

  void placeData() {
    for (llvm::GlobalVariable& variable : module_.globals()) {
      if (!variable.isDeclaration() && !isAnonymous(variable)) {
        user_ = &variable;
        noteUse(*variable.getInitializer(), dataPart());
      }
    }
    for (llvm::GlobalVariable& variable : module_.globals()) {
      const auto user = users_.find(&variable);
      const bool isUsed = user != users_.end();
      if (!variable.isDeclaration() && (isUsed || !isAnonymous(variable))) {
        const bool staysWithUser = isAnonymous(variable) && user->second != kSeveralParts;
        owners_[&variable] = staysWithUser ? user->second : dataPart();
      }
    }
    for (llvm::GlobalValue& global : module_.global_values()) {
      const auto user = users_.find(&global);
      if (global.hasLocalLinkage() && user != users_.end() &&
          user->second != owners_.lookup(&global)) {
        global.setLinkage(llvm::GlobalValue::ExternalLinkage);
        global.setVisibility(llvm::GlobalValue::HiddenVisibility);
      }
    }
  }

  bool isOwnedBy(const llvm::GlobalValue& global, Home part) const {
    const auto owner = owners_.find(&global);
    return owner != owners_.end() && owner->second == part;
  }

  Part extract(Home part) const {
    const Plan& plan = plans_[part];
    Extractor extractor(
        module_, [&](const llvm::GlobalVariable& variable) { return isOwnedBy(variable, part); });
    for (const llvm::Function* function : plan.functions) {
      extractor.mention(*function); // keeps their order
    }
    for (const llvm::Function* function : plan.functions) {
      extractor.define(*function, function->getLinkage());
    }
    for (const llvm::Function* function : plan.imports) {
      extractor.define(*function, llvm::GlobalValue::AvailableExternallyLinkage);
    }
    if (part == dataPart()) {
      for (const llvm::GlobalVariable& variable : module_.globals()) {
        if (isOwnedBy(variable, part)) {
          extractor.mention(variable);
        }
      }
    }
    return {extractor.finish(), plan.size, plan.isOptimised};
  }

  llvm::Module& module_;
  std::vector<Plan> plans_;
  llvm::DenseMap<const llvm::Function*, std::size_t> sizes_;
  llvm::DenseMap<const llvm::GlobalValue*, Home> owners_;
  llvm::DenseMap<const llvm::Constant*, Home> users_;
  const llvm::GlobalValue* user_ = nullptr;                       // whose uses are being noted
  llvm::DenseMap<const llvm::GlobalValue*, unsigned> dataCounts_; // named after it so far
};

} // namespace

std::vector<Part> splitIntoParts(llvm::Module& module) {
  return Splitter(module).run();
}

} // namespace pavo::codegen
