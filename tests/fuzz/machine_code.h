// Holds real machine code against the IR's interpreter, under hints that no pass would give.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/backend/linker.h"
#include "ir/interpreter.h"
#include "ir/text/printer.h"
#include "ir/walk.h"
#include "tests/support/generator/random.h"
#include "tests/support/process.h"

#include <fmt/core.h>

#include <filesystem>

namespace bfaot::test {

inline void scrambleHints(ir::Block& block, Random& random) {
  for (ir::Stmt& stmt : block) {
    ir::forEachBlock(stmt, [&](ir::Block& inner) { scrambleHints(inner, random); });
    if (random.oneIn(2))
      continue;
    if (auto* loop = stmt.as<ir::Loop>()) {
      loop->vector = random.oneIn(2);
      loop->held.clear();
      for (ir::Offset offset = loop->offset - 3; offset <= loop->offset + 4; ++offset)
        if (random.oneIn(3))
          loop->held.push_back(offset);
    } else if (auto* branch = stmt.as<ir::If>()) {
      branch->guarded = random.oneIn(2);
    } else if (auto* scan = stmt.as<ir::Scan>()) {
      scan->probes = random.oneIn(4) ? std::nullopt : std::optional(random.between(0, 9));
    }
  }
  if (random.oneIn(8))
    block.insert(block.begin(), {ir::Heat{static_cast<unsigned>(random.between(1, 20))}});
}

/// How the executable differs from the interpreter: an empty text if it does not, and nothing if
/// the interpreter does not get to the end. The seed picks the hints and the level.
inline std::optional<std::string> checkMachineCode(ir::Program program, const std::string& input,
                                                   std::uint64_t seed) {
  const ir::Execution expected = ir::interpret(program, input, 2'000'000);
  if (expected.ending == ir::Ending::OutOfSteps)
    return std::nullopt;
  Random random(seed);
  scrambleHints(program.body, random);
  const backend::CodegenOptions options = {.level = static_cast<unsigned>(random.between(0, 3))};

  const llvm::ExitOnError orExit("the back end failed: ");
  const TempFolder folder;
  const std::string path = folder.write(
      "program", orExit(backend::linkExecutable(
                     *options.target, orExit(backend::emitObjects(program, options)), false)));
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  const ProcessResult actual = run({.arguments = {path}, .input = input, .timeoutSeconds = 60});
  if (actual.out == expected.output && actual.signal == 0 &&
      (actual.status == 0) == (expected.ending == ir::Ending::Finished))
    return "";
  return fmt::format("at -O{}, status {} after {} bytes, where the interpreter wrote {}{}\n{}{}",
                     options.level, actual.status, actual.out.size(), expected.output.size(),
                     actual.out == expected.output ? "" : " that differ", actual.err,
                     ir::toString(program));
}

} // namespace bfaot::test
