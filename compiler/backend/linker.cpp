// Runs lld inside this process.
#include "compiler/backend/linker.h"

#include "compiler/backend/embedded_runtime.h"
#include "compiler/backend/link_files.h"

#include <lld/Common/Driver.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ObjCopy/ConfigManager.h>
#include <llvm/ObjCopy/ObjCopy.h>
#include <llvm/Object/ArchiveWriter.h>

#include <mutex>

LLD_HAS_DRIVER(coff)
LLD_HAS_DRIVER(elf)
LLD_HAS_DRIVER(wasm)

namespace bfaot::backend {
namespace {

using Arguments = std::vector<std::string>;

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
      llvm::to_vector(llvm::map_range(arguments, std::mem_fn(&std::string::c_str))), stream, stream,
      {{lld::Gnu, &lld::elf::link},
       {lld::Wasm, &lld::wasm::link},
       {lld::WinLink, &lld::coff::link}});
  if (result.retCode != 0)
    return llvm::createStringError("linking failed: " + llvm::StringRef(messages).trim());
  return llvm::Error::success();
}

/// Starts a command that links every member of the archive `program`.
Arguments commandFor(ObjectFormat format, const std::string& program, const std::string& output) {
  // In MinGW's mode, lld does not search for Visual Studio.
  if (format == ObjectFormat::Coff)
    return {"lld-link",   "-lldmingw",      "-lldignoreenv",
            "-threads:1", "-out:" + output, "-wholearchive:" + program};
  Arguments command{format == ObjectFormat::Wasm ? "wasm-ld" : "ld.lld",
                    "--threads=1",
                    "-o",
                    output,
                    "--whole-archive",
                    program,
                    "--no-whole-archive"};
  // A module is otherwise named after the output's path.
  if (format == ObjectFormat::Wasm)
    command.emplace_back("--soname=program");
  return command;
}

Arguments executableOptions(ObjectFormat format, bool keepSymbols) {
  if (format == ObjectFormat::Coff) {
    // The stack is as large as on Linux. A fixed time keeps the bytes reproducible.
    Arguments options{
        "-machine:x64", "-subsystem:console", "-entry:mainCRTStartup",    "-stack:8388608",
        "-timestamp:0", "-auto-import:no",    "-runtime-pseudo-reloc:no", "-opt:ref,noicf"};
    if (keepSymbols)
      options.insert(options.end(), {"-debug:dwarf", "-build-id:no"});
    return options;
  }
  // A WebAssembly stack that comes first traps when it overflows, rather than overwrite data.
  Arguments options = format == ObjectFormat::Wasm
                          ? Arguments{"--stack-first", "-z", "stack-size=1048576"}
                          : Arguments{"--static", "--no-rosegment", "-z", "norelro"};
  options.emplace_back("--gc-sections");
  if (!keepSymbols)
    options.emplace_back("--strip-all");
  return options;
}

/// Puts runtime/run/replay.c between the runtime and the system. lld names the bytes of a file
/// after its path.
Arguments replayOptions(const std::string& record) {
  std::string name = record;
  std::ranges::replace_if(name, std::not_fn(llvm::isAlnum), '_');
  return {"--wrap=platformCatchSignals",
          "--wrap=platformRead",
          "--wrap=platformWrite",
          "--wrap=returnUnreadInput",
          "--defsym=record=_binary_" + name + "_start",
          "--format=binary",
          record};
}

/// Links all of the objects, and what they need of the library if there is one.
llvm::Expected<std::string> link(const Target& target, const Arguments& options,
                                 llvm::ArrayRef<std::string> objects, std::string_view library,
                                 std::string_view record = {}) {
  auto program = archive(objects);
  if (!program)
    return program.takeError();
  std::vector<std::string_view> inputs{(*program)->getBuffer()};
  if (!library.empty())
    inputs.push_back(library);
  if (!record.empty())
    inputs.push_back(record);

  return withMemoryFiles(inputs, [&](llvm::ArrayRef<std::string> paths, const std::string& output) {
    Arguments arguments = commandFor(target.format, paths.front(), output);
    llvm::append_range(arguments, options);
    llvm::append_range(arguments, paths.drop_front().drop_back(record.empty() ? 0 : 1));
    if (!record.empty())
      llvm::append_range(arguments, replayOptions(paths.back()));
    return runLld(arguments);
  });
}

} // namespace

llvm::Expected<std::string> linkExecutable(const Target& target,
                                           llvm::ArrayRef<std::string> objects, bool keepSymbols) {
  return link(target, executableOptions(target.format, keepSymbols), objects,
              embeddedRuntime(target));
}

llvm::Expected<std::string> linkReplay(const Target& target, llvm::ArrayRef<std::string> objects,
                                       std::string_view record) {
  return link(target, executableOptions(target.format, false), objects, embeddedRuntime(target),
              record);
}

llvm::Expected<std::string> mergeObjects(const Target& target,
                                         llvm::ArrayRef<std::string> objects) {
  if (objects.size() == 1)
    return objects.front();
  return link(target, {"--relocatable"}, objects, {});
}

llvm::Expected<std::string> localizeHidden(llvm::StringRef object) {
  auto binary = llvm::object::createBinary({object, "program.o"});
  if (!binary)
    return binary.takeError();
  llvm::objcopy::ConfigManager settings;
  settings.ELF.LocalizeHidden = true;
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  if (llvm::Error error = llvm::objcopy::executeObjcopyOnBinary(settings, **binary, stream))
    return error;
  return bytes;
}

} // namespace bfaot::backend
