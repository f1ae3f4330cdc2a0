// File endings.
#include "compiler/driver/file_names.h"

#include <filesystem>

namespace bfaot::driver {
namespace {

std::string endingFor(Emit emit, const backend::Target& target) {
  switch (emit) {
  case Emit::Object:
    return ".o";
  case Emit::Assembly:
    return ".s";
  case Emit::LlvmText:
    return ".ll";
  case Emit::Bitcode:
    return ".bc";
  case Emit::Html:
    return ".html";
  case Emit::Ir:
    return ".bfir";
  case Emit::C:
    return ".c";
  case Emit::Header:
    return ".h";
  case Emit::Executable:
    break;
  }
  if (target.format == backend::ObjectFormat::Coff)
    return ".exe";
  return target.format == backend::ObjectFormat::Wasm ? ".wasm" : "";
}

} // namespace

frontend::Language languageOf(llvm::StringRef input) {
  if (input.ends_with_insensitive(".ook"))
    return frontend::Language::Ook;
  return input.ends_with_insensitive(".bfir") ? frontend::Language::Ir
                                              : frontend::Language::Brainfuck;
}

frontend::Counts countsOf(llvm::StringRef input) {
  return input.ends_with_insensitive(".bpk") ? frontend::Counts::Hex : frontend::Counts::None;
}

std::string defaultOutputPath(llvm::StringRef input, Emit emit, const backend::Target& target) {
  const std::filesystem::path path(input.str());
  const std::string ending = endingFor(emit, target);
  const bool nameless = path.stem() == "-";
  if (ending.empty() && (nameless || !path.has_extension()))
    return "a.out";
  return (nameless ? "a" : path.stem().string()) + ending;
}

} // namespace bfaot::driver
