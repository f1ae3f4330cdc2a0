// lld registers every target that LLVM was built with. compiler/cmake/start_up.cmake points those
// calls here for the targets that bfaot lacks, which keeps their code and its start-up out of the
// compiler.

extern "C" void bfaotRegisterNothing() {}
