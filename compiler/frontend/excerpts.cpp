#include "compiler/frontend/excerpts.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::frontend {
namespace {

constexpr std::size_t mostBytes = 40;
constexpr std::uint64_t shortestFolded = 10;
constexpr std::string_view cutMark = "\u2026";

} // namespace

void Excerpts::see(const Command& command) {
  if (command.symbol == '#')
    return;
  if (command.symbol != symbol)
    endRun();
  symbol = command.symbol;
  repeats += command.count;
  if (symbol == '[') {
    open.push_back(texts.size());
    texts.emplace_back();
  }
  if (symbol == '[' || symbol == ']')
    endRun();
  if (symbol == ']')
    open.pop_back();
}

void Excerpts::endRun() {
  const std::uint64_t count = std::exchange(repeats, 0);
  const bool folds = count >= shortestFolded;
  const std::string run =
      folds ? symbol + ("\u00d7" + std::to_string(count)) : std::string(count, symbol);
  // The loops further out have longer texts, so the first full one ends the walk.
  for (const std::size_t index : llvm::reverse(open)) {
    std::string& text = texts[index];
    if (text.ends_with(cutMark))
      break;
    const std::size_t room = mostBytes - text.size();
    if (run.size() <= room)
      text += run;
    else
      text.append(run, 0, folds ? 0 : room).append(cutMark);
  }
}

} // namespace bfaot::frontend
