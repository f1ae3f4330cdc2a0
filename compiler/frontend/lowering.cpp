#include "compiler/frontend/lowering.h"

#include "compiler/frontend/initial_tape.h"
#include "compiler/frontend/ir_builder.h"
#include "compiler/frontend/sharing.h"

#include <fmt/core.h>

namespace bfaot::frontend {
namespace {

/// A ring's guards must see all the code between them.
bool sharesCode(Lexer lexer, const Options& options) {
  if (options.machine.ringSize)
    return false;
  std::uint64_t runs = 0;
  RunFinder runFinder;
  llvm::cantFail(lexer([&](const Command& command) {
    runs += runFinder.startsRun(command) ? 1 : 0;
    return runs <= options.mostRunsUnshared;
  }));
  return runs > options.mostRunsUnshared;
}

llvm::Error tooLarge(const Options& options, bool isShared) {
  return llvm::createStringError(fmt::format(
      "the program is over the limit of {} statements{}", options.mostStatements,
      isShared ? "" : "; repeated code counts once, but not with --tape-wrap, nor with -g at -O0"));
}

/// Hands commands to the builder, with a call in place of each copy.
class Splicer {
public:
  Splicer(IrBuilder& builder, llvm::ArrayRef<Copy> copies) : builder(builder), ahead(copies) {}

  void add(const Command& command) {
    const bool startsRun = runFinder.startsRun(command);
    if (startsRun) {
      endCopies();
      for (; !ahead.empty() && ahead.front().start == runs; ahead = ahead.drop_front()) {
        open.emplace_back(&ahead.front(), builder.prepareCall(command.span));
        if (ahead.front().isFirst)
          builder.beginRoutine(!ahead.front().isOnly);
      }
      ++runs;
    }
    last = command.span.last;
    builder.see(command, startsRun);
    if (open.empty() || open.back().first->isFirst)
      builder.add(command);
  }

  void endCopies() {
    for (; !open.empty() && open.back().first->end == runs; open.pop_back()) {
      const auto [copy, start] = open.back();
      if (copy->isFirst)
        builder.endRoutine(start);
      builder.call(copy->routine, copy->isLoop, start, last);
    }
  }

private:
  IrBuilder& builder;
  llvm::ArrayRef<Copy> ahead;
  std::vector<std::pair<const Copy*, IrBuilder::CopyStart>> open;
  std::uint32_t runs = 0;
  RunFinder runFinder;
  ir::Position last;
};

} // namespace

llvm::Expected<ir::Program> lowerCommands(Lexer lexer, const Options& options) {
  if (options.onCommand)
    llvm::cantFail(lexer([&](const Command& command) {
      options.onCommand(command);
      return true;
    }));
  std::uint64_t commandsDone = 0;
  const auto rest = [&](CommandSink sink) {
    std::uint64_t seen = 0;
    return lexer([&](const Command& command) {
      return (command.symbol == '#' && !options.debugHash) || ++seen <= commandsDone ||
             sink(command);
    });
  };
  InitialTape initial;
  std::optional<std::vector<Copy>> copies(std::in_place);
  const bool isShared = sharesCode(rest, options);
  if (isShared) {
    // A profile counts the trips of its loops, and the cells that it uses.
    if (!options.profile)
      initial = findInitialTape(rest, options.machine, options.mostRunsUnshared);
    commandsDone = initial.commands;
    copies =
        findCopies(rest, options.checksEveryUse() ? Cuts::BetweenStretches : Cuts::BeforeAnyUse,
                   2 * options.mostRunsUnshared, options.mostStatements);
  }
  if (!copies)
    return tooLarge(options, isShared);

  IrBuilder builder(options, std::move(initial.code),
                    llvm::any_of(*copies, [](const Copy& copy) { return !copy.isFirst; }));
  Splicer splicer(builder, *copies);
  llvm::cantFail(rest([&](const Command& command) {
    splicer.add(command);
    return builder.statements() <= options.mostStatements;
  }));
  if (builder.statements() > options.mostStatements)
    return tooLarge(options, isShared);
  splicer.endCopies();
  return builder.finish();
}

} // namespace bfaot::frontend
