// Passes are left out by name, so one that another version of LLVM renames or adds simply runs.
#include "compiler/backend/machine_code.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/Pass.h>
#include <llvm/PassInfo.h>
#include <llvm/Target/TargetMachine.h>

namespace bfaot::backend {
namespace {

bool isIdle(llvm::StringRef pass) {
  static const llvm::StringSet<> idle = {
      // For what lowering never makes: floating point, atomics, wide or masked operations, library
      // calls, exceptions, garbage collection and matrix tiles.
      "expand-large-div-rem",
      "expand-large-fp-convert",
      "x86-codegen",
      "atomic-expand",
      "expandvp",
      "scalarize-masked-mem-intrin",
      "lower-constant-intrinsics",
      "mergeicmps",
      "expand-memcmp",
      "replace-with-veclib",
      "partially-inline-libcalls",
      "tlshoist",
      "indirectbr-expand",
      "callbrprepare",
      "dwarf-eh-prepare",
      "funclet-layout",
      "gc-lowering",
      "shadow-stack-gc-lowering",
      "gc-analysis",
      "fixup-statepoint-caller-saved",
      "stackmap-liveness",
      "lower-amx-intrinsics",
      "lower-amx-type",
      "tilepreconfig",
      "tileconfig",
      "fastpretileconfig",
      "fasttileconfig",
      "lowertilecopy",
      // For instrumentation, hardening and reports that are never asked for.
      "post-inline-ee-instrument",
      "fentry-insert",
      "xray-instrumentation",
      "patchable-function",
      "pseudo-probe-inserter",
      "machine-sanmd",
      "safe-stack",
      "kcfi",
      "x86-slh",
      "x86-seses",
      "x86-lvi-load",
      "x86-lvi-ret",
      "x86-return-thunks",
      "stack-frame-layout",
      "regallocscoringpass",
  };
  return idle.contains(pass);
}

/// These cost much of the code generator's time, and make no program faster. That has been
/// measured on x86 alone.
bool isFruitlessOnX86(llvm::StringRef pass) {
  static const llvm::StringSet<> fruitless = {"loop-simplify",
                                              "canon-freeze",
                                              "loop-reduce",
                                              "consthoist",
                                              "interleaved-access",
                                              "x86-partial-reduction",
                                              "x86-domain-reassignment",
                                              "early-ifcvt",
                                              "machine-combiner",
                                              "x86-cf-opt",
                                              "x86-avoid-SFB",
                                              "x86-optimize-LEAs",
                                              "lrshrink",
                                              "machine-scheduler",
                                              "detect-dead-lanes",
                                              "rename-independent-subregs",
                                              "stack-coloring",
                                              "stack-slot-coloring",
                                              "shrink-wrap",
                                              "machinelicm",
                                              "postra-machine-sink",
                                              "machine-latecleanup",
                                              "post-RA-sched",
                                              "x86-execution-domain-fix",
                                              "break-false-deps"};
  return fruitless.contains(pass);
}

class LeanPassManager : public llvm::legacy::PassManager {
public:
  explicit LeanPassManager(const llvm::Triple& triple) : forX86(triple.isX86()) {}

  void add(llvm::Pass* added) override {
    std::unique_ptr<llvm::Pass> pass(added);
    const llvm::PassInfo* info = llvm::Pass::lookupPassInfo(pass->getPassID());
    const llvm::StringRef name = info != nullptr ? info->getPassArgument() : "";
    if (!isIdle(name) && !(forX86 && isFruitlessOnX86(name)))
      PassManager::add(pass.release());
  }

private:
  bool forX86;
};

} // namespace

std::string machineCode(llvm::Module& module, llvm::TargetMachine& machine,
                        llvm::CodeGenFileType kind) {
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  LeanPassManager passes(machine.getTargetTriple());
  if (machine.addPassesToEmitFile(passes, stream, nullptr, kind))
    llvm::report_fatal_error("this build of LLVM cannot emit code for the target", false);
  passes.run(module);
  return std::string(bytes);
}

} // namespace bfaot::backend
