// The back end against the IR's interpreter. The bytes are IR text, which is compiled and run.
#include "tests/fuzz/machine_code.h"

#include "ir/text/parser.h"
#include "ir/verifier.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/differential.h"

#include <llvm/Support/xxhash.h>

namespace bfaot::test {
namespace {

std::string generate(unsigned seed) {
  ir::Program program = parseCase(generateCase(seed, static_cast<Mix>(seed % 3)));
  passes::runPipeline(program, passes::pipelineFor(seed % 4), {});
  return ir::toString(program);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  auto program = ir::parseProgram(asText(data, size));
  if (!program) {
    llvm::consumeError(program.takeError());
    return -1;
  }
  // Other machines rely on checks that this text need not have.
  program->machine = {program->machine.width, program->machine.eof};
  if (llvm::errorToBool(ir::verify(*program)) || program->profiledLoops)
    return -1;
  const std::string problem =
      checkMachineCode(*program, "\3\1\7\2\5", llvm::xxh3_64bits(llvm::ArrayRef(data, size)))
          .value_or("");
  require(problem.empty(), problem);
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t maxSize, unsigned seed) {
  return mutateOrGenerate(data, size, maxSize, seed, generate);
}

} // namespace bfaot::test
