// The kernel runs the program from a file in memory. Where a limit on file size or a policy forbids
// such a file, the compiler loads the program itself, which a static executable makes simple.
#include "compiler/driver/execute.h"

#include "compiler/os/descriptor.h"

#include <llvm/Object/ELF.h>
#include <llvm/Support/Process.h>

#include <array>
#include <sys/mman.h>
#include <unistd.h>

namespace bfaot::driver {
namespace {

namespace elf = llvm::ELF;
using Segment = llvm::object::ELF64LE::Phdr;

/// Linux 6.3 may need MFD_EXEC, which older kernels refuse and older headers lack.
os::Descriptor createExecutableMemoryFile() {
  constexpr unsigned executableFlag = 0x10;
  const int number = memfd_create("bfaot", MFD_CLOEXEC | executableFlag);
  return os::Descriptor(number < 0 && errno == EINVAL ? memfd_create("bfaot", MFD_CLOEXEC)
                                                      : number);
}

void tryToExecuteAsFile(std::string_view image, std::string name) {
  const os::Descriptor file = createExecutableMemoryFile();
  const std::array<char*, 2> arguments = {name.data(), nullptr};
  if (file && !os::writeAll(file.get(), image))
    fexecve(file.get(), arguments.data(), environ);
}

llvm::Error cannotRun() {
  const std::error_code error = llvm::errnoAsErrorCode();
  return llvm::createStringError(error, "cannot run the program: " + error.message());
}

/// The linker gives each segment pages of its own.
llvm::Error load(const Segment& segment, std::string_view image) {
  const std::uint64_t start =
      llvm::alignDown(std::uint64_t{segment.p_vaddr}, llvm::sys::Process::getPageSizeEstimate());
  const std::size_t size = segment.p_vaddr + segment.p_memsz - start;
  auto* pages = reinterpret_cast<char*>(start);
  if (mmap(pages, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE,
           -1, 0) != pages)
    return cannotRun();
  image.copy(pages + (segment.p_vaddr - start), segment.p_filesz, segment.p_offset);
  __builtin___clear_cache(pages, pages + size);
  const int access = PROT_READ | ((segment.p_flags & elf::PF_W) != 0 ? PROT_WRITE : 0) |
                     ((segment.p_flags & elf::PF_X) != 0 ? PROT_EXEC : 0);
  return mprotect(pages, size, access) == 0 ? llvm::Error::success() : cannotRun();
}

/// A sanitizer would look for the function's type in the bytes before it.
__attribute__((no_sanitize("undefined"))) void enter(std::uint64_t address) {
  reinterpret_cast<void (*)()>(address)();
}

} // namespace

llvm::Error execute(std::string_view image, std::string name) {
  tryToExecuteAsFile(image, std::move(name));

  const auto program = llvm::cantFail(llvm::object::ELF64LEFile::create(image));
  for (const Segment& segment : llvm::cantFail(program.program_headers()))
    if (segment.p_type == elf::PT_LOAD)
      if (llvm::Error error = load(segment, image))
        return error;
  enter(program.getHeader().e_entry);
  llvm_unreachable("a program ends by ending the process");
}

} // namespace bfaot::driver
