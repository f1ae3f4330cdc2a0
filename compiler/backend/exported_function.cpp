#include "compiler/backend/exported_function.h"

#include "compiler/backend/embedded_runtime.h"

#include <fmt/core.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/Module.h>
#include <llvm/Linker/Linker.h>
#include <llvm/TargetParser/Triple.h>

namespace bfaot::backend {
namespace {

constexpr llvm::StringLiteral entryName = "bfaot_call_entry";

constexpr const char* header = R"(/* Made by bfaot: a compiled program as the function {0}. */
#ifndef BFAOT_EXPORT_{0}
#define BFAOT_EXPORT_{0}

#include <stddef.h>

#ifdef __cplusplus
extern "C" {{
#endif

#ifndef BFAOT_IO_DEFINED
#define BFAOT_IO_DEFINED
/* Without `read` there is no input, and without `write` the output is dropped. */
struct bfaot_io {{
  void* user;
  /* The number of bytes stored; 0 at the end of input; -1 on failure. */
  ptrdiff_t (*read)(void* user, unsigned char* bytes, size_t most);
  /* 0, or anything else to stop the program. */
  int (*write)(void* user, const unsigned char* bytes, size_t count);
}};
#endif

/* Runs the program on a fresh tape. Calls may run on many threads at once. Returns
     0 at the program's end,
     1 if a callback failed, the input was no number, or there was no memory for the tape,
     3 if it ran off the tape or a cell overflowed, and
     4 at its limit of steps or of output. */
int {0}(const struct bfaot_io* io);

#ifdef __cplusplus
}}
#endif

#endif
)";

/// Debuggers, profilers and the cancelling of a thread all walk from a callback to the host.
void allowUnwinding(llvm::Module& module) {
  for (llvm::Function& function : module)
    if (!function.isDeclaration())
      function.setUWTableKind(llvm::UWTableKind::Default);
}

/// A linker keeps a protection of control flow only if every object has it. The instructions do
/// nothing on older processors.
void harden(llvm::Module& module) {
  const llvm::Triple triple(module.getTargetTriple());
  if (triple.isX86())
    for (const char* flag : {"cf-protection-branch", "cf-protection-return"})
      module.addModuleFlag(llvm::Module::Min, flag, 1);
  if (triple.isAArch64())
    for (const char* flag : {"branch-target-enforcement", "sign-return-address"})
      module.addModuleFlag(llvm::Module::Min, flag, 1);
  for (llvm::Function& function : module) {
    if (function.isDeclaration())
      continue;
    // A large frame must not step over the guard page of a thread's stack.
    function.addFnAttr("probe-stack", "inline-asm");
    if (triple.isAArch64()) {
      function.addFnAttr("branch-target-enforcement");
      function.addFnAttr("sign-return-address", "non-leaf");
      function.addFnAttr("sign-return-address-key", "a_key");
    }
  }
}

std::unique_ptr<llvm::Module> loadRuntime(llvm::LLVMContext& context, const Target& target) {
  return llvm::cantFail(
      llvm::parseBitcodeFile({embeddedFunctionRuntime(target), "function.bc"}, context));
}

/// Gives the name to the entry, if this module has it, and `hide`s every other definition.
void publish(llvm::StringRef name, llvm::Module& module, const Target& target,
             llvm::function_ref<void(llvm::GlobalValue&)> hide) {
  llvm::Function* entry = module.getFunction(entryName);
  for (llvm::GlobalValue& each : module.global_values())
    if (&each != entry && !each.isDeclaration() && !each.hasLocalLinkage())
      hide(each);
  if (llvm::GlobalValue* namesake = module.getNamedValue(name))
    namesake->setName("bfaot." + name);
  if (entry != nullptr) {
    entry->setName(name);
    entry->setVisibility(llvm::GlobalValue::DefaultVisibility);
  }
  if (target.format != ObjectFormat::Wasm)
    allowUnwinding(module);
  if (target.format == ObjectFormat::Elf)
    harden(module);
}

} // namespace

std::string headerFor(llvm::StringRef name) {
  return fmt::format(fmt::runtime(header), name.str());
}

void exportAs(llvm::StringRef name, llvm::Module& module, const Target& target) {
  std::unique_ptr<llvm::Module> runtime = loadRuntime(module.getContext(), target);
  runtime->setTargetTriple(module.getTargetTriple());
  // Only what the module declares is linked, with all that it needs.
  module.getOrInsertFunction(entryName, runtime->getFunction(entryName)->getFunctionType());
  if (llvm::Linker::linkModules(module, std::move(runtime), llvm::Linker::LinkOnlyNeeded))
    llvm::report_fatal_error("the runtime does not fit the program", false);
  publish(name, module, target,
          [](llvm::GlobalValue& each) { each.setLinkage(llvm::GlobalValue::InternalLinkage); });
}

void exportPartOf(llvm::StringRef name, llvm::Module& module, const Target& target) {
  publish(name, module, target,
          [](llvm::GlobalValue& each) { each.setVisibility(llvm::GlobalValue::HiddenVisibility); });
}

std::unique_ptr<llvm::Module> exportedRuntime(llvm::StringRef name, llvm::LLVMContext& context,
                                              const Target& target) {
  std::unique_ptr<llvm::Module> runtime = loadRuntime(context, target);
  exportPartOf(name, *runtime, target);
  return runtime;
}

} // namespace bfaot::backend
