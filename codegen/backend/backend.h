// LLVM's half of the work: optimising a module and turning it into machine code.
#pragma once

#include "codegen/target/target.h"

#include <llvm/Support/Error.h>

#include <memory>
#include <string>

namespace llvm {
class LLVMContext;
class Module;
class Target;
class TargetMachine;
} // namespace llvm

namespace pavo::codegen {

struct Cpu;

struct BackendOptions {
  const Target* target = &hostTarget();
  std::string cpu;    // a name, `native`, or empty for any machine of the architecture
  unsigned level = 2; // 0 to 3
  bool isPositionIndependent = false;
};

class Backend {
public:
  // Fails if the target has no such CPU.
  static llvm::Expected<Backend> create(const BackendOptions& options);
  Backend(Backend&&) noexcept;
  ~Backend();

  // An empty module with the target's triple and data layout.
  std::unique_ptr<llvm::Module> createModule(llvm::LLVMContext& context,
                                             llvm::StringRef name) const;

  // For another thread. Unless it `optimises`, its level is 0.
  Backend copy(bool optimises) const;
  // Whatever makes its code differ from that of another backend.
  std::string describe() const;

  // Comes first, on the whole program. The other steps take that, or a part of it.
  static void examine(llvm::Module& program);
  void optimise(llvm::Module& module) const;

  std::string emitAssembly(llvm::Module& module) const;
  std::string emitObject(llvm::Module& module) const;

private:
  Backend(const llvm::Target& llvmTarget, const Target& target, const Cpu& cpu, unsigned level,
          bool isPositionIndependent);

  std::unique_ptr<llvm::TargetMachine> machine_;
  const Target* target_;
  unsigned level_;
};

} // namespace pavo::codegen
