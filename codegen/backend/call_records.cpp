#include "codegen/backend/call_records.h"

#include "codegen/backend/frame_tracker.h"
#include "runtime/abi/call_tables.h"
#include "runtime/os/unwind.h"

#include <llvm/BinaryFormat/COFF.h>
#include <llvm/BinaryFormat/ELF.h>
#include <llvm/CodeGen/AsmPrinter.h>
#include <llvm/CodeGen/AsmPrinterHandler.h>
#include <llvm/CodeGen/MachineFunction.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/MC/MCContext.h>
#include <llvm/MC/MCSectionCOFF.h>
#include <llvm/MC/MCSectionELF.h>
#include <llvm/MC/MCStreamer.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Target/TargetMachine.h>

namespace pavo::codegen {
namespace {

constexpr unsigned kFieldBytes = 4;

// Empty for code that no source has.
llvm::StringRef sitesOf(const llvm::DISubprogram* function) {
  const llvm::MDTuple* annotations = function ? function->getAnnotations().get() : nullptr;
  if (annotations == nullptr) {
    return {};
  }
  const auto& annotation = llvm::cast<llvm::MDNode>(*annotations->getOperand(0));
  return llvm::cast<llvm::MDString>(annotation.getOperand(1))->getString();
}

class RecordWriter final : public llvm::AsmPrinterHandler {
public:
  explicit RecordWriter(llvm::AsmPrinter& printer)
      : printer_(printer), out_(*printer.OutStreamer), context_(printer.OutContext) {}

  void beginFunction(const llvm::MachineFunction* constFunction) override {
    auto& function = const_cast<llvm::MachineFunction&>(*constFunction); // to add labels
    definition_ = {sitesOf(function.getFunction().getSubprogram())};
    calls_.clear();
    FrameTracker frame(function);
    for (llvm::MachineBasicBlock& block : function) {
      for (llvm::MachineInstr& instruction : block) {
        frame.pass(instruction);
        if (instruction.isCall() && !instruction.isReturn()) {
          llvm::MCSymbol* after = context_.createTempSymbol();
          instruction.setPostInstrSymbol(function, after);
          addCall(after, frame.frameBytes(), instruction.getDebugLoc());
        }
      }
    }
    returnAddressOffset_ = frame.returnAddressOffset();
  }

  void markFunctionEnd() override {
    end_ = context_.createTempSymbol();
    out_.emitLabel(end_);
  }

  void endFunction(const llvm::MachineFunction* function) override {
    out_.pushSection();
    out_.switchSection(sectionFor(*function));
    out_.emitValueToAlignment(llvm::Align(alignof(CodeRecord)));
    const llvm::MCSymbol* start = printer_.CurrentFnSym;
    writeRelative(start, 0);
    out_.emitAbsoluteSymbolDiff(end_, start, kFieldBytes);
    write(definition_);
    out_.emitInt32(returnAddressOffset_);
    out_.emitInt32(calls_.size());
    for (const Call& call : calls_) {
      out_.emitAbsoluteSymbolDiff(call.after, start, kFieldBytes);
      out_.emitInt32(call.frameBytes);
      write(call.site);
    }
    out_.popSection();
  }

  void endModule() override {}

private:
  struct SiteName {
    llvm::StringRef array;
    unsigned index = 0;
  };

  struct Call {
    const llvm::MCSymbol* after;
    std::int64_t frameBytes;
    SiteName site;
  };

  llvm::MCSection* sectionFor(const llvm::MachineFunction& function) const {
    const auto* code = llvm::dyn_cast<llvm::MCSectionELF>(function.getSection());
    if (code == nullptr) {
      return context_.getCOFFSection(os::kCoffCodeRecordSection,
                                     llvm::COFF::IMAGE_SCN_CNT_INITIALIZED_DATA |
                                         llvm::COFF::IMAGE_SCN_MEM_READ);
    }
    // Tied to the section of the code, so that the linker keeps or drops both.
    return context_.getELFSection(os::kElfCodeRecordSection, llvm::ELF::SHT_PROGBITS,
                                  llvm::ELF::SHF_ALLOC | llvm::ELF::SHF_LINK_ORDER, 0, "", false,
                                  code->getUniqueID(),
                                  llvm::cast<llvm::MCSymbolELF>(code->getBeginSymbol()));
  }

  void addCall(const llvm::MCSymbol* after, std::int64_t frameBytes,
               const llvm::DILocation* location) {
    if (location == nullptr) {
      calls_.push_back({after, frameBytes, definition_});
    }
    for (; location != nullptr; location = location->getInlinedAt()) {
      const llvm::StringRef array = sitesOf(location->getScope()->getSubprogram());
      calls_.push_back({after, frameBytes, {array, location->getDiscriminator()}});
    }
  }

  void write(SiteName site) {
    if (site.array.empty()) {
      out_.emitInt32(0);
    } else {
      writeRelative(context_.getOrCreateSymbol(site.array), site.index * sizeof(Site));
    }
  }

  void writeRelative(const llvm::MCSymbol* symbol, std::size_t offset) {
    using llvm::MCBinaryExpr;
    using llvm::MCSymbolRefExpr;
    llvm::MCSymbol* here = context_.createTempSymbol();
    out_.emitLabel(here);
    const llvm::MCExpr* target = MCBinaryExpr::createAdd(
        MCSymbolRefExpr::create(symbol, context_),
        llvm::MCConstantExpr::create(static_cast<std::int64_t>(offset), context_), context_);
    out_.emitValue(
        MCBinaryExpr::createSub(target, MCSymbolRefExpr::create(here, context_), context_),
        kFieldBytes);
  }

  llvm::AsmPrinter& printer_;
  llvm::MCStreamer& out_;
  llvm::MCContext& context_;

  // Of the function that is being written.
  SiteName definition_;
  std::vector<Call> calls_;
  std::int64_t returnAddressOffset_ = 0;
  llvm::MCSymbol* end_ = nullptr;
};

bool hasSite(const llvm::Instruction& call) {
  const llvm::DILocation* location = call.getDebugLoc();
  return location != nullptr && !sitesOf(location->getScope()->getSubprogram()).empty();
}

} // namespace

llvm::DINodeArray annotationOfSites(llvm::LLVMContext& context, llvm::StringRef symbol) {
  llvm::Metadata* annotation = llvm::MDTuple::get(
      context, {llvm::MDString::get(context, "sites"), llvm::MDString::get(context, symbol)});
  return llvm::MDTuple::get(context, annotation);
}

const llvm::DILocation* withSite(const llvm::DILocation* location, unsigned index) {
  return location->getDiscriminator() == index ? location : location->cloneWithDiscriminator(index);
}

void keepFrames(llvm::Module& module) {
  for (llvm::Function& function : module) {
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      if (call != nullptr && call->getTailCallKind() == llvm::CallInst::TCK_Tail &&
          hasSite(*call)) {
        call->setTailCallKind(llvm::CallInst::TCK_None);
      }
    }
  }
}

llvm::Pass* createPrinter(llvm::LLVMTargetMachine& machine, llvm::raw_pwrite_stream& out,
                          llvm::CodeGenFileType type, llvm::MCContext& context) {
  auto streamer = machine.createMCStreamer(out, nullptr, type, context);
  if (!streamer) {
    llvm::report_fatal_error(streamer.takeError());
  }
  llvm::AsmPrinter* printer = machine.getTarget().createAsmPrinter(machine, std::move(*streamer));
  printer->addAsmPrinterHandler(std::make_unique<RecordWriter>(*printer));
  return printer;
}

} // namespace pavo::codegen
