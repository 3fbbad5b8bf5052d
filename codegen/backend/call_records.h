// Writes the records that take a return address back to its site: see runtime/abi/call_tables.h.
//
// The site of a call rides on its debug location, as LLVM keeps those right when it inlines or
// copies code. The location's discriminator is the index of the site, and an annotation on its
// function names the array. Each object file has the records of its own functions.
#pragma once

#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/Support/CodeGen.h>

namespace llvm {
class LLVMTargetMachine;
class MCContext;
class Pass;
} // namespace llvm

namespace pavo::codegen {

llvm::DINodeArray annotationOfSites(llvm::LLVMContext& context, llvm::StringRef symbol);
const llvm::DILocation* withSite(const llvm::DILocation* location, unsigned index);

// Keeps LLVM from turning a call into a jump, which would drop its caller from a report. The
// guaranteed tail calls stay. Comes after all other changes to the IR.
void keepFrames(llvm::Module& module);

// The last pass, which writes the file, and those records with it.
llvm::Pass* createPrinter(llvm::LLVMTargetMachine& machine, llvm::raw_pwrite_stream& out,
                          llvm::CodeGenFileType type, llvm::MCContext& context);

} // namespace pavo::codegen
