#include "compiler/backend/export_names.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <dlfcn.h>

namespace bfaot::backend {
namespace {

constexpr llvm::StringLiteral keywords =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if inline int long mutable namespace new noexcept not "
    "not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires "
    "restrict return short signed sizeof static static_assert static_cast struct switch template "
    "this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned "
    "using virtual void volatile wchar_t while xor xor_eq";

/// What compilers predefine for the targets, and what the code that starts a program defines.
constexpr llvm::StringLiteral toolchainNames =
    "linux unix i386 WIN32 WIN64 WINNT main wmain WinMain DllMain data_start std";

/// The functions that the shared C library lacks, and the macros and types of its headers.
constexpr llvm::StringLiteral libraryNames =
    "alloca assert at_quick_exit atexit complex errno fpclassify imaginary isfinite isgreater "
    "isgreaterequal isless islessequal islessgreater isnormal isunordered jmp_buf kill_dependency "
    "math_errhandling noreturn offsetof pthread_atfork signbit sigjmp_buf sigsetjmp unreachable "
    "once_flag fd_set BUFSIZ CLOCKS_PER_SEC CMPLX CMPLXF CMPLXL DECIMAL_DIG DIR FILE I INFINITY "
    "L_tmpnam NAN NDEBUG NULL ONCE_FLAG_INIT TIME_UTC TSS_DTOR_ITERATIONS WEOF";

/// The families of names that C and POSIX keep for their headers, and bfaot's own.
constexpr llvm::StringLiteral reservedNames =
    "^(_|bfaot_|BFAOT_|va_|atomic_|memory_order|thrd_|mtx_|ATOMIC_|CHAR_|DBL_|EXIT_|FD_|FE_|FLT_|"
    "FP_|F_|HUGE_VAL|LC_|LDBL_|MATH_|M_|O_|SEEK_|SIG[A-Z_]|S_|STD(IN|OUT|ERR)_|"
    "(PRI|SCN)[a-zX]|U?INT.*_C$|E[0-9A-Z]+$)|_(t|MAX|MIN|WIDTH)$";

bool isIn(llvm::StringRef names, llvm::StringRef name) {
  return llvm::is_contained(llvm::split(names, ' '), name);
}

/// Asks the C library that the compiler runs on. A search of libm goes on to libc.
bool isInCLibrary(const std::string& name) {
  static void* const library = dlopen("libm.so.6", RTLD_LAZY);
  return dlsym(library, name.c_str()) != nullptr;
}

/// Null if the name is free.
const char* ownerOf(const std::string& name) {
  if (isIn(keywords, name))
    return "a keyword of C or C++";
  if (isIn(toolchainNames, name))
    return "a name that C compilers define";
  if (isIn(libraryNames, name) || isInCLibrary(name))
    return "a name of the C library";
  return llvm::Regex(reservedNames).match(name) ? "reserved by C, POSIX or bfaot" : nullptr;
}

} // namespace

llvm::Error checkExportName(llvm::StringRef name) {
  if (name.empty() || llvm::isDigit(name.front()) ||
      !llvm::all_of(name, [](char each) { return llvm::isAlnum(each) || each == '_'; }))
    return llvm::createStringError(
        "--export takes a C identifier, of letters, digits and '_', not '" + name + "'");
  const char* owner = ownerOf(name.str());
  if (owner == nullptr)
    return llvm::Error::success();
  const std::string other = ("run_" + name.ltrim('_')).str();
  return llvm::createStringError("--export cannot use '" + name + "', which is " + owner +
                                 "; try '" + (ownerOf(other) == nullptr ? other : "run") + "'");
}

} // namespace bfaot::backend
