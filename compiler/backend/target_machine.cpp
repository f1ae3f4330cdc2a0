#include "compiler/backend/target_machine.h"

#include "compiler/backend/llvm_compat.h"

#include <llvm/ADT/StringMap.h>
#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Host.h>
#include <llvm/TargetParser/SubtargetFeature.h>

#include <map>
#include <mutex>

namespace bfaot::backend {
namespace {

constexpr std::string_view nativeCpu = "native";

const llvm::Target& llvmTarget(const Target& target) {
  static std::once_flag registered;
  std::call_once(registered, [] {
    llvm::InitializeAllTargetInfos();
    llvm::InitializeAllTargets();
    llvm::InitializeAllTargetMCs();
    llvm::InitializeAllAsmPrinters();
  });
  std::string error;
  const llvm::Target* found =
      llvm::TargetRegistry::lookupTarget(tripleArgument(target.llvmTriple), error);
  if (found == nullptr)
    llvm::report_fatal_error(llvm::Twine(error), false);
  return *found;
}

std::string cpuName(const CodegenOptions& options) {
  if (options.cpu == nativeCpu)
    return llvm::sys::getHostCPUName().str();
  return options.cpu.empty() ? std::string(options.target->baselineCpu) : options.cpu;
}

std::string featureList(const CodegenOptions& options) {
  llvm::SubtargetFeatures features(options.target->features);
  if (options.cpu == nativeCpu) {
    std::map<std::string, bool> sorted;
    for (const auto& feature : llvm::sys::getHostCPUFeatures())
      sorted.emplace(feature.getKey(), feature.getValue());
    for (const auto& [name, present] : sorted)
      features.AddFeature(name, present);
  }
  return features.getString();
}

/// LLVM also knows the 32-bit processors of an architecture, and aborts when asked to use one.
bool runs64BitCode(const llvm::MCSubtargetInfo& processor) {
  const bool hasBothKinds = llvm::any_of(processor.getAllProcessorFeatures(), [](const auto& each) {
    return llvm::StringRef(each.Key) == "64bit";
  });
  return !hasBothKinds || processor.checkFeatures("+64bit");
}

} // namespace

llvm::Error checkCpu(const Target& target, const std::string& cpu) {
  if (cpu == nativeCpu && &target != &hostTarget())
    return llvm::createStringError("--cpu=native needs this machine's own target, not " +
                                   llvm::Twine(target.name));
  if (cpu.empty() || cpu == nativeCpu)
    return llvm::Error::success();

  const auto describe = [&](llvm::StringRef name) {
    return std::unique_ptr<llvm::MCSubtargetInfo>(
        llvmTarget(target).createMCSubtargetInfo(tripleArgument(target.llvmTriple), name, ""));
  };
  if (describe(target.baselineCpu)->isCPUStringValid(cpu) && runs64BitCode(*describe(cpu)))
    return llvm::Error::success();
  return llvm::createStringError("unknown processor '" + cpu + "' for " + llvm::Twine(target.name));
}

std::unique_ptr<llvm::TargetMachine> makeTargetMachine(const CodegenOptions& options,
                                                       Effort effort) {
  const Target& target = *options.target;
  llvm::TargetOptions settings;
  const bool isExported = !options.exportName.empty();
  // For Windows, GNU ld would keep one of the unwind tables of all objects' `bfaot_main`.
  settings.FunctionSections = !isExported;
  // The hot loops are tiny, and run slower across a boundary of the processor's fetch window.
  settings.LoopAlignment = 32;
  settings.MCOptions.ABIName = target.abi;
  settings.MCOptions.AsmVerbose = true;
  // GNU as takes a folder in `.file` only for DWARF 5.
  settings.MCOptions.MCUseDwarfDirectory = llvm::MCTargetOptions::DisableDwarfDirectory;
  return std::unique_ptr<llvm::TargetMachine>(llvmTarget(target).createTargetMachine(
      tripleArgument(target.llvmTriple), cpuName(options), featureList(options), settings,
      target.format == ObjectFormat::Wasm && !isExported ? llvm::Reloc::Static : llvm::Reloc::PIC_,
      std::nullopt,
      effort == Effort::Full ? llvm::CodeGenOptLevel::Default : llvm::CodeGenOptLevel::None));
}

} // namespace bfaot::backend
