// Runs lld inside this process.
#include "compiler/backend/linker.h"

#include "compiler/backend/embedded_runtime.h"
#include "compiler/backend/link_files.h"

#include <lld/Common/Driver.h>
#include <llvm/Object/ArchiveWriter.h>

#include <mutex>

LLD_HAS_DRIVER(elf)
LLD_HAS_DRIVER(wasm)

namespace bfaot::backend {
namespace {

using Arguments = std::vector<const char*>;

/// As one archive, any number of objects take one descriptor.
llvm::Expected<std::unique_ptr<llvm::MemoryBuffer>> archive(llvm::ArrayRef<std::string> objects) {
  std::vector<llvm::NewArchiveMember> members;
  for (const std::string& object : objects)
    members.emplace_back(llvm::MemoryBufferRef(object, "program.o"));
  return llvm::writeArchiveToBuffer(members, llvm::SymtabWritingMode::NoSymtab,
                                    llvm::object::Archive::K_GNU, /*Deterministic=*/true,
                                    /*Thin=*/false);
}

llvm::Error runLld(const Arguments& arguments) {
  // lld keeps its state in globals.
  static std::mutex oneAtATime;
  const std::lock_guard lock(oneAtATime);

  std::string messages;
  llvm::raw_string_ostream stream(messages);
  const lld::Result result = lld::lldMain(
      arguments, stream, stream, {{lld::Gnu, &lld::elf::link}, {lld::Wasm, &lld::wasm::link}});
  if (result.retCode != 0)
    return llvm::createStringError("linking failed: " + llvm::StringRef(messages).trim());
  return llvm::Error::success();
}

/// Links all of the objects, and what they need of the library if there is one.
llvm::Expected<std::string> link(const Target& target, const Arguments& options,
                                 llvm::ArrayRef<std::string> objects, std::string_view library) {
  auto program = archive(objects);
  if (!program)
    return program.takeError();
  std::vector<std::string_view> inputs{(*program)->getBuffer()};
  if (!library.empty())
    inputs.push_back(library);

  return withMemoryFiles(inputs, [&](llvm::ArrayRef<std::string> paths, const std::string& output) {
    const bool wasm = target.format == ObjectFormat::Wasm;
    Arguments arguments{wasm ? "wasm-ld" : "ld.lld", "--threads=1", "-o", output.c_str()};
    // A module is otherwise named after the output's path.
    if (wasm)
      arguments.push_back("--soname=program");
    llvm::append_range(arguments, options);
    arguments.insert(arguments.end(), {"--whole-archive", paths[0].c_str(), "--no-whole-archive"});
    for (const std::string& path : paths.drop_front())
      arguments.push_back(path.c_str());
    return runLld(arguments);
  });
}

} // namespace

llvm::Expected<std::string> linkExecutable(const Target& target,
                                           llvm::ArrayRef<std::string> objects, bool keepSymbols) {
  // A WebAssembly stack that comes first traps when it overflows, rather than overwrite data.
  Arguments options = target.format == ObjectFormat::Wasm
                          ? Arguments{"--stack-first", "-z", "stack-size=1048576"}
                          : Arguments{"--static", "--no-rosegment", "-z", "norelro"};
  options.push_back("--gc-sections");
  if (!keepSymbols)
    options.push_back("--strip-all");
  return link(target, options, objects, embeddedRuntime(target));
}

llvm::Expected<std::string> mergeObjects(const Target& target,
                                         llvm::ArrayRef<std::string> objects) {
  if (objects.size() == 1)
    return objects.front();
  return link(target, {"--relocatable"}, objects, {});
}

} // namespace bfaot::backend
