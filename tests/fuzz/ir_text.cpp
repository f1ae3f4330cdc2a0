// Any bytes as IR text: a located error, or valid IR that prints, parses back and can be optimized.
#include "ir/interpreter.h"
#include "ir/located_error.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/differential.h"

namespace bfaot::test {
namespace {

constexpr std::uint64_t steps = 2000;

void requireValid(const ir::Program& program) {
  const std::string problem = llvm::toString(ir::verify(program));
  require(problem.empty(), problem);
  const std::string roundTrip = checkRoundTrip(ir::toString(program));
  require(roundTrip.empty(), roundTrip);
}

/// Hand-written IR has shapes that no source program gives the passes.
void requireSameWhenOptimized(ir::Program& program) {
  const ir::Execution before = ir::interpret(program, "\3\1\7", steps);
  passes::runPipeline(program, passes::pipelineFor(2), {});
  requireValid(program);
  // On a tape with a size the passes rely on checks that this text need not have.
  if (before.ending != ir::Ending::Finished || program.machine.tapeSize)
    return;
  const ir::Execution after = ir::interpret(program, "\3\1\7", 1000 * steps);
  require(after.ending == before.ending && after.output == before.output, "miscompiled");
}

std::string generate(unsigned seed) {
  ir::Program program = parseCase(generateCase(seed));
  passes::runPipeline(program, passes::pipelineFor(seed % 4), {.evalSteps = seed % 3 * 20});
  return ir::toString(program);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  auto program = ir::parseProgram(asText(data, size));
  if (!program) {
    llvm::handleAllErrors(program.takeError(), [](const ir::LocatedError& error) {
      require(error.position.line > 0 && error.position.column > 0, "no position");
    });
    return 0;
  }
  requireValid(*program);
  requireSameWhenOptimized(*program);
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t maxSize, unsigned seed) {
  return mutateOrGenerate(data, size, maxSize, seed, generate);
}

} // namespace bfaot::test
