#include "compiler/driver/linking_advice.h"

#include "compiler/driver/file_names.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/Support/FileSystem.h>

#include <filesystem>

namespace bfaot::driver {
namespace {

namespace fs = std::filesystem;

/// It stays on one line.
std::string forShell(llvm::StringRef path) {
  std::string text = path.starts_with("-") ? "./" : "";
  bool isPlain = true;
  for (const char each : path) {
    isPlain = isPlain && (llvm::isAlnum(each) || llvm::StringRef("/._-+").contains(each));
    if (each == '\'')
      text += "'\\''";
    else
      text += llvm::isASCII(each) && !llvm::isPrint(each) ? '?' : each;
  }
  return isPlain ? text : "'" + text + "'";
}

std::string flagsForClang(const backend::Target& target, bool links) {
  if (&target == &backend::hostTarget())
    return "";
  std::string flags = fmt::format(" --target={}", target.llvmTriple);
  if (links)
    flags += target.format == backend::ObjectFormat::Elf ? " -fuse-ld=lld -nostdlib -static"
                                                         : " -fuse-ld=lld -nostdlib";
  return flags;
}

} // namespace

std::string runtimeLibraryPath(const backend::Target& target) {
  const bool isHost = &target == &backend::hostTarget();
  const fs::path folder =
      fs::path(llvm::sys::fs::getMainExecutable("bfaot", nullptr)).parent_path();
  const fs::path built =
      isHost ? folder / "libbfaot_rt.a" : folder / "runtime" / target.name / "standalone.a";
  if (llvm::sys::fs::exists(built.string()))
    return built;
  const fs::path libraries = (folder / BFAOT_LIBDIR_FROM_BINDIR).lexically_normal();
  return (isHost ? libraries : libraries / "bfaot" / target.name) / "libbfaot_rt.a";
}

/// An older clang, which the plain name may be, cannot read the module.
std::string linkingComment(const Options& options) {
  const backend::Target& target = *options.target;
  const auto nameFor = [&](Emit kind) {
    return forShell(defaultOutputPath(options.code ? "-" : options.input, kind, target));
  };
  if (!options.exportName.empty())
    return fmt::format("; Compile with: clang-{}{} -c {}\n", LLVM_VERSION_MAJOR,
                       flagsForClang(target, false), nameFor(Emit::LlvmText));
  return fmt::format("; Link with: clang-{}{} {} {} -o {}\n", LLVM_VERSION_MAJOR,
                     flagsForClang(target, true), nameFor(Emit::LlvmText),
                     forShell(runtimeLibraryPath(target)), nameFor(Emit::Executable));
}

} // namespace bfaot::driver
