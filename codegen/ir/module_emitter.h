// What the functions of one module share.
#pragma once

#include "codegen/flow/heat.h"
#include "codegen/ir/constants.h"
#include "codegen/ir/debug_info.h"
#include "codegen/ir/emit.h"
#include "codegen/ir/runtime_calls.h"

namespace pavo::codegen {

// Where a variable that lives in memory keeps its parts.
struct Location {
  Rep rep = Rep::Tagged;
  llvm::Value* tag = nullptr; // only if Tagged
  llvm::Value* payload = nullptr;
};

class ModuleEmitter {
public:
  ModuleEmitter(llvm::Module& module, const flow::Program& program, const Sources& sources,
                const Target& target, const EmitOptions& options);

  void run();

  llvm::Module& module;
  const flow::Program& program;
  const Target& target;
  const EmitOptions& options;
  const flow::Heat heat;
  RuntimeCalls runtime;
  ConstantPool constants;
  DebugInfo debugInfo;

  // What known callers call, and what its closures point at.
  llvm::Function* direct(const flow::Function& function) const { return direct_[function.id]; }
  llvm::Function* entry(const flow::Function& function);

  Location global(const flow::Variable& variable);
  llvm::ArrayRef<const flow::Variable*> globalsDeadAfter(const flow::Function& part) const {
    return deadGlobals_[part.id];
  }

  std::string newSymbol(const std::string& stem);

private:
  void emitMain();
  void leaveColdHelpersUnoptimised();

  llvm::StringMap<unsigned> symbolCounts_; // by stem
  std::vector<llvm::Function*> direct_;
  std::vector<llvm::Function*> entries_;
  llvm::DenseMap<const flow::Variable*, Location> globals_;
  std::vector<std::vector<const flow::Variable*>> deadGlobals_;
};

} // namespace pavo::codegen
