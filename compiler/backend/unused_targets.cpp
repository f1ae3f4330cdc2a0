// lld registers every target that LLVM was built with. compiler/CMakeLists.txt points those calls
// here for the targets that bfaot lacks, which keeps their code and its start-up out of the
// compiler.

extern "C" void bfaotRegisterNothing() {}
