#include "codegen/backend/cpu.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/TargetParser/Host.h>
#include <llvm/TargetParser/SubtargetFeature.h>

namespace pavo::codegen {
namespace {

llvm::Expected<Cpu> nativeCpu(const Target& target) {
  if (&target != &hostTarget()) {
    return llvm::createStringError("--cpu=native means this machine, which is not " +
                                   llvm::Twine(target.triple));
  }
  llvm::SubtargetFeatures features(target.features);
  for (const auto& feature : llvm::sys::getHostCPUFeatures()) {
    features.AddFeature(feature.first(), feature.second);
  }
  return Cpu{llvm::sys::getHostCPUName().str(), features.getString()};
}

std::vector<llvm::StringRef> cpuNames(const Target& target, const llvm::Target& llvmTarget) {
  const auto describe = [&](llvm::StringRef cpu) {
    return std::unique_ptr<llvm::MCSubtargetInfo>(
        llvmTarget.createMCSubtargetInfo(llvm::Triple::normalize(target.triple), cpu, ""));
  };
  std::vector<llvm::StringRef> names;
  const auto baseline = describe(target.baselineCpu);
  for (const llvm::SubtargetSubTypeKV& cpu : baseline->getAllProcessorDescriptions()) {
    if (target.wideFeature.empty() || describe(cpu.Key)->checkFeatures(target.wideFeature)) {
      names.emplace_back(cpu.Key);
    }
  }
  return names;
}

} // namespace

llvm::Expected<Cpu> chooseCpu(const Target& target, const llvm::Target& llvmTarget,
                              std::string_view request) {
  if (request.empty()) {
    return Cpu{std::string(target.baselineCpu), std::string(target.features)};
  }
  if (request == "native") {
    return nativeCpu(target);
  }
  const std::vector<llvm::StringRef> names = cpuNames(target, llvmTarget);
  if (!llvm::is_contained(names, llvm::StringRef(request))) {
    return llvm::createStringError(llvm::Twine(target.triple) + " has no CPU `" + request +
                                   "`; it has " + llvm::join(names, ", "));
  }
  return Cpu{std::string(request), std::string(target.features)};
}

} // namespace pavo::codegen
