#include "compiler/backend/exported_function.h"

#include "compiler/backend/embedded_runtime.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/Module.h>
#include <llvm/Linker/Linker.h>

namespace bfaot::backend {
namespace {

constexpr llvm::StringLiteral entryName = "bfaot_call_entry";

/// The keywords of C and C++, and what the header and the object take from the C library.
constexpr llvm::StringLiteral takenNames =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if inline int long mutable namespace new noexcept not "
    "not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires "
    "restrict return short signed sizeof static static_assert static_cast struct switch template "
    "this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned "
    "using virtual void volatile wchar_t while xor xor_eq "
    "NULL calloc free main max_align_t memcpy memmove memset offsetof ptrdiff_t size_t std";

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
     4 at its step limit. */
int {0}(const struct bfaot_io* io);

#ifdef __cplusplus
}}
#endif

#endif
)";

} // namespace

llvm::Error checkExportName(llvm::StringRef name) {
  if (name.empty() || llvm::isDigit(name.front()) ||
      !llvm::all_of(name, [](char each) { return llvm::isAlnum(each) || each == '_'; }))
    return llvm::createStringError(
        "--export takes a C identifier, of letters, digits and '_', not '" + name + "'");
  if (name.starts_with("bfaot_") || llvm::is_contained(llvm::split(takenNames, ' '), name))
    return llvm::createStringError("--export cannot use '" + name +
                                   "', which C, C++ or bfaot has taken; try 'run_" + name + "'");
  return llvm::Error::success();
}

std::string headerFor(llvm::StringRef name) {
  return fmt::format(fmt::runtime(header), name.str());
}

void exportAs(llvm::StringRef name, llvm::Module& module, const Target& target) {
  std::unique_ptr<llvm::Module> runtime = llvm::cantFail(llvm::parseBitcodeFile(
      {embeddedFunctionRuntime(target), "function.bc"}, module.getContext()));
  runtime->setTargetTriple(module.getTargetTriple());
  // Only what the module declares is linked, with all that it needs.
  module.getOrInsertFunction(entryName, runtime->getFunction(entryName)->getFunctionType());
  if (llvm::Linker::linkModules(module, std::move(runtime), llvm::Linker::LinkOnlyNeeded))
    llvm::report_fatal_error("the runtime does not fit the program", false);

  llvm::Function* entry = module.getFunction(entryName);
  for (llvm::GlobalValue& each : module.global_values())
    if (&each != entry && !each.isDeclaration() && !each.hasLocalLinkage())
      each.setLinkage(llvm::GlobalValue::InternalLinkage);
  if (llvm::GlobalValue* namesake = module.getNamedValue(name))
    namesake->setName("bfaot." + name);
  entry->setName(name);
  entry->setVisibility(llvm::GlobalValue::DefaultVisibility);
}

} // namespace bfaot::backend
