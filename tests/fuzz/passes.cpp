// The passes against the reference interpreter. The bytes are four of options, then the program,
// then `!` and its input.
#include "tests/fuzz/fuzzing.h"
#include "tests/support/differential.h"

#include <llvm/ADT/StringRef.h>

#include <bit>

namespace bfaot::test {
namespace {

constexpr std::size_t optionBytes = 4;

std::string generate(unsigned seed) {
  const Case test = generateCase(seed);
  const std::uint64_t tapeSize = test.dialect.tapeSize.value_or(0);
  const std::string options = {static_cast<char>(std::countr_zero(test.dialect.bits / 8) +
                                                 4 * static_cast<int>(test.dialect.eof)),
                               static_cast<char>(std::min<std::uint64_t>(tapeSize, 255)),
                               static_cast<char>(seed), 0};
  return options + test.source + "!" + test.input;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < optionBytes)
    return 0;
  const auto [source, input] = llvm::StringRef(asText(data, size).substr(optionBytes)).split('!');
  Case test = {"", input.str(), {8U << (data[0] % 4), static_cast<Eof>(data[0] / 4 % 3)}};
  std::ranges::copy_if(source, std::back_inserter(test.source),
                       [](char byte) { return llvm::StringRef("+-<>.,[]\n").contains(byte); });
  test.source = withoutLoneBrackets(test.source);
  if (data[1] != 0)
    test.dialect.tapeSize = data[1];
  const Recipe recipe = {passes::pipelineFor(1 + data[2] % 3), data[3]};

  if (!checkResult(test, recipe).empty())
    require(false, describeFailure(test, recipe.flags(),
                                   [&](const Case& each) { return checkEachPass(each, recipe); }));
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t maxSize, unsigned seed) {
  return mutateOrGenerate(data, size, maxSize, seed, generate);
}

} // namespace bfaot::test
